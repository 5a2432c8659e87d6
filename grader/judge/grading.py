"""One submission against one assignment, from its source to its result."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace

from grader.contract.assignment import Assignment
from grader.contract.case import Mode, Plan
from grader.contract.options import Options
from grader.contract.repair import BadSyntax
from grader.contract.source import Source
from grader.errors import Unloadable
from grader.judge.charge import Charged, charge
from grader.judge.counterexample import Bug, without_bugs
from grader.judge.fields import is_stored_otherwise, unreadable
from grader.judge.harness import Harness
from grader.judge.isolate import unrepeatable
from grader.judge.repair import Repaired, repair
from grader.judge.score import Scoring
from grader.judge.suites import item_suites, main_suite
from grader.judge.testing import SHARED_STATE, Suite
from grader.plan import plan_for
from grader.plan.tests import Tests
from grader.result import AssignmentResult, Failure, Item
from grader.sandbox.messages import NO_REMEDIES, Request, settings_for
from grader.sandbox.prefetch import Prefetcher, has_spare_core
from grader.sandbox.rights import insist_on_packages
from grader.sandbox.runner import ChildMeter, Run, Runner
from grader.text import clean

MAX_WARNINGS = 9  # Of each sort.


def judge(
    source: Source, assignment: Assignment, options: Options, two_children: bool = False
) -> AssignmentResult:
    """Grade the source. Raise Unloadable if there is nothing to call."""
    dialect, errors = assignment.contract.dialect(source.language), list[BadSyntax]()
    while True:
        try:
            return _judge(source, assignment, options, two_children, errors)
        except Unloadable as reason:
            salvaged, more = dialect.salvage(source, assignment, reason.file)
            if salvaged.files == source.files:
                raise
            source, errors = salvaged, errors + more


def prepare(assignment: Assignment, options: Options, blind: bool = False) -> Plan:
    blind = blind or not assignment.contract.records
    return plan_for(assignment, _seed(assignment, options), options.thorough, blind)


@contextmanager
def loaded(
    source: Source, assignment: Assignment, options: Options, two_children: bool = False
) -> Iterator[Harness]:
    """Load the source in a child. Raise Unloadable if there is nothing to call."""
    insist_on_packages(n for n in assignment.imports if any(n in t for t in source.files.values()))
    dialect = assignment.contract.dialect(source.language)
    extra = dialect.prepare(source, assignment, options.require)
    settings = settings_for(assignment, source, dialect.subject, extra)
    with ExitStack() as stack:
        # The children start first, and load the submission while the plan is read.
        runner = stack.enter_context(Runner(settings, assignment, options.require))
        prefetcher = None
        if two_children and has_spare_core():
            prefetcher = stack.enter_context(closing(Prefetcher(runner)))
        tests = Tests(assignment, prepare(assignment, options), not assignment.contract.records)
        runner.allow(tests.plan.steps)
        runner.load()
        spoken = dialect(source, assignment, runner.outline, extra)
        yield Harness(runner, spoken, tests, prefetcher=prefetcher)


def _judge(
    source: Source,
    assignment: Assignment,
    options: Options,
    two_children: bool,
    errors: Sequence[BadSyntax] = (),
) -> AssignmentResult:
    with loaded(source, assignment, options, two_children) as harness:
        example = None if harness.tests.blind else unreadable(harness)
        if example:
            blind = Tests(assignment, prepare(assignment, options, blind=True), True)
            if is_stored_otherwise(example, blind):
                harness = replace(harness, tests=blind)
        operations, *others = _test_and_repair(harness)
        main = charge(harness, operations, errors)
        by_item = {repaired.suite.item: charge(harness, repaired) for repaired in others}
        example = example if harness.tests.blind else None
        scoring = Scoring(harness, main, by_item, example, options.show_hidden)
        result = _result(assignment, options, scoring.items(_reported(assignment, options)))
    result.warnings = [clean(text) for text in _warnings(harness, main, errors)]
    result.language, result.file = source.language, clean(source.main)
    result.protections = harness.runner.protections
    result.checked_steps = sum(each.after.checked_steps for each in (operations, *others))
    if result.checked_steps:
        result.coverage = list(harness.tests.plan.coverage)
        if any(not bug.patch for bug in main.fixes):
            result.coverage.append("less what needs a broken or missing operation")
    return result


def _test_and_repair(harness: Harness) -> list[Repaired]:
    """Run both stages on each suite, that of the operations first."""
    suites, contract = [main_suite(harness), *item_suites(harness)], harness.contract
    bound, used = harness.runner.outline.operations, harness.assignment.used
    uncallable = tuple(Bug(op) for op in bound if bound[op].flaw and op in used)
    if harness.prefetcher and not uncallable:
        _prefetch(harness, harness.prefetcher, suites)
    handed_in = suites[0].results(without_bugs(harness, uncallable))
    main = repair(harness, suites[0], uncallable, handed_in)
    main = replace(main, known=(), bugs=(*uncallable, *main.bugs))
    done: dict[str, Repaired] = {}
    for suite in suites[1:]:
        across = contract.across.get(suite.item)
        earlier = done.get(across.after) if across else None
        known = [*main.bugs, *(bug for bug in (earlier.bugs if earlier else ()) if bug.patch)]
        restoring = harness.adding(Mode.RESTORE) if main.bugs else harness
        found = repair(harness, suite, known, suite.results(without_bugs(restoring, known)))
        special = tuple(bug for bug in found.bugs if _is_special(harness, suite.item, bug))
        main = replace(main, bugs=(*main.bugs, *(bug for bug in found.bugs if bug not in special)))
        done[suite.item] = replace(found, bugs=special)
    # What one test leaves for the next is shown only if no program shows the same bug by itself.
    for failed in filter(None, (each.before.leftover for each in (main, *done.values()))):
        example = unrepeatable(harness, failed)
        if all(bug.op not in (SHARED_STATE, example.op) for bug in main.bugs):
            main = replace(main, bugs=(*main.bugs, Bug(SHARED_STATE, example)))
    return [main, *done.values()]


def _is_special(harness: Harness, item: str, bug: Bug) -> bool:
    """Say whether it shows only with what is special to the item. If not, its operation pays."""
    if item not in harness.tests.plan.suites:
        return True
    return bool(bug.op and bug.example and harness.contract.belongs_to(item, bug.example.calls))


def _prefetch(harness: Harness, prefetcher: Prefetcher, suites: Sequence[Suite]) -> None:
    """Have the second child measure the costs, and then answer the suites from their end."""
    assignment, contract = harness.assignment, harness.contract
    items = [across for name, across in contract.across.items() if name in assignment.rubric]
    costed = [op for op in assignment.graded if any(a.measured and op in a.only for a in items)]

    def measure(run: Run) -> None:
        contract.measure(ChildMeter(run, NO_REMEDIES), harness.dialect, costed, ())

    def work() -> Iterator[tuple[Request, int]]:
        for suite in reversed(suites):
            cases = [test.case for test in reversed(suite.tests)]
            requests = harness.adding(suite.mode).requests(cases)
            yield from zip(requests, (len(case.answer) for case in cases), strict=True)

    prefetcher.start(measure, work())


def _warnings(harness: Harness, main: Charged, errors: Sequence[BadSyntax]) -> list[str]:
    outline, charged = harness.dialect.outline, [each.bug.syntax for each in main.charges]
    others = [
        f"{e.file}:{e.line} {e.message}; no test needs it" for e in errors if e not in charged
    ]
    return [
        *harness.dialect.source.warnings,
        *(f"{file}:{line} {why}, and was left out" for file, line, why in outline.skipped[:1]),
        *others[:MAX_WARNINGS],
        *outline.warnings[:MAX_WARNINGS],
    ]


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
