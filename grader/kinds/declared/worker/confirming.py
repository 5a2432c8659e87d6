"""A second run of the plan, in a process whose hashes and random numbers differ from the first."""

from collections.abc import Callable

import msgspec

from grader.contract.calls import Call
from grader.contract.case import Case
from grader.contract.observation import Deviation
from grader.kinds.declared import checks
from grader.kinds.declared.calls import graph_key, history
from grader.kinds.declared.comparing import agrees, for_check
from grader.kinds.declared.edges import Graph
from grader.kinds.declared.spelling import names_in, spell
from grader.kinds.declared.worker.edges import graph_of
from grader.kinds.declared.worker.messages import Fault
from grader.kinds.declared.worker.run import Run
from grader.kinds.declared.worker.solution import Solution
from grader.sandbox.messages import differences, read_answer

OwnCheck = Callable[[list[Call], bytes, bytes], str]


def confirm(
    solution: Solution, cases: list[Case], blind: bool, own_check: OwnCheck
) -> dict[str, bytes]:
    """Return the graph of each named check, by `graph_key`."""
    graphs: dict[str, Graph] = {}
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
                _check(solution, calls[: at + 1], both, own_check, graphs)
    return {name: msgspec.json.encode(graph) for name, graph in graphs.items()}


def _check(
    solution: Solution,
    calls: list[Call],
    answers: list[object],
    own_check: OwnCheck,
    graphs: dict[str, Graph],
) -> None:
    declaration, last = solution.declaration, calls[-1]
    for answer in answers:
        if declaration.operations[last.op].own_check:
            objection = own_check(calls, *map(msgspec.json.encode, (answer, answers[0])))
        else:
            updates = history(declaration, calls[:-1])
            if (name := graph_key(updates, last.on)) not in graphs:
                graphs[name] = graph_of(Run(solution, updates), last.on)
            objection = checks.objection(declaration, last, graphs[name], answer, answers[0])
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
