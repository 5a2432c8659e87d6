"""A blind plan, for a submission whose fields cannot be read: queries show what updates did."""

from collections.abc import Container

from grader.contract.calls import Call
from grader.plan.adt import Adt
from grader.plan.model import Model

_MOST_PER_QUERY = 10
_MOST_OBSERVED_UPDATES = 8


def _observations(adt: Adt, model: Model, after: Call, used: Container[str]) -> list[Call]:
    calls = []
    for op in (adt.operations[name] for name in adt.observers if name in used):
        legal = adt.legal_calls(op, model, 0)
        if after.fail:  # A new end may have stayed or not.
            legal = [call for call in legal if model.vertices.keys() >= set(call.args)]
        legal.sort(key=lambda call: not any(arg in after.args for arg in call.args))
        # Ids that the update named are asked about even if they are gone, or never came.
        named = not op.handles and len(op.params) == len(after.args) and "id" in op.params.values()
        if named and not (after.fail == 1 and after.args[:1] == after.args[1:]):
            legal.insert(0, Call(op.name, after.args))
        calls += [call._replace(on=after.on) for call in legal[:_MOST_PER_QUERY]]
    return calls


def observed(adt: Adt, set_up: list[Call], steps: list[Call], used: Container[str]) -> list[Call]:
    """Return the steps, with queries after the last update and after a few before it."""
    models = adt.models(set_up)
    updates = [call for call in steps if adt.operations[call.op].role != "query"]
    chosen = {id(call) for call in updates[:: -(1 + len(steps) // _MOST_OBSERVED_UPDATES)]}
    calls = []
    for call in steps:
        model = models.setdefault(call.on, Model())
        adt.apply(model, call)
        calls.append(call)
        if id(call) in chosen:
            calls += _observations(adt, model, call, used)
    return calls
