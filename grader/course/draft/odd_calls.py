"""Which odd calls are graded: absent vertices and edges, repeated ones, loops and low weights.

Every solution does something on those, often by accident. So one is graded only if the solution
shows that it is meant: its comment speaks of it, it raises on purpose, or it answers False or -1.
"""

import re

from grader.course.draft import naming
from grader.course.draft.operations import NO_ANSWER, Finding
from grader.course.draft.trials import Tester, Trial, answered

_LACKS = (
    r"\w*\W+(\w+\W+){0,4}\w*(not|n't) (exist|in\b|present|found|part)|absent|non-?exist|no such"
)
_ABSENT = f"(vert|node|key|label|them|either){_LACKS}|invalid"
_REPEATED = "already|duplicate|twice|if (the|this|that|an?) (edge|vertex|node) exists"
# For each kind of argument, what its odd values are called here, and in a solution's comments.
_ODD = {
    "new_vertex": ("a vertex that is there", _REPEATED),
    "vertex": ("absent vertices", _ABSENT),
    "pair": ("absent vertices", _ABSENT),
    "path": ("absent vertices", _ABSENT),
    "weight": ("weights of 0 and below", "positive|negative"),
}
_BARRED = {
    "no_loop": "with a loop",
    "new_edge": "with a loop, or an edge that is there",
    "has_edge": "without an edge between the two",
    "acyclic": "on a graph with a cycle",
    "undirected": "on a directed graph",
    "connected": "on a graph that is not connected",
}


def add_odd_calls(tester: Tester, found: Finding) -> None:
    operation, trials = found.operation, list(found.trials)
    if operation.takes.count("vertex") == 2 or "pair" in operation.takes:
        trials += (loops := tester.try_out(operation, twist="loop"))
        operation.when = operation.when or _precondition(tester, found, loops)
    if operation.when:
        barred = _BARRED[operation.when]
        operation.review.append(f"never called {barred}; remove `when` if the handout covers that")
    odd = {}
    for kind in (kind for kind in _ODD if kind in operation.kinds):
        name, (values, words) = f"any_{kind.removeprefix('new_')}", _ODD[kind]
        if operation.builds and tester.recipe.edges_make_vertices and kind != "weight":
            odd[kind] = name
        elif handled := _handled(tester, found, kind):
            if _is_meant(found, handled, words, by_answer=kind != "weight"):
                odd[kind] = name
                trials += handled
                operation.review.append(f"also called with {values}")
            else:
                operation.review.append(f"never called with {values}; `{name}` would grade that")
    operation.takes = [odd.get(kind, kind) for kind in operation.takes]
    operation.may_take = [odd.get(kind, kind) for kind in operation.may_take]
    raised = sorted({trial.error.partition(":")[0] for trial in trials if trial.error})
    if raised and not any(map(found.crashed, trials)):
        operation.raises = True
        operation.review.append(
            f"must raise {' or '.join(raised)} where the solution does; `raises: any` asks less"
        )


def _is_meant(found: Finding, trials: list[Trial], words: str, by_answer: bool = True) -> bool:
    raises = any(trial.error and not found.crashed(trial) for trial in trials)
    refuses = by_answer and any(t.value is False or t.value == -1 for t in answered(trials))
    return raises or refuses or bool(re.search(words, found.target.function.doc, re.I))


def _precondition(tester: Tester, found: Finding, loops: list[Trial]) -> str:
    """Return the `when` of an operation on two vertices."""
    operation = found.operation
    if operation.builds or (found.is_update and naming.adds_edges(found.target.function)):
        again = tester.try_out(operation, twist="twice")
        if any(trial.changed for trial in again) or not _is_meant(found, again, _REPEATED):
            return "new_edge"
        return "" if _is_meant(found, loops, "loop|itself|same (vert|node)", False) else "no_loop"
    is_about_one_edge = naming.mentions(operation.name, f"{naming.EDGE} weight")
    is_open = not _is_meant(found, found.trials, f"(edge|arc){_LACKS}|no edge|otherwise")
    is_path = naming.names_sequence(operation.name) or naming.mentions(operation.name, "short min")
    return "has_edge" if is_about_one_edge and is_open and not is_path else ""


def _handled(tester: Tester, found: Finding, kind: str) -> list[Trial]:
    """Return its calls with an odd value in each place of that kind, if it copes with them all."""
    operation, style = found.operation, tester.recipe.style
    if not (found.is_update if kind == "weight" else style != "objects"):
        return []
    kinds, needed = operation.kinds, len(operation.takes)
    odd = "vertex" if kind == "new_vertex" else f"any_{kind}"
    # An optional vertex that is absent may just be treated as left out.
    places = [at for at, its in enumerate(kinds) if its == kind]
    places = [at for at in places if at < needed] or places
    asked = ([*kinds[:at], odd, *kinds[at + 1 : needed]] for at in places)
    trials = [trial for arguments in asked for trial in tester.try_out(operation, arguments)]
    if operation.builds and kind in ("vertex", "pair") and style != "indices":
        copes = len({trial.changed for trial in trials}) == 1  # Either end is made, or neither.
    elif kind == "new_vertex":
        copes = not any(trial.changed for trial in trials)
    else:
        # Any other answer for a vertex that is not there is likely this solution's accident.
        copes = all(not t.changed and (t.error or t.value in NO_ANSWER) for t in trials)
    return trials if copes and not any(map(found.crashed, trials)) else []
