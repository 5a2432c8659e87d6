"""One submission against one assignment, from its source to its result."""

from __future__ import annotations

from grader.assignment.spec import Assignment
from grader.child_settings import child_settings
from grader.errors import Unloadable
from grader.judge.bench import Bench
from grader.judge.examination import Examination
from grader.judge.explain import clean
from grader.judge.options import Options
from grader.judge.probe import unreadable
from grader.judge.scoring import Scoring
from grader.language import dialect_for
from grader.plan import plan_for
from grader.plan.case import Plan
from grader.result import AssignmentResult, Failure, Item
from grader.sandbox.rights import insist_on_packages
from grader.sandbox.runner import Runner
from grader.submission.source import Source


def prepare(assignment: Assignment, options: Options, blind: bool = False) -> Plan:
    return plan_for(assignment, _seed(assignment, options), options.thorough, blind)


def judge(source: Source, assignment: Assignment, options: Options) -> AssignmentResult:
    """Raises Unloadable if there is nothing to call."""
    insist_on_packages(n for n in assignment.imports if any(n in t for t in source.files.values()))
    dialect_class = dialect_for(source.language)
    settings = child_settings(assignment, source)
    settings |= dialect_class.settings(source, assignment, options.require)
    # The child starts first, and loads the submission while the plan is read.
    with Runner(settings, assignment, options.require) as runner:
        plan = prepare(assignment, options)
        runner.allow(plan.steps)
        runner.load()
        outline = runner.outline
        bench = Bench(runner, assignment)
        flawed = {op for op, bound in outline.operations.items() if bound.flaw}
        if reason := unreadable(bench, plan, flawed):
            bench, plan = Bench(runner, assignment, blind=True), prepare(assignment, options, True)
        examination = Examination(bench, plan, unreadable=reason)
        examination.run()
        dialect = dialect_class(source, assignment, outline, settings)
        scoring = Scoring(examination, dialect, options.show_hidden)
        items = scoring.items(_reported(assignment, options))
    skipped = [f"{file}:{line} {why}, and was left out" for file, line, why in outline.skipped[:1]]
    result = _result(assignment, options, items)
    result.warnings = [clean(text) for text in (*source.warnings, *skipped, *outline.warnings[:9])]
    result.language, result.file = source.language, clean(source.main)
    result.checked_steps = examination.checked_steps
    if result.checked_steps:
        partly = result.checked_steps < plan.steps
        result.coverage = plan.coverage + ["less what needs a broken or missing operation"] * partly
    result.protections = runner.protections
    return result


def unloadable(reason: Unloadable, assignment: Assignment, options: Options) -> AssignmentResult:
    error = Failure(
        clean(str(reason), 1000),
        hint=clean(reason.hint, 1000),
        file=clean(reason.file),
        line=reason.line,
    )
    names = _reported(assignment, options)
    items = [Item(name, "missing", 0, assignment.rubric[name].points, error) for name in names]
    result = _result(assignment, options, items)
    result.error = error
    return result


def _seed(assignment: Assignment, options: Options) -> int:
    return assignment.seed if options.seed is None else options.seed


def _reported(assignment: Assignment, options: Options) -> list[str]:
    return [name for name in assignment.rubric if not options.only or name in options.only]


def _result(assignment: Assignment, options: Options, items: list[Item]) -> AssignmentResult:
    score, most = sum(item.score for item in items), sum(item.max_score for item in items)
    seed = _seed(assignment, options)
    return AssignmentResult(
        assignment.name, seed, score, most, [], items, assignment.representation
    )
