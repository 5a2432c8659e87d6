"""A multilist's states and results in words."""

from typing import Any

from grader.feedback.explanation import Symptom
from grader.kinds.builtin.explanation import BuiltInExplanation, Contrast
from grader.kinds.builtin.facts import Facts, Key, literal, number
from grader.kinds.multilist.hints import HINTS

_FIELDS = {
    "first": ["Graph.first", "Node.next"],
    "trail": ["Node.trail", "SuccNode.next", "SuccNode.succ"],
    "n_pred": ["Node.n_pred"],
}
_MEMORY = {
    "leaked": "leaks a {}: it is not in the graph, and was never freed",
    "twice": "frees a {} twice",
    "mixed": "frees a {} with the function for the other kind of record",
    "live": "frees a {} that is still in the graph",
    "foreign": "makes a {} without its allocator",
    "used": "uses a {} after freeing it",
    "overrun": "goes past the end of a {}: too few bytes were allocated for it",
    "stray": "frees something that malloc never returned",
}


class MultilistExplanation(BuiltInExplanation):
    order = ("first", "trail", "n_pred")
    hints = HINTS

    def read(self, state: Any) -> Facts:
        facts: Facts = {Key("Graph", "", "first"): tuple(literal(row[0]) for row in state)}
        for x, n_pred, live, stray in state:
            trail = (*map(literal, live), *(f"{literal(y)} (deleted)" for y in stray))
            facts.setdefault(Key("Node", literal(x), "n_pred"), number(n_pred))
            facts.setdefault(Key("Node", literal(x), "trail"), trail)
        return facts

    def fields(self, key: Key) -> list[str]:
        return _FIELDS[key.field]

    def sentence(self, contrast: Contrast) -> Symptom:
        key, ours, theirs = contrast
        if key.field == "first":
            return _leaders(contrast.extra, contrast.lacking, ours)
        if key.field == "trail":
            return self._trail(key.name, contrast)
        return Symptom("n_pred", f"node {key.name} has nPred {theirs[0]}, not {ours[0]}")

    def line(self, key: Key, facts: Facts) -> str:
        if key.field == "first":
            return "leaders " + (" → ".join(facts.get(key, ())) or "∅")
        n_pred, trail = facts[key._replace(field="n_pred")], facts[key._replace(field="trail")]
        return f"{key.name} (nPred {n_pred[0]}) → {', '.join(trail) or '∅'}"

    def wrong_result(self) -> Symptom:
        name, op, deviation = self.name, self.adt.operations[self.last.op], self.deviation
        match deviation.actual:
            case {"memory": [[str(fault), str(record), *_], *_]} if fault in _MEMORY:
                return Symptom(fault, f"{name} {_MEMORY[fault].format(record)}")
            case None:
                kind = "not found" if op.role == "query" else "no return"
            case _ if deviation.expected is None:
                kind = "found"
            case dict():
                kind = "copy"
            case _:
                kind = "result"
        ours, theirs = self._shown(deviation.expected), self._shown(deviation.actual)
        return Symptom(kind, f"{name} returned {theirs}, not {ours}", (ours,), (theirs,))

    def _trail(self, node: str, contrast: Contrast) -> Symptom:
        extra, lacking = contrast.extra, contrast.lacking
        target, field = extra.removesuffix(" (deleted)"), self.spelt("Node.trail")
        trail = f"the {field} of {node}"
        if target != extra and target == lacking:
            kind, words = (
                "astray",
                f"the arc {node} → {target} in {trail} leads to no listed record",
            )
        elif target != extra:
            kind, words = (
                "dangling",
                f"node {node} still has an arc to deleted node {target} in its {field}",
            )
        elif lacking:
            kind, words = "lacking", f"the arc {node} → {lacking} is missing from {trail}"
        elif extra in contrast.ours:
            kind, words = "twice", f"the arc {node} → {extra} is in {trail} twice"
        else:
            kind, words = "extra", f"{trail} has an arc {node} → {extra}, and should not"
        return Symptom(f"arc {kind}", words)

    def _shown(self, value: Any) -> str:
        if isinstance(value, list):
            record = ("a record", "the leader of ", "the trailer of ")[min(len(value), 2)]
            return record + " → ".join(map(literal, value))
        return self.dialect.nil if value is None else literal(value)


def _leaders(extra: str, lacking: str, ours: tuple[str, ...]) -> Symptom:
    if lacking:
        return Symptom("leader lacking", f"node {lacking} is not in the list of leaders")
    if extra in ours:
        return Symptom("leader twice", f"node {extra} has two leaders")
    if extra:
        return Symptom("leader extra", f"node {extra} is in the list of leaders, and should not be")
    return Symptom("leader order", "the leaders are in the wrong order")
