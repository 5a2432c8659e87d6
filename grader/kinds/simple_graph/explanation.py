"""The states and results of a list or a matrix in words."""

from typing import Any

from grader.contract.calls import Operation
from grader.feedback.explanation import Symptom
from grader.kinds.builtin.explanation import BuiltInExplanation, Contrast
from grader.kinds.builtin.facts import Facts, Key, literal, number
from grader.kinds.simple_graph.hints import HINTS
from grader.kinds.simple_graph.reader import REFILLED

DEGREES = ("degree", "in_degree", "out_degree")
INCIDENCE = ("incoming", "outgoing", "undirected")
_COLLECTIONS = ("_vertices", "_edges", "_vertex", *INCIDENCE)


class SimpleGraphExplanation(BuiltInExplanation):
    # The count of vertices comes early, since it says how much of a matrix's array is read.
    order = (
        "_vertices", "_num_vertices", "_vertex", "index", "ends", "_edges", "cell", *INCIDENCE,
        *DEGREES, "_num_edges", "element",
    )  # fmt: skip
    hints = HINTS

    def vertex_facts(self, row: Any) -> Facts:
        label, element, *rest = row
        name = self.names[label]
        facts: Facts = {Key("Vertex", name, "element"): (literal(element),)}
        for field, count in zip(DEGREES, rest[:3], strict=True):
            facts[Key("Vertex", name, field)] = number(count)
        return facts

    def edge_facts(self, rows: Any) -> Facts:
        facts: Facts = {}
        for label, element, directed, first, second in rows:
            ends = f"{self.names[first]} {'→' if directed else '—'} {self.names[second]}"
            facts[Key("Edge", self.names[label], "element")] = (literal(element),)
            facts[Key("Edge", self.names[label], "ends")] = (ends,)
        return facts

    def fields(self, key: Key) -> list[str]:
        if key.topic == "ends":
            return ["Edge.directed", "Edge.vertex1", "Edge.vertex2"]
        return ["Graph._edge" if key.topic == "cell" else f"{key.record}.{key.field}"]

    def sentence(self, contrast: Contrast) -> Symptom:
        key, ours, theirs = contrast
        field, about = self._field(key), key.topic
        if about in _COLLECTIONS or about == "cell":
            kind = "incidence" if about in INCIDENCE else about.strip("_")
            extra, lacking = contrast.extra, contrast.lacking
            if not extra:
                return Symptom(f"{kind} lacking", f"{field} lacks {lacking}")
            holds = f"{field} holds {extra}{' twice' if extra in ours else ''}"
            rest = f", not {lacking}" if lacking else "" if extra in ours else ", and should not"
            return Symptom(f"{kind} extra", holds + rest)
        if about == "index":
            index, _, slot = theirs[0].rpartition(", ")
            return Symptom(
                about, f"{field} is {index}, but {key.name} is {slot} of the vertex array"
            )
        kind = "degree" if about in DEGREES else about.strip("_")
        return Symptom(kind, f"{field} is {theirs[0]}, not {ours[0]}")

    def line(self, key: Key, facts: Facts) -> str:
        values = facts.get(key, ())
        if key.topic in _COLLECTIONS:
            return f"{self._field(key)} = {{{', '.join(values)}}}"
        return f"{self._field(key)} = {values[0] if values else 'empty'}"

    def wrong_result(self) -> Symptom:
        name, op, deviation = self.name, self.adt.operations[self.last.op], self.deviation
        if deviation.actual == {"?": REFILLED}:
            return Symptom("refilled", f"{name} returned {REFILLED}")
        kind = "result"
        if deviation.actual in (None, {"?": "None"}):
            kind = "no return"
        elif isinstance(deviation.actual, dict) and op.returns == "position":
            kind = "copy"
        ours, theirs = self._shown(op, deviation.expected), self._shown(op, deviation.actual)
        match self.observation.last_seen.returned:
            case [str(brackets), list(members)] if isinstance(deviation.actual, list):
                theirs = brackets[:1] + self._shown(op, members)[1:-1] + brackets[1:]
        return Symptom(kind, f"{name} returned {theirs}, not {ours}", (ours,), (theirs,))

    def _field(self, key: Key) -> str:
        if key.record == "cell":
            return f"{self.spelt('Graph._edge')}[{key.name}][{key.field}]"
        if key.field == "ends":
            return key.name
        name = self.spelt(f"{key.record}.{key.field}")
        return f"{key.name}.{name}" if key.name else name

    def _shown(self, op: Operation, value: Any) -> str:
        names = self.names

        def position(label: Any) -> str:
            return names.get(label, str(label)) if isinstance(label, int) else literal(label)

        if op.returns in ("positions", "ends") and isinstance(value, list):
            return f"[{', '.join(map(position, value))}]"
        if op.returns == "elements" and isinstance(value, list):
            return f"[{', '.join(map(literal, value))}]"
        if op.returns in ("position", "any vertex") and isinstance(value, int) and value in names:
            maker = next(call.op for call in self.calls if call.out == value)
            return f"{self.adt.operations[maker].makes} {names[value]}"
        return literal(value)
