"""How a query's answers are compared: as loosely as the solution's own answers allow.

Each sample is built again under other labels and in another order. Whatever that changes in an
answer is the solution's own choice, and no student is held to it.
"""

from typing import Any

from grader.contract.calls import Call
from grader.course.draft import naming
from grader.course.draft.arguments import Finding
from grader.course.draft.records import Operation
from grader.course.draft.samples import ELEMENT, VARIANTS, Style
from grader.course.draft.structure import holds_edges, projections
from grader.course.draft.trials import Tester, Trial, answered, collections
from grader.course.draft.values import Edge, Record, Unordered, holds_records, parts, without_order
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
_SEVERAL = "several answers may be right, and no named check passes the solution's; add a `check`"
_OWN_OBJECTS = "it gives objects of the solution's own, whose fields students may choose otherwise"
_A_SET = "component reach connected visited neighbo adjacen descend ancestor"
_LARGE = 5  # The edges at one vertex of a smaller graph may be a spanning tree by accident.


def choose_comparison(tester: Tester, found: Finding) -> None:
    if any(holds_records(trial.value) for trial in found.trials):
        _avoid_records(tester, found)
    operation = found.operation
    if operation.left_out or _choose_check(tester, found):
        return
    trials = answered(found.trials)
    how = _comparison(tester, operation, trials)
    runs = [found.trials, *(tester.try_out(operation, variant=n) for n in VARIANTS[1:])]
    if len({repr([_arranged(trial.value, how) for trial in run]) for run in runs}) > 1:
        operation.left_out = _SEVERAL
    else:
        operation.returns = how
        operation.review += _review(how, trials, tester.recipe.style)


def _review(how: str, trials: list[Trial], style: Style) -> list[str]:
    values = [trial.value for trial in trials]
    if how == "printed":
        return ["the words that it prints must be the solution's, in its order"]
    if how != "exact":
        has_order = any(type(part) is list for value in values for part in parts(value))
        return ["order is not graded; `exact` would grade it"] if has_order else []
    if style is Style.INDICES and collections(trials):  # Those cannot be relabelled to show a tie.
        return ["must equal the solution's answer; if a tie can change that, add a `check`"]
    for none in (float("inf"), -1):
        if none in values:
            return [f"where there is no answer, it must give {none}"]
    return []


def _avoid_records(tester: Tester, found: Finding) -> None:
    """Ask for labels in their place. Only objects that hold just what the caller gave may stay."""
    trials = answered(found.trials)
    for labels in projections(tester, found.operation, trials):
        again = tester.try_out(labels)
        is_whole = len(answered(again)) >= len([t for t in trials if t.value is not None])
        if is_whole and all(_is_given(tester, t) and not holds_records(t.value) for t in again):
            found.operation, found.trials = labels, again
            labels.review.append("only the labels of the objects that it gives are graded")
            return
    if all(_is_given(tester, trial) for trial in trials):
        found.operation.review.append("the objects that it gives must have the solution's fields")
    else:
        found.operation.left_out = _OWN_OBJECTS


def _is_given(tester: Tester, trial: Trial) -> bool:
    """Say whether the answer holds nothing but the sample's vertices, edges and weights."""
    given = [ELEMENT, *(weight for _, _, weight in trial.sample.edges)]
    given += map(tester.recipe.name, range(trial.sample.size))
    leaves = [part for part in parts(trial.value) if not isinstance(part, (list, dict, Edge))]
    leaves += [part for part in parts(trial.value) if isinstance(part, Record) and not part]
    return trial.value is None or all(leaf in given for leaf in leaves)


def _choose_check(tester: Tester, found: Finding) -> bool:
    """Give it the strictest named check that all the solution's answers pass, if there is one."""
    operation = found.operation
    names = _likely_checks(tester, operation, answered(found.trials))
    for name in names:
        trials, when = found.trials, operation.when
        if name == "topological" and not _passes(tester, operation, name, trials):
            trials, when = tester.try_out(operation, samples=tester.acyclic_samples), "acyclic"
        if not _passes(tester, operation, name, trials):
            continue
        operation.check, operation.when, found.trials = name, when, trials
        operation.review.append(f"accepts {_ACCEPTS[name]}; without `check`, only the solution's")
        operation.review += ["not called on a graph with a cycle"] if when else []
        if name == "path" and naming.mentions(operation.name, "short cheap dijkstra"):
            operation.review.append("the solution's own path is not always a shortest one")
        if not _passes(tester, operation, name, tester.try_out(operation, operation.kinds)):
            operation.drop_optional(0)
        return True
    return False


def _likely_checks(tester: Tester, operation: Operation, trials: list[Trial]) -> list[str]:
    values = collections(trials)
    is_set = naming.mentions(operation.name, _A_SET) or {*map(type, values)} == {Unordered}
    paths = ["cheapest_path"] * tester.recipe.is_weighted + ["shortest_path", "path"]
    ends, names = operation.takes.count("vertex"), []
    if ends == 2 or (ends == 1 and all(isinstance(value, dict) for value in values)):
        holds_lists = any(type(part) is list for value in values for part in parts(value))
        names += paths if holds_lists and not is_set else []
    is_returned = operation.returns != "printed"
    if ends < 2 and is_returned and tester.recipe.is_weighted and any(map(_spans, trials)):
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

    trials = answered(trials)
    return not any(refuses(t, t.encoded) for t in trials) and any(refuses(t, []) for t in trials)


def _comparison(tester: Tester, operation: Operation, trials: list[Trial]) -> str:
    """Return the loosest value of `returns` that fits the shape of the answers."""
    values = collections(trials)
    if operation.returns == "printed" or not values:
        return operation.returns
    if holds_edges(tester.recipe, trials) and "directed" in tester.draft.edges:
        return "edges"
    if any(isinstance(value, dict) for value in values):
        rows = any(isinstance(row, list) for value in values for row in parts(value))
        return "any_order" if rows and not naming.names_sequence(operation.name) else "exact"
    is_ordered = any(type(value) is list for value in values) and _places_matter(tester, trials)
    return "exact" if is_ordered else "any_order"


def _places_matter(tester: Tester, trials: list[Trial]) -> bool:
    """Say whether the lists are tables, series of numbers or tuples, and no mere vertices."""
    lists = [t for t in trials if isinstance(t.value, list) and t.value]
    if len({len(t.value) for t in lists}) == 1 and len(lists[0].value) in (2, 3):
        return True
    members = [member for trial in lists for member in trial.value]
    if all(type(row) is list for row in members):
        return all(len(row) == t.sample.size == len(t.value) for t in lists for row in t.value)
    if not all(member is None or isinstance(member, (int, float)) for member in members):
        return False
    if tester.recipe.style is not Style.INDICES:
        return True
    return any(len({*range(t.sample.size)} & {*t.value}) < len(t.value) for t in lists)


def _arranged(value: Any, how: str) -> Any:
    """Return the same for answers that this comparison takes for equal."""
    if how == "edges":
        return without_order(value)
    if how != "any_order" or isinstance(value, Record):
        return value
    if isinstance(value, dict):
        return {key: _arranged(row, how) for key, row in value.items()}
    return sorted(value, key=repr) if isinstance(value, list) else value
