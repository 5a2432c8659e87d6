"""The solution's answers to a test, unless they could not be held against a student's."""

from __future__ import annotations

from grader.contract.calls import Call
from grader.contract.case import Case
from grader.kinds.declared.worker.messages import Fault
from grader.kinds.declared.worker.solution import Solution
from grader.sandbox.messages import read_answer

_STRANGE = '{"?":'


def record(solution: Solution, set_up: list[Call], steps: list[Call], blind: bool) -> Case:
    case, accident = solution.run(set_up, steps, blind)
    if accident:
        done = len(read_answer(case.answer).results)
        problem = f"The solution varies from run to run: {accident.text} came once, and once not."
        raise _fault(f"{problem} Keep all state inside the graph.", case, done)
    parts = case.answer.decode().split("\t")
    for step, call in enumerate(steps):
        result, state = parts[2 * step + 1], parts[2 * step + 2]
        if state and solution.declaration.role(call.op) == "query":
            problem = f"The solution's {call.op} seems to be a query, but here it changes a field."
            fix = "Mend it, or declare the field as any_order if only its order changes."
            raise _fault(f"{problem} {fix}", case, step)
        if _STRANGE in result:
            problem = f"The solution's {call.op} gives {_words(result)}, which cannot be compared."
            raise _fault(f"{problem} Return plain data, or 'returns: ignored'.", case, step)
        if _STRANGE in state or state.startswith("{"):
            problem = f"After {call.op}, the solution's fields cannot be compared: {_words(state)}."
            raise _fault(f"{problem} List only fields that hold plain data.", case, step)
    return case


def _words(text: str) -> str:
    return (text.partition(_STRANGE)[2] or text.partition(":")[2]).split('"')[1]


def _fault(problem: str, case: Case, step: int) -> Fault:
    calls = case.calls[: case.first_step + step + 1]
    return Fault(problem, calls[-1].op, calls)
