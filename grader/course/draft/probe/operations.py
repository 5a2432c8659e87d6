"""From one method to its entry in the draft."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from grader.course.draft.probe import naming
from grader.course.draft.probe.answers import Comparison, compare_how
from grader.course.draft.probe.arguments import Signature, find_signature, handled_oddities
from grader.course.draft.probe.builder import Builder, Sample, Style
from grader.course.draft.probe.guard import attempt
from grader.course.draft.probe.members import Member
from grader.course.draft.probe.trials import Trial, answered, try_out
from grader.course.draft.probe.values import is_scalar, snapshot
from grader.course.draft.records import Operation


@dataclass
class Finding:
    """`kinds` are those of the `trials`, in which every vertex is a live one."""

    operation: Operation
    kinds: list[str] = field(default_factory=list)
    trials: list[Trial] = field(default_factory=list)
    is_update: bool = False
    comparison: Comparison | None = None


def examine(builder: Builder, member: Member) -> Finding:
    builds = member is builder.edge_adder or member is builder.vertex_adder
    if member.unfit or (naming.is_helper(member) and not builds):
        reason = member.unfit or "it looks like a helper"
        return Finding(Operation(member.name, left_out=reason))
    signature = find_signature(builder, member)
    if not signature:
        reason = "no kind of argument fits; name a strategy as FILE.py:NAME"
        return Finding(Operation(member.name, left_out=reason))
    operation = Operation(member.name, list(signature.takes), list(signature.may_take))
    found = Finding(operation, list(signature.takes), signature.trials)
    found.is_update = builds or _is_update(member, answered(found.trials))
    operation.left_out = "" if builds else _unusable(member, found)
    if not operation.left_out:
        _describe_result(builder, member, found)
        _describe_refusals(builder, member, found)
    if member is builder.edge_adder:
        operation.review += _unusual_edges(builder)
    return found


def _is_update(member: Member, trials: list[Trial]) -> bool:
    """A search that leaves its marks in the graph is still a query."""
    if not any(trial.changed for trial in trials):
        return False
    silent = all(t.outcome.value is None and not t.outcome.printed for t in trials)
    return silent or naming.removes(member) or naming.adds_edges(member)


def _unusable(member: Member, found: Finding) -> str:
    trials = answered(found.trials)
    if any(trial.outcome.hung for trial in found.trials):
        return "it did not finish on a small graph; if it has a precondition, add `when`"
    if not found.trials:
        return "it takes an edge, and the method that adds one does not return it"
    if not trials:
        errors = Counter(trial.outcome.error for trial in found.trials)
        return f"every call that was tried raised {max(errors, key=errors.__getitem__)}"
    if found.is_update:
        return ""
    if naming.names_export(member.name):
        return "it only hands the graph to another library"
    returns_nothing = all(trial.outcome.value is None for trial in trials)
    if returns_nothing and not any(trial.outcome.printed for trial in trials):
        return "it neither changed the graph nor returned anything"
    is_text = all(isinstance(trial.outcome.value, str) for trial in trials)
    if naming.names_display(member.name) and (returns_nothing or is_text):
        found.operation.returns = "printed" if returns_nothing else "exact"
        return "it only shows the graph, in a layout of its own"
    return ""


def _describe_result(builder: Builder, member: Member, found: Finding) -> None:
    operation = found.operation
    values = [trial.outcome.value for trial in answered(found.trials)]
    if found.is_update:
        if builder.style is Style.OBJECTS and member in (builder.vertex_adder, builder.edge_adder):
            operation.returns = "ignored" if set(values) <= {None} else "exact"
        elif all(v is None for v in values) or any(isinstance(v, str) for v in values):
            operation.returns = "ignored"
        elif all(map(is_scalar, values)):
            operation.review.append("what it returns is graded; `returns: ignored` if it need not")
        else:
            operation.returns = "ignored"
            operation.review.append("what it returns is not graded")
    elif all(value is None for value in values):
        operation.returns = "printed"
        operation.review.append("the words that it prints must be the solution's, in its order")
    else:
        found.comparison = compare_how(builder, member, found.kinds, found.trials)
        operation.returns = found.comparison.returns
        if found.comparison.review:
            operation.review.append(found.comparison.review)


def _describe_refusals(builder: Builder, member: Member, found: Finding) -> None:
    operation, trials = found.operation, list(found.trials)
    kinds = [*operation.takes, *operation.may_take]
    signature = Signature(operation.takes, operation.may_take, trials)
    handled = handled_oddities(builder, member, signature, found.is_update)
    if kinds[:1] == ["new_vertex"]:
        again = try_out(builder, member, ["vertex", *kinds[1:]])
        if not any(trial.changed or trial.outcome.crashed for trial in again):
            handled["new_vertex"] = again
    if kinds[:2] == ["vertex", "vertex"]:
        trials += try_out(builder, member, ["vertex", "same", *kinds[2:]])
    for listed in (operation.takes, operation.may_take):
        listed[:] = [f"any_{k.removeprefix('new_')}" if k in handled else k for k in listed]
    trials += [trial for shown in handled.values() for trial in shown]
    if "new_vertex" in handled:
        operation.review.append("also called with a vertex that is there")
    elif handled.keys() - {"weight"}:
        operation.review.append("also called with absent vertices")
    if "weight" in handled:
        operation.review.append("also called with weights of 0 and below")
    raised = sorted({t.outcome.error.partition(":")[0] for t in trials if t.outcome.deliberate})
    if raised and not any(trial.outcome.crashed for trial in trials):
        operation.raises = True
        operation.review.append(f"must raise {' or '.join(raised)} where the solution does")


def _unusual_edges(builder: Builder) -> list[str]:
    """Solutions often allow these by accident, and then a stricter student loses points."""

    def state(*edges: tuple[int, int, int]) -> list[str] | None:
        return attempt(lambda: snapshot(builder.build(Sample(2, edges)).graph)).value  # type: ignore[no-any-return]

    edge = (0, 1, 2)
    allowed = []
    if state((0, 0, 2)) not in (None, state()):
        allowed.append("self-loops")
    if state(edge, edge) not in (None, state(edge)):
        allowed.append("repeated edges")
    if not allowed:
        return []
    return [f"{' and '.join(allowed)} must be kept as the solution keeps them; `when` bars them"]
