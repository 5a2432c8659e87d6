"""How a student's answer or fields differ from the solution's."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from grader.contract.calls import Call, graph_name
from grader.contract.dialect import ValueDialect
from grader.contract.observation import Deviation, Experiment, Observation
from grader.contract.reproduction import Reproduction
from grader.contract.values import EITHER, MADE, RECORD, SET, STRANGE, TUPLE, members_of, pairs_of
from grader.feedback.explanation import Explanation, Symptom
from grader.kinds.declared.calls import unbuilt
from grader.kinds.declared.comparing import result_pattern, same, state_pattern, unmatched
from grader.kinds.declared.declaration import Declaration
from grader.kinds.declared.feedback.hints import HINTS
from grader.kinds.declared.feedback.picture import frames
from grader.kinds.declared.feedback.variants import Variants
from grader.result import Frame
from grader.text import listing

MAX_DIFFERENCES = 6
MAX_PRINTED_LINES = 12
MAX_IN_A_MESSAGE = 60  # Characters of values. Longer ones are only shown below the steps.
_ABSENT = object()
# These say more than a variant of the graph could.
_PRECISE = (
    "extra words",
    "repeats",
    "detour",
    "both ways",
    "reversed",
    "too long",
    "no collection",
    "own objects",
    "unordered",
    "query changes",
)


class Difference(NamedTuple):
    """At `graph.field[path[0]][path[1]]`. `right` or `actual` may be absent from a dict."""

    graph: str
    field: str
    path: tuple[Any, ...]
    right: Any
    actual: Any


class DeclaredExplanation(Explanation):
    """`objection` is the contract's."""

    hints = HINTS
    dialect: ValueDialect

    def __init__(
        self,
        declaration: Declaration,
        objection: Callable[[Sequence[Call], Deviation], str],
        observation: Observation,
        dialect: ValueDialect,
    ) -> None:
        super().__init__(observation, dialect)
        self._declaration, self._objection = declaration, objection
        self._declared = declaration.operations[self.last.op]
        self._names = declaration.names_in(self.calls)
        self._graphs = [graph_name(c.on) for c in self.calls if declaration.role(c.op) == "create"]
        self._is_printed = self._declared.returns == "printed"

    def wrong_result(self) -> Symptom:
        seen, right = self.observation.last_seen, self.deviation.expected
        actual = self.deviation.actual if seen.returned is None else seen.returned
        expected, yours = self._spell(self._as_edges(right)), self._spell(actual)
        lines = [yours]
        if self._is_printed and isinstance(right, list):
            lines = [line for line in seen.printed.splitlines() if line.strip()] or ["nothing"]
            expected, yours = " ".join(map(str, right)) or "nothing", " ⏎ ".join(lines)
            lines[MAX_PRINTED_LINES:] = ["…"] if lines[MAX_PRINTED_LINES:] else []
        shown = yours if len(yours) <= MAX_IN_A_MESSAGE else "a wrong answer"
        did = f"{self.name} {'printed' if self._is_printed else 'returned'}"
        kind, wanted = self._diagnosis(), self._result_pattern()
        ours, theirs = members_of(wanted) or [], members_of(actual)
        if self._declared.check:
            message = f"{did} {shown}: {self._objection(self.calls, self.deviation)}"
            expected += ", for example"
        elif kind == "unordered":
            message = f"{did} the right members, but as a set"
        elif kind == "order":
            message = f"{did} the right members in the wrong order"
        elif isinstance(wanted, dict) and SET in wanted and theirs is not None:
            message = f"{did} a collection that {self._mismatch(ours, theirs)}"
            expected += ", in any order" * (len(ours) > 1)
        else:
            fits = len(yours + expected) <= MAX_IN_A_MESSAGE
            message = f"{did} {shown}" + f", and not {expected}" * fits
        return Symptom(kind, message, (expected,), tuple(lines))

    def wrong_state(self) -> Symptom | None:
        found = self._differences()[:MAX_DIFFERENCES]
        if not found:
            return None
        first, place = found[0], self._place(found[0])
        if first.actual is _ABSENT:
            message = f"{place} is missing"
        elif first.right is _ABSENT:
            message = f"{place} should not be there"
        else:
            actual, right = self._spell(first.actual), self._spell(first.right)
            fits = len(actual + right) <= MAX_IN_A_MESSAGE
            message = f"{place} is {actual}, and should be {right}" if fits else f"{place} is wrong"
        expected = tuple(self._line(difference, difference.right) for difference in found)
        return Symptom("state", message, expected, tuple(self._line(d, d.actual) for d in found))

    def wrong_fields(self) -> list[str]:
        return list(dict.fromkeys(self.dialect.field(d.field) for d in self._differences()))

    def variants(self, symptom: Symptom) -> Iterator[Experiment]:
        variants = Variants(self._declaration, self.calls, self.observation.blamed)
        yield from variants.of_odd_arguments()
        if symptom.kind not in _PRECISE:
            yield from variants.of_the_graph(self.deviation.actual)

    def reproduction(self, message: str) -> Reproduction:
        declaration, deviation, facts = self._declaration, self.deviation, {}
        several = bool(self._declared.check)
        if deviation.kind == "state":
            patterns = state_pattern(declaration, self.calls, deviation.expected)
            for graph, fields in zip(self._graphs, patterns, strict=False):
                facts[graph] = dict(zip(declaration.fields, fields, strict=False))
        elif deviation.kind == "result" and not (several or self.last.raises):
            deviation = deviation._replace(expected=self._result_pattern())
        wrong = {graph: list(fields) for graph, fields in facts.items()}
        return Reproduction(self.calls, deviation, message, facts, wrong, self._is_printed, several)

    def frames(self, symptom: Symptom) -> list[Frame]:
        sides = (symptom.expected, symptom.actual) if self.deviation.kind == "result" else ()
        answers = [" ".join(lines) for lines in sides if lines]
        found = frames(self._declaration, self.observation, self._spell, answers)
        for frame in found:  # One step may show several inserts, as a literal.
            frame.step = max(frame.step - len(self.calls) + len(self.dialect.steps(self.calls)), 0)
        return found

    def _diagnosis(self) -> str:
        """Name the smallest correction with which the answer would be right."""
        right, actual = self.deviation.expected, self.deviation.actual
        if actual is None or (self._is_printed and not actual):
            return "no print" if self._is_printed else "no return"
        if right not in (None, []) and _holds_objects(actual) and not _holds_objects(right):
            return "own objects"
        ours, theirs = members_of(right), members_of(actual)
        if self._is_printed and theirs:  # A whole line may hold a right word.
            theirs = [word for line in theirs for word in str(line).split() or [line]]
        if ours and not theirs:
            return "no collection" if theirs is None else "empty"
        for kind, corrected in _corrections(ours or [], theirs or []):
            if not self._objection(self.calls, self.deviation._replace(actual=corrected)):
                return self._more_exactly(kind)
        # Without fields, nothing has shown that the inserts were right.
        is_unseen = not (self._declaration.fields or self._declaration.graph_form)
        is_unseen &= len(self.calls) > 2 and self.last.op in self.dialect.contract.observers
        return "check" if self._declared.check else "stored" if is_unseen else "result"

    def _more_exactly(self, kind: str) -> str:
        if self._is_printed:
            vertices = self._declaration.vertices_made(unbuilt(self.calls))
            known = [*map(str, vertices), *self.deviation.expected]
            if any(word not in known for word in self.deviation.actual):
                return "extra words"
        if kind == "order" and self.deviation.actual == {SET: members_of(self.deviation.actual)}:
            return "unordered"
        if kind == "strangers" and self._declared.check:
            return "detour" if self._declared.check.endswith("path") else "check"
        # The child sends an undirected edge one way round, whichever way it was returned.
        returned = list(map(self._spell, members_of(self.observation.last_seen.returned) or ()))
        is_turned = self._declared.returns == "edges" and len(set(returned)) == len(returned)
        return "both ways" if kind == "repeats" and is_turned else kind

    def _result_pattern(self) -> Any:
        return result_pattern(self._declaration, self.calls, self.deviation.expected)

    def _mismatch(self, wanted: list[Any], actual: list[Any]) -> str:
        lacking, extra = unmatched(wanted, actual)
        lacking = [x[EITHER][0] if isinstance(x, dict) and EITHER in x else x for x in lacking]
        spelt = [self._spell(x) for x in self._as_edges(lacking)]
        parts = [f"lacks {listing(spelt)}"] if lacking else []
        if extra:
            parts.append(f"has {listing([self._spell(x) for x in extra])} too many")
        return " and ".join(parts)

    def _as_edges(self, value: Any) -> Any:
        """A recorded answer does not tell a tuple from a list, and edges are mostly tuples."""
        if self._declared.returns != "edges" or not isinstance(value, list):
            return value
        return [{TUPLE: edge} if isinstance(edge, list) else edge for edge in value]

    def _differences(self) -> list[Difference]:
        """List none if the student's side could not be read."""
        declaration, deviation = self._declaration, self.deviation
        if deviation.kind != "state" or not isinstance(deviation.actual, list):
            return []
        wanted = state_pattern(declaration, self.calls, deviation.expected)
        stored = self.observation.last_seen.stored or deviation.actual
        sides = zip(self._graphs, wanted, deviation.expected, stored, strict=False)
        return [
            Difference(graph, field, *found)
            for graph, patterns, right, actual in sides
            if isinstance(actual, list)
            for field, *values in zip(declaration.fields, patterns, right, actual, strict=False)
            for found in _inside((), *values)
        ]

    def _place(self, difference: Difference) -> str:
        place = self.dialect.place(difference.graph, difference.field)
        for key in difference.path:
            place = self.dialect.entry(place, self._spell(key))
        return place

    def _line(self, difference: Difference, value: Any) -> str:
        place = self._place(difference)
        return f"no {place}" if value is _ABSENT else f"{place} == {self._spell(value)}"

    def _spell(self, value: Any) -> str:
        return self.dialect.literal(value, self._names)


