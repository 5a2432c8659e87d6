"""How an operation's answers are compared: as loosely as the solution's own answers allow.

Each sample is built again under other labels and in another order. Whatever that changes in an
answer is the solution's own choice, and no student is held to it.
"""

from dataclasses import replace
from math import inf
from typing import Any

from grader.contract.call_text import split_last
from grader.contract.calls import Call
from grader.contract.values import TUPLE, pairs_of
from grader.course.draft import naming
from grader.course.draft.operations import Finding
from grader.course.draft.samples import ELEMENT
from grader.course.draft.structure import holds_edges, is_matrix, projections
from grader.course.draft.targets import Operation
from grader.course.draft.trials import Tester, Trial, answered
from grader.course.draft.values import (
    Edge,
    Record,
    Unordered,
    holds_records,
    is_filled,
    parts,
    without_order,
)
from grader.kinds.declared import checks
from grader.kinds.declared.declaration import Declaration, Declared, Survey

_ACCEPTS = {
    "cheapest_path": "any path of least weight",
    "shortest_path": "any path with the fewest edges",
    "path": "any path without a repeated vertex",
    "breadth_first": "any breadth-first order",
    "depth_first": "any depth-first order",
    "topological": "any topological order",
    "spanning_tree": "any spanning tree of least weight",
    "groups": "the same groups in any order",
}
_SEVERAL = "the order of inserts changes its answer, and no named check fits; add a `check`"
_OWN_OBJECTS = "it gives objects of the solution's own, whose fields students may choose otherwise"
_A_SET = "component reach connected visited neighbo adjacen descend ancestor connections"
_A_SEARCH = "bfs bft breadth dfs dft depth"
_VARIANTS = 4
_LARGE = 5  # The edges at one vertex of a smaller graph may be a spanning tree by accident.


def choose_comparison(tester: Tester, found: Finding) -> None:
    if found.is_update:
        _compare_update(tester, found)
        return
    if found.operation.when == "connected" and tester.draft.edges.get("directed") is True:
        found.operation.when = ""
    if found.operation.when:
        found.trials = tester.try_out(found.operation)  # The direction is known only now.
    if any(holds_records(trial.value) for trial in found.trials):
        _avoid_records(tester, found)
    operation, trials = found.operation, answered(found.trials)
    if operation.left_out or _choose_check(tester, operation, trials):
        return
    for part in (operation, *_parts_of(tester, operation, trials)):
        runs = [answered(tester.try_out(part, variant=number)) for number in range(_VARIANTS)]
        how = _comparison(tester, part, runs[0])
        if runs[0] and len({repr([_arranged(t.value, how) for t in run]) for run in runs}) == 1:
            break
    else:
        if operation.when or tester.directed[False] == tester.directed[True]:
            operation.left_out = _SEVERAL
        else:
            operation.when = "undirected"
            choose_comparison(tester, found)
        return
    if naming.mentions(part.name, _A_SEARCH) and any(is_filled(t.value) for t in runs[0]):
        part.review.append("no check accepts the solution's order of visits; is it right?")
    if part is not operation:
        found.operation, found.trials, operation = part, runs[0], part
        operation.review.append("a tie can change the rest of its answer, so that is not graded")
    operation.returns, values = how, [trial.value for trial in runs[0]]
    if how == "printed":
        operation.review.append("the words that it prints must be the solution's, in its order")
    elif how != "exact" and any(type(part) is list for value in values for part in parts(value)):
        operation.review.append("order is not graded; `exact` would grade it")
    elif how == "exact" and tester.recipe.style == "indices" and any(map(is_filled, values)):
        operation.review.append(
            "must equal the solution's; if a tie can change that, add a `check`"
        )
    elif nones := [none for none in (inf, -1) if none in values]:
        operation.review.append(f"where there is no answer, it must give {nones[0]}")


def _parts_of(tester: Tester, operation: Operation, trials: list[Trial]) -> list[Operation]:
    """Return calls for each half of a pair such as (distances, parents), or for a map's keys."""
    statements, last = split_last(operation.call)
    calls = []
    if all(type(trial.value) is dict for trial in trials):
        calls = [tester.sources.phrases.keys.format(last)]
    elif all(isinstance(t.encoded, dict) and len(t.encoded.get(TUPLE, ())) == 2 for t in trials):
        calls = [f"{last}[0]", f"{last}[1]"]
    return [replace(operation, call=statements + call, is_usual=False) for call in calls]


def _compare_update(tester: Tester, found: Finding) -> None:
    operation = found.operation
    kinds = {type(trial.value) for trial in answered(found.trials)} - {type(None)}
    if kinds and kinds <= {bool, int, float}:
        operation.review.append("what it returns is graded; `returns: ignored` if it need not")
    elif not (kinds and operation.builds and tester.recipe.style == "objects"):
        operation.returns = "ignored"


def _avoid_records(tester: Tester, found: Finding) -> None:
    """Ask for labels in their place. Only objects that hold just what the caller gave may stay."""
    trials = answered(found.trials)
    for labels in projections(tester, found.operation, trials):
        again = tester.try_out(labels)
        is_whole = len(answered(again)) >= len([t for t in trials if t.value is not None])
        if is_whole and all(_is_given(tester, t) and not holds_records(t.value) for t in again):
            found.operation, found.trials = labels, again
            labels.review.append("of the objects that it gives, only what `call` reads is graded")
            return
    if all(_is_given(tester, trial) for trial in trials):
        found.operation.review.append("the objects that it gives must have the solution's fields")
    else:
        found.operation.left_out = _OWN_OBJECTS


