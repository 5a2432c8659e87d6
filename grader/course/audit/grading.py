"""Finding out whether mutants keep full marks, with no more work than that takes."""

import ast
import traceback
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple

from grader.assignment import load
from grader.contract.assignment import Assignment
from grader.contract.case import Case, Mode
from grader.contract.contract import REPRESENTATION, SEQUENCES
from grader.contract.options import Options
from grader.contract.outline import Function
from grader.contract.repair import Patch
from grader.course.audit.mutants import Mutant
from grader.course.audit.scope import CallGraph
from grader.errors import Unloadable
from grader.judge.grading import judge, loaded, unloadable
from grader.judge.harness import MANY_LINES, Harness
from grader.judge.testing import Suite, Test
from grader.result import AssignmentResult

_MOST_KILLERS = 8  # Cases that killed the last mutants, and are tried first on the next.
_MOST_OPERATIONS = 3  # Of those that may run a mutant, so many get their short cases tried.
_CASES_AN_OPERATION = 32
_SHORT_LINES = 300  # A case is short if the solution runs no more lines in any call.
_SUSPECT_LINES = 20 * _SHORT_LINES
_SAMPLE = 16  # One in so many cases of each suite is tried before the whole of any.


class Verdict(NamedTuple):
    """A "fault" is the grader's own, and `detail` says what it was."""

    state: Literal["killed", "survived", "unreached", "fault"]
    detail: str = ""


_load = cache(load)  # Each worker reads the assignment again, since a contract cannot be pickled.


def judge_mutants(file: Path, mutants: Sequence[Mutant]) -> list[Verdict]:
    """Judge a group of mutants of this assignment's solution. It is a worker's task."""
    assignment, verdicts = _load(file), []
    is_quick = every_wrong_answer_costs(assignment)
    with loaded(assignment.contract.solution_source, assignment, Options()) as harness:
        check = _QuickCheck(harness)
        for mutant in mutants:
            try:
                is_killed = is_quick and check.catches(mutant)
                if not is_killed:
                    result = graded({mutant.file: mutant.text}, assignment)
                    is_killed = result.score < result.max_score
                verdicts.append(Verdict("killed" if is_killed else "survived"))
            except Exception:
                verdicts.append(Verdict("fault", traceback.format_exc()))
    return verdicts


class _QuickCheck:
    """Looks for one wrong answer, with each mutant patched into the loaded solution."""

    def __init__(self, solution: Harness) -> None:
        self._solution, plan, across = solution, solution.tests.plan, solution.contract.across
        items = [item for item in plan.suites if item in solution.assignment.rubric]
        whole = [(Mode.PLAIN, [*plan.core, *plan.long])]
        whole += [(across[item].mode, plan.suites[item]) for item in items]
        self._suites = [*((mode, cases[::_SAMPLE]) for mode, cases in whole), *whole]
        self._killers: list[tuple[Mode, list[Case]]] = []
        self._short: dict[str, list[Case]] = {}

    def catches(self, mutant: Mutant) -> bool:
        if not mutant.change:
            return False
        file = mutant.file or self._solution.dialect.source.main
        change, nowhere = (file, (mutant.change,)), Function("", "", 0, 0)
        harness = self._solution.patched(Patch("", 0, "", "", nowhere, change))
        # Counting lines stops a hang at once, where the clock would cost the child its life.
        for op in mutant.operations[:_MOST_OPERATIONS]:
            for trial in harness.limited(_SUSPECT_LINES).trials(self._short_cases(op)):
                if trial.deviations and harness.limited(MANY_LINES).trial(trial.case).deviations:
                    return True
        # A case that killed its neighbour is the likeliest to kill this one.
        for mode, cases in (*self._killers, *self._suites):
            if killer := _first_miss(harness.adding(mode), cases):
                others = [other for other in self._killers if other != (mode, [killer])]
                self._killers = [(mode, [killer]), *others][:_MOST_KILLERS]
                return True
        return False

    def _short_cases(self, op: str) -> list[Case]:
        """Return some of its cases, in which the solution runs few lines."""
        if op not in self._short:
            cases = self._solution.tests.core_of(op, _CASES_AN_OPERATION)
            trials = self._solution.limited(_SHORT_LINES).trials(cases)
            self._short[op] = [trial.case for trial in trials if not trial.deviations]
        return self._short[op]


def _first_miss(harness: Harness, cases: list[Case]) -> Case | None:
    suite = Suite([Test(case) for case in cases])
    results = suite.results(harness, until=harness.contract.operations)
    failed = next(iter(results.failures.values()), results.leftover)
    return failed.case if failed else None


def graded(texts: dict[str, str], assignment: Assignment) -> AssignmentResult:
    """Return what a student gets for the solution with these files. "" is the main one."""
    solution = assignment.contract.solution_source
    files = solution.files | {file or solution.main: text for file, text in texts.items()}
    try:
        return judge(replace(solution, files=files), assignment, Options())
    except Unloadable as reason:
        return unloadable(reason, assignment, Options())


def every_wrong_answer_costs(assignment: Assignment) -> bool:
    """Whether each item that the judge could charge a wrong answer to is in the rubric.

    That is an operation which the plan calls or which one of those calls, `representation` for
    fields that cannot be read, or `sequences` for a fault that does not repeat.
    """
    contract = assignment.contract
    called = CallGraph(ast.parse(contract.solution), contract).reach(assignment.used, checks=True)
    items = {*called, REPRESENTATION, SEQUENCES}.intersection(contract.items)
    return assignment.rubric.keys() >= items
