"""A second run of the plan, in a process whose hashes and random numbers differ from the first."""

from collections.abc import Iterator
from typing import Any

import msgspec

from grader.contract.calls import Call
from grader.contract.case import Case
from grader.contract.observation import Deviation
from grader.kinds.declared import checks
from grader.kinds.declared.calls import graph_key
from grader.kinds.declared.comparing import agrees, for_check
from grader.kinds.declared.declaration import Declaration
from grader.kinds.declared.edges import Graph
from grader.kinds.declared.faults import Fault, varies
from grader.kinds.declared.spelling import spell
from grader.kinds.declared.worker import questions
from grader.kinds.declared.worker.run import Run
from grader.kinds.declared.worker.solution import Solution
from grader.sandbox.messages import differences, read_answer


def confirm(solution: Solution, cases: list[Case], blind: bool) -> dict[str, bytes]:
    """Raise unless the solution gives these answers again, and both pass its own checks.

    Returns the graph of each named check, by `graph_key`.
    """
    declaration = solution.declaration
    graphs: dict[str, Graph] = {}
    for case in cases:
        again, calls = solution.case(case.set_up_calls, case.step_calls, blind), case.calls
        for deviation, _ in differences(case, again.answer) if again != case else ():
            check = declaration.operations[calls[deviation.at].op].check
            is_for_the_check = check and deviation.kind == "result"
            if not is_for_the_check and not agrees(declaration, calls, deviation):
                raise _varies(declaration, calls[: deviation.at + 1], deviation)
        both = zip(checked(declaration, case), checked(declaration, again), strict=True)
        for (calls, model), (_, other) in both:
            for answer in [model] if other == model else [model, for_check(model, other)]:
                _check(solution, calls, answer, model, graphs)
    return {name: msgspec.json.encode(graph) for name, graph in graphs.items()}


def checked(declaration: Declaration, case: Case) -> Iterator[tuple[list[Call], Any]]:
    """Yield each step that has a check, after the calls that made its graph, with its answer."""
    ops = [name for name, op in declaration.operations.items() if op.check]
    if any(map(case.has_step, ops)):
        calls = case.calls
        for at, answer in enumerate(read_answer(case.answer).results, case.first_step):
            if calls[at].op in ops and not calls[at].raises:
                yield [*declaration.history(calls[:at]), calls[at]], answer


def _check(
    solution: Solution, calls: list[Call], answer: Any, model: Any, graphs: dict[str, Graph]
) -> None:
    declaration, (*updates, last) = solution.declaration, calls
    if (declared := declaration.operations[last.op]).own_check:
        objection = questions.objection(solution, calls, *map(msgspec.json.encode, (answer, model)))
    else:
        if (name := graph_key(updates, last.on)) not in graphs:
            graphs[name] = Run(solution, updates).graph(last.on)
        objection = checks.objection(declaration, last, graphs[name], answer, model)
    if objection:
        raise Fault(
            f"The solution fails its own check, {declared.check}. It answers the last of these "
            f"calls with {spell(answer, declaration.names_in(calls)):.200}, and {objection}. "
            "Mend one of the two, or rule the call out with 'when'. If the check misses an edge "
            "or a weight, list them all by 'listed_by' under 'edges'.",
            last.op,
            calls,
        )


def _varies(declaration: Declaration, calls: list[Call], deviation: Deviation) -> Fault:
    names = declaration.names_in(calls)
    both = ", and then ".join(
        f"{spell(x, names):.200}" for x in (deviation.expected, deviation.actual)
    )
    if deviation.kind != "result":
        fix = "If the order does not matter, declare the field as any_order."
        return varies(f"after these calls its fields were {both}", calls, fix)
    fix = (
        "If the order does not matter, add 'returns: any_order'. "
        "If several answers are right, add a 'check'."
    )
    return varies(f"it answered the last of these calls with {both}", calls, fix)