def _is_given(tester: Tester, trial: Trial) -> bool:
    """Say whether the answer holds nothing but the sample's vertices, edges and weights."""
    given = [ELEMENT, *(weight for _, _, weight in trial.sample.edges), *tester.recipe.names]
    leaves = [part for part in parts(trial.value) if not isinstance(part, (list, dict, Edge))]
    leaves += [part for part in parts(trial.value) if isinstance(part, Record) and not part]
    return trial.value is None or all(leaf in given for leaf in leaves)


def _choose_check(tester: Tester, operation: Operation, trials: list[Trial]) -> bool:
    """Give it the strictest named check that all the solution's answers pass, if there is one."""
    names = _likely_checks(tester, operation, trials)
    operation.check = next((name for name in names if _passes(tester, operation, name, trials)), "")
    if name := operation.check:
        operation.review.append(f"accepts {_ACCEPTS[name]}; without `check`, only the solution's")
        if operation.returns == "printed":
            operation.review.append("other words and signs are passed over; see `printed: lines`")
        if name == "path" and naming.mentions(operation.name, "short cheap dijkstra"):
            operation.review.append("the solution's own path is not always a shortest one")
        if not _passes(
            tester, operation, name, answered(tester.try_out(operation, operation.kinds))
        ):
            operation.drop_optional(0)
    return bool(name)


def _likely_checks(tester: Tester, operation: Operation, trials: list[Trial]) -> list[str]:
    values, is_weighted = [t.value for t in trials if is_filled(t.value)], tester.recipe.is_weighted
    is_set = naming.mentions(operation.name, _A_SET) or {*map(type, values)} == {Unordered}
    ends, names = operation.takes.count("vertex"), []
    has_goal = ends == 2 or (ends == 1 and all(isinstance(value, dict) for value in values))
    if has_goal and not is_set and any(type(x) is list for value in values for x in parts(value)):
        names += ["cheapest_path"] * is_weighted + ["shortest_path", "path"]
    if ends < 2 and operation.returns != "printed" and is_weighted and any(map(_spans, trials)):
        names.append("spanning_tree")
    if not ends and all(map(_is_partition, trials)):
        names.append("groups")
    if not ends and not is_set:
        names.append("topological")
    if (ends or naming.names_sequence(operation.name)) and not is_set:
        names += ["breadth_first", "depth_first"]
    return names if values and operation.name != tester.draft.vertices.get("listed_by") else []


def _spans(trial: Trial) -> bool:
    sizes = [len(part) for part in parts(trial.value) if isinstance(part, (list, dict))]
    return trial.sample.size >= _LARGE and trial.sample.size - 1 in sizes[:2]


def _is_partition(trial: Trial) -> bool:
    groups = trial.value
    if not isinstance(groups, list) or not all(isinstance(group, list) for group in groups):
        return False
    members = [repr(vertex) for group in groups for vertex in group]
    return len(members) == len(set(members)) == trial.sample.size


def _passes(tester: Tester, operation: Operation, name: str, trials: list[Trial]) -> bool:
    """Say whether the check accepts every answer, and reads enough of them to refuse "none"."""
    declared = Declared(tuple(operation.kinds), returns=operation.returns, check=name)
    declaration = Declaration(
        graph_class="",
        operations={operation.name: declared},
        vertices_are=str(tester.draft.vertices["are"]),
        survey=Survey(marks_on_push=[operation.name]),
    )

    def refuses(trial: Trial, answer: Any) -> bool:
        graph = tester.recipe.graph(trial.sample, tester.directed[trial.sample.flag])
        call = Call(operation.name, trial.given)
        return bool(checks.objection(declaration, call, graph, answer, trial.encoded))

    return not any(refuses(t, t.encoded) for t in trials) and any(refuses(t, []) for t in trials)


def _comparison(tester: Tester, operation: Operation, trials: list[Trial]) -> str:
    """Return the loosest value of `returns` that fits the shape of the answers."""
    trials = [trial for trial in trials if is_filled(trial.value)]
    if operation.returns == "printed" or not trials:
        return operation.returns
    if holds_edges(tester.recipe, trials) and "directed" in tester.draft.edges:
        return "edges"
    if any(isinstance(trial.value, dict) for trial in trials):
        rows = any(isinstance(row, list) for t in trials for _, row in pairs_of(t.encoded) or ())
        return "any_order" if rows and not naming.names_sequence(operation.name) else "exact"
    is_ordered = any(type(t.value) is list for t in trials) and _places_matter(tester, trials)
    return "exact" if is_ordered else "any_order"


def _places_matter(tester: Tester, trials: list[Trial]) -> bool:
    """Say whether the lists are tuples, tables or series of numbers, and no mere vertices."""
    if {len(trial.value) for trial in trials} in ({2}, {3}) or all(map(is_matrix, trials)):
        return True
    if not all(x is None or isinstance(x, (int, float)) for t in trials for x in t.value):
        return False
    return any(
        len({*tester.recipe.names[: t.sample.size]} & {*t.value}) < len(t.value) for t in trials
    )


def _arranged(value: Any, how: str) -> Any:
    """Return the same for answers that this comparison takes for equal."""
    if how == "edges":
        return without_order(value)
    if how != "any_order" or isinstance(value, Record):
        return value
    if isinstance(value, dict):
        return {key: _arranged(row, how) for key, row in value.items()}
    return sorted(value, key=repr) if isinstance(value, list) else value