def _holds_objects(value: Any) -> bool:
    if isinstance(value, dict):
        return bool(value.keys() & {MADE, RECORD, STRANGE}) or _holds_objects([*value.values()])
    return isinstance(value, list) and any(map(_holds_objects, value))


def _corrections(right: list[Any], actual: list[Any]) -> Iterator[tuple[str, list[Any]]]:
    """Yield the answer with one kind of slip taken out, for each that it may have."""
    if not right:
        return
    once = list({repr(member): member for member in actual}.values())
    if once != actual:
        yield "repeats", once
    if len(actual) > 2:
        yield "reversed", actual[::-1]
    if actual[: len(right)] == right:
        yield "too long", right
    if actual in (right[:-1], right[1:]):
        yield "last lacking" if actual == right[:-1] else "first lacking", right
    if right[: len(actual)] == actual:
        yield "too short", right
    if (known := [x for x in once if x in right]) != once:
        yield "strangers", known
    if same({SET: right}, actual):
        yield "order", right


def _inside(
    path: tuple[Any, ...], wanted: Any, right: Any, actual: Any
) -> Iterator[tuple[tuple[Any, ...], Any, Any]]:
    """Yield where two values differ. It goes into a dict, and into a table whose size is right."""
    if same(wanted, actual):
        return
    ours, theirs = pairs_of(right), pairs_of(actual)
    if ours is not None and theirs is not None:
        for (key, value), (name, pattern) in zip(ours, pairs_of(wanted) or ours, strict=True):
            found = next((member for other, member in theirs if same(name, other)), _ABSENT)
            yield from _inside((*path, key), pattern, value, found)
        for key, member in theirs:
            if not any(same(name, key) for name, _ in pairs_of(wanted) or ours):
                yield (*path, key), _ABSENT, member
    elif _is_table(path, wanted, right, actual):
        for index, values in enumerate(zip(wanted, right, actual, strict=True)):
            yield from _inside((*path, index), *values)
    else:
        yield path, right, actual


def _is_table(path: tuple[Any, ...], wanted: Any, right: Any, actual: Any) -> bool:
    if not (isinstance(wanted, list) and isinstance(actual, list) and len(wanted) == len(actual)):
        return False
    in_a_row = bool(path) and isinstance(path[-1], int)
    return in_a_row or all(isinstance(row, (list, dict)) for row in right)
