"""How a query's answers should be compared: above all, whether their order means anything."""

from __future__ import annotations

from typing import Any, NamedTuple

from grader.course.draft.probe import naming
from grader.course.draft.probe.builder import VARIANTS, Builder
from grader.course.draft.probe.members import Member
from grader.course.draft.probe.trials import Trial, answered, try_out
from grader.course.draft.probe.values import Record, Unordered, is_scalar, without_order

_SEVERAL = "several answers may be right, and only the solution's passes: add a `check`"
_TIES = "must equal the solution's answer; if a tie can change that, add a `check`"


class Comparison(NamedTuple):
    """`varies` says that the same graph, built in another order, gave another answer."""

    returns: str
    review: str = ""
    varies: bool = False


def compare_how(
    builder: Builder, member: Member, kinds: list[str], trials: list[Trial]
) -> Comparison:
    reordered, different = _variation(builder, member, kinds, trials)
    varies, trials = reordered or different, answered(trials)
    values = [trial.outcome.value for trial in trials]
    collections = [value for value in values if isinstance(value, (list, dict)) and value]
    if not collections:
        if any(isinstance(value, Record) and value.number is None for value in values):
            return Comparison("exact", "the object that it returns must have the solution's fields")
        return Comparison("exact", _SEVERAL if varies else "", varies=varies)
    if all(isinstance(value, Unordered) for value in collections):
        returns = "edges" if holds_edges(trials) else "any_order"
        return Comparison(returns, _SEVERAL if different else "", varies=different)
    if dicts := [value for value in collections if isinstance(value, dict)]:
        rows = any(isinstance(row, list) for value in dicts for row in value.values())
        if rows and not different and not naming.names_sequence(member.name):
            return Comparison("any_order", "the lists in it may come in any order")
        return Comparison("exact", _SEVERAL if varies else _TIES, varies=varies)
    if _is_table(trials) or _is_tuple_of_results(collections):
        return Comparison("exact", _SEVERAL if varies else _TIES, varies=varies)
    if holds_edges(trials):
        review = _SEVERAL if different else "order is not graded"
        return Comparison("edges", review, varies=different)
    if naming.names_sequence(member.name) or different or _starts_at_argument(trials):
        review = _SEVERAL if varies else "order is graded, so the handout must fix it"
        return Comparison("exact", review, varies=varies)
    if any(isinstance(part, list) for value in collections for part in value) and reordered:
        review = "order is graded inside each inner list; if that is too strict, add a `check`"
        return Comparison("any_order", review, varies=True)
    review = "order is not graded" if reordered else "order is not graded; `exact` would grade it"
    return Comparison("any_order", review)


def _variation(
    builder: Builder, member: Member, kinds: list[str], trials: list[Trial]
) -> tuple[bool, bool]:
    """Whether another order of building ever changes an answer's order, and its content."""
    reordered = different = False
    for variant in VARIANTS[1:]:
        for first, second in zip(trials, try_out(builder, member, kinds, variant), strict=False):
            one, other = first.outcome.value, second.outcome.value
            if repr(one) == repr(other) or isinstance(one, str):
                continue
            if without_order(one) == without_order(other):
                reordered = True
            else:
                different = True
    return reordered, different


def holds_edges(trials: list[Trial]) -> bool:
    """Whether every answer is a list whose items start with the two ends of an edge."""
    seen = False
    for trial in trials:
        pairs = [{u, v} for u, v, _ in trial.sample.edges]
        for item in trial.outcome.value if isinstance(trial.outcome.value, list) else []:
            if not (isinstance(item, list) and len(item) in (2, 3) and all(map(is_scalar, item))):
                return False
            if set(item[:2]) not in pairs:
                return False
            seen = True
    return seen


def _is_table(trials: list[Trial]) -> bool:
    """One value, or one full row, for each vertex: then a place in the list stands for a vertex."""
    lists = [(t.outcome.value, t.sample.size) for t in trials if isinstance(t.outcome.value, list)]
    lists = [(value, size) for value, size in lists if value]
    if any(len(value) != size for value, size in lists):
        return False
    if all(isinstance(row, list) for value, _ in lists for row in value):
        return all(len(row) == size for value, size in lists for row in value)
    if not all(is_scalar(item) for value, _ in lists for item in value):
        return False
    return any(set(value) != set(range(size)) for value, size in lists)


def _is_tuple_of_results(collections: list[Any]) -> bool:
    """Such as a distance and a path."""
    sizes = {len(value) for value in collections}
    return len(sizes) == 1 and sizes <= {2, 3}


def _starts_at_argument(trials: list[Trial]) -> bool:
    """As a path or a traversal does."""
    lists = [t for t in trials if isinstance(t.outcome.value, list) and t.outcome.value]
    return all(trial.outcome.value[:1] == trial.arguments[:1] for trial in lists)
