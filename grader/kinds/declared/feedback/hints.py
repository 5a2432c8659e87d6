"""A hint from what is special about the failing call. Shrinking kept it, so it matters."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from grader.contract.calls import Call
from grader.kinds import accidents
from grader.kinds.declared.calls import arguments, vertices_of, weight_of
from grader.kinds.declared.child.values import MADE, pack
from grader.kinds.declared.declaration import PATH_KINDS, Declaration

HINTS = accidents.HINTS | {
    "result": "Draw the graph, work the last call out by hand as the handout says, and compare.",
    "state": "Draw the graph before and after this call. Which entries must change, and which not?",
    "order": "The members are right. In which order does the handout ask for them?",
    "check": "Several answers are right here. Draw the graph, and test yours against the handout.",
    "not raised": "The handout has this call refused. Raise before anything is changed.",
    "missing": "Keep the graph in the fields that the handout names, from the constructor on.",
    "empty graph": "The graph is empty here. What does your code take for granted?",
    "negative index": "In Python a negative index counts from the end. Is it a vertex?",
    "absent vertex": "This call names a vertex that is not in the graph. What should happen then?",
    "vertex again": "That vertex is in the graph already. What should become of it, and its edges?",
    "edge again": "These two vertices have an edge already. What should become of it?",
    "same vertex": "The same vertex is given twice. Does your code allow for that?",
    "odd weight": "Look at the weight. What does the handout say about one that is 0 or less?",
    "empty path": "The path is empty. What does the handout say about that?",
    "long label": "A label may have several letters. Is one taken apart, or joined to another?",
    "falsy": "A vertex such as 0 counts as false. Is there an `if` that should ask for None?",
}
# These say more than any circumstance.
_TELLING = ("iterated", "recursion", "hang", "slow", "query changes", "missing", "not raised")


def hint(declaration: Declaration, calls: Sequence[Call], blamed: int, symptom: str) -> str:
    if len({call.on for call in calls}) > 1:
        return HINTS["shared"]
    if blamed < len(calls) - 1 and declaration.role(calls[blamed].op) == "query":
        return HINTS["stale"]
    special = () if symptom in _TELLING else _circumstances(declaration, calls[: blamed + 1])
    return HINTS.get(next(iter(special), symptom), HINTS["raised"])


def _circumstances(declaration: Declaration, calls: Sequence[Call]) -> Iterator[str]:
    *before, call = calls
    survey, ends = declaration.survey, vertices_of(declaration, call)
    inserts_alone = all(declaration.role(earlier.op) != "update" for earlier in before)
    present = vertices_made(declaration, before)
    weight = weight_of(declaration, call)
    if declaration.vertices_are == "indices" and any(vertex < 0 for vertex in ends):
        yield "negative index"
    if isinstance(weight, int) and weight <= 0:
        yield "odd weight"
    if any(kind in PATH_KINDS and path == pack([]) for kind, path in arguments(declaration, call)):
        yield "empty path"
    if call.op == survey.vertex_builder:
        if inserts_alone and ends and ends[0] in present:
            yield "vertex again"
        return
    if inserts_alone and call.op not in survey.edge_builders and set(ends) - set(present):
        yield "absent vertex"
    if not present and before and not ends:
        yield "empty graph"
    if len(ends) == 2 and ends[0] == ends[1]:
        yield "same vertex"
    earlier = (vertices_of(declaration, c) for c in before if c.op in survey.edge_builders)
    if call.op in survey.edge_builders and inserts_alone and ends in earlier:
        yield "edge again"
    if survey.labels_like == "text" and any(len(str(v)) > 1 for v in [*present, *ends]):
        yield "long label"
    if len(call.args) > len(declaration.operations[call.op].takes) and ends[-1:] in ([0], [""]):
        yield "falsy"


def vertices_made(declaration: Declaration, calls: Sequence[Call]) -> list[Any]:
    """By the inserts among these calls, which are all on one graph."""
    survey, made = declaration.survey, []
    for call in calls:
        if declaration.vertices_are == "labels" and declaration.role(call.op) == "build":
            made += vertices_of(declaration, call)
        elif declaration.vertices_are == "indices" and call.op == survey.vertex_builder:
            made.append(len(made))
        elif survey.makes.get(call.op) == "vertex" and call.out > 0:
            made.append(pack({MADE: call.out}))
        elif declaration.vertices_are == "indices" and call.op == declaration.graph_class:
            made += range(sum(x for kind, x in arguments(declaration, call) if kind == "size"))
    return list(dict.fromkeys(made))
