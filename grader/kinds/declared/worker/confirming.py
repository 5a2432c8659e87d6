"""A second run of the plan, in a process whose hashes and random numbers differ from the first."""

from __future__ import annotations

from collections.abc import Callable

import msgspec

from grader.contract.calls import Call
from grader.contract.case import Case
from grader.contract.observation import Deviation
from grader.kinds.declared.ruling import agrees, for_check
from grader.kinds.declared.spelling import names_in, spell
from grader.kinds.declared.worker.messages import Fault
from grader.kinds.declared.worker.solution import Solution
from grader.sandbox.messages import differences, read_answer

Objections = Callable[[list[Call], list[bytes]], list[str]]


def confirm(solution: Solution, cases: list[Case], blind: bool, objections: Objections) -> None:
    declaration = solution.declaration
    checked = {name for name, op in declaration.operations.items() if op.check}
    for case in cases:
        calls = case.calls
        again, _ = solution.run(case.set_up_calls, case.step_calls, blind)
        for deviation, _ in differences(case, again.answer) if again != case else ():
            judged_by_check = deviation.kind == "result" and calls[deviation.at].op in checked
            if not judged_by_check and not agrees(declaration, calls, deviation):
                raise _varies(solution, calls[: deviation.at + 1], deviation)
        if checked.isdisjoint(call.op for call in calls):
            continue
        answers = zip(*(read_answer(run.answer).results for run in (case, again)), strict=False)
        for at, (first, second) in enumerate(answers, case.first_step):
            if calls[at].op in checked and not calls[at].raises:
                both = [first] if first == second else [first, for_check(first, second)]
                _check(solution, calls[: at + 1], both, objections)


def _check(
    solution: Solution, calls: list[Call], answers: list[object], objections: Objections
) -> None:
    declaration = solution.declaration
    found = objections(calls, [msgspec.json.encode(answer) for answer in answers])
    for answer, objection in zip(answers, found, strict=True):
        if objection:
            check = declaration.operations[calls[-1].op].check
            raise Fault(
                f"The solution fails its own check, {check}. It answers the last of these calls "
                f"with {spell(answer, names_in(declaration, calls)):.200}, and {objection}. "
                "Mend one of the two, or rule the call out with 'when'.",
                calls[-1].op,
                calls,
            )


def _varies(solution: Solution, calls: list[Call], deviation: Deviation) -> Fault:
    names = names_in(solution.declaration, calls)
    first, second = (f"{spell(x, names):.200}" for x in (deviation.expected, deviation.actual))
    if deviation.accident:
        problem = f"the last of these calls raised {deviation.accident.text} once, and once not."
        fix = "Keep all state inside the graph."
    elif deviation.kind == "result":
        problem = f"it answered the last of these calls with {first}, and then with {second}."
        fix = (
            "If the order does not matter, add 'returns: any_order'. "
            "If several answers are right, add a 'check'."
        )
    else:
        problem = f"after these calls its fields were {first}, and then {second}."
        fix = "If the order does not matter, declare the field as any_order."
    return Fault(f"The solution varies from run to run: {problem} {fix}", calls[-1].op, calls)
