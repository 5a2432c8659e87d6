"""Finding out whether a submission's fields can be read, and how much room it starts with."""

from __future__ import annotations

from grader.contract.calls import Call, Model
from grader.judge.answer import deviations
from grader.judge.bench import Bench
from grader.plan.case import Case, Plan
from grader.sandbox import wire

_MOST_ROOM = 2048


def unreadable(bench: Bench, plan: Plan, absent: set[str]) -> list[Call] | None:
    """The calls that show it. A wrong value in a field is an operation's fault instead."""
    cases = [case for case in plan.probes if not absent & {call.op for call in case.calls}]
    for case, answer in zip(
        cases, bench.answers(cases, wire.RESTORE) if cases else (), strict=False
    ):
        found = deviations(case, answer, bench.runner.files) if answer != case.answer else []
        state = found[-1].actual if found and found[-1].kind == "state" else None
        if isinstance(state, dict) and "problem" in state:
            calls = case.calls[: found[-1].at + 1]
            if state.get("missing") or _queries_agree(bench, calls, absent):
                return calls
    return None


def overfilling(bench: Bench, plan: Plan) -> list[Case]:
    """A matrix that starts with more room than the plan ever fills must still be seen to grow."""
    if "_edge" not in bench.representation.records["Graph"] or bench.blind:
        return []
    seen = bench.trial([Call(bench.adt.constructor, out=0)], wire.RESTORE + wire.WATCH).watched.seen
    room = seen[-1].room if seen else 0
    if not plan.most_vertices <= room <= _MOST_ROOM:
        return []
    model = Model({v: v for v in range(1, room + 2)})
    calls = bench.adt.set_up(model)
    return [bench.oracle.case(calls[:-1], calls[-1:])]


def _queries_agree(bench: Bench, calls: list[Call], absent: set[str]) -> bool:
    """Then the graph is right, and only stored in another way."""
    from grader.plan.observed import observed

    asked = [name for name in bench.adt.observers if name not in absent]
    if 2 * len(asked) <= len(bench.adt.observers):
        return False
    blind = Bench(bench.runner, bench.assignment, blind=True)
    return not blind.trial(
        observed(bench.adt, [], calls, asked, 1), wire.RESTORE + wire.WATCH
    ).deviations
