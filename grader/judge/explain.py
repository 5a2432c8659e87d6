"""Stage 4, explain: show each bug on the code as handed in, and name its line on evidence."""

from collections.abc import Iterator
from dataclasses import replace

from grader.contract.dialect import Dialect
from grader.contract.repair import Patch
from grader.feedback import notes, unobserved
from grader.judge.charge import Charge, Charged
from grader.judge.counterexample import Bug, Counterexample, without_bugs
from grader.judge.harness import Fixes, Harness
from grader.judge.isolate import Shrinker, isolate
from grader.judge.observe import observe
from grader.judge.testing import Failed, Test
from grader.plan.reducing import plain_start
from grader.result import Certainty, Failure
from grader.text import clean


def explain(
    harness: Harness, charge: Charge, charged: Charged, every: list[Charge], show_hidden: bool
) -> Failure:
    """Return the failure that a report shows. `every` has the charges of all suites."""
    bug, dialect = charge.bug, harness.dialect
    if error := bug.syntax:
        failure = Failure(clean(error.message), hint=clean(error.hint))
        _point_at(failure, dialect, error.file, error.line, "certain")
        failure.source = clean(error.source.strip(" "))
    elif not bug.example:
        return unobserved.cannot_be_called(bug.op, dialect)
    else:
        example, behind = _for_show(charge, bug.example, charged)
        if example.trace and example.trace.hidden and not show_hidden:
            return Failure(clean(f"the hidden trace {example.trace.name!r} fails"))
        failure = describe(example)
        _name_the_line(failure, _telling_patch(bug, example, charged), example, show_hidden)
        if failure.script and (other := _script_of_first(behind, charged)):
            failure.script = dialect.followed_by(failure.script, other)
        # A file with a syntax error cannot even be imported.
        first = [each.item for each in every if each.bug.syntax]
        first += [_payer(other, every) for other in behind]
        failure.behind = list(dict.fromkeys(first))
        if first:
            failure.message = notes.once_fixed(failure, charge.item, dialect)
    if charge.helper:
        failure.helper = clean(charge.helper.name)
        failure.touches = [clean(dialect.spelt(op)) for op in charge.touches]
    return failure


def describe(example: Counterexample) -> Failure:
    harness = example.harness
    if observation := observe(example):
        failure = harness.contract.describe(observation, harness.dialect)
        failure.hint = (example.trace and example.trace.hint) or failure.hint
        return failure
    if not example.repeats:
        return unobserved.does_not_repeat(example.calls, harness.dialect)
    return unobserved.fails_in_set_up(example.calls, example.accident, harness.dialect)


def _script_of_first(behind: list[Bug], charged: Charged) -> str:
    """Return the script of a bug that shows as handed in: one of these, or one before them."""
    waiting = list(behind)
    for bug in waiting:
        charge = next((each for each in charged.charges if each.bug is bug), None)
        if charge and bug.example:
            example, others = _for_show(charge, bug.example, charged)
            if not others and not (example.trace and example.trace.hidden):
                return describe(example).script
            waiting += [other for other in others if other not in waiting]
    return ""


def _for_show(
    charge: Charge, example: Counterexample, charged: Charged
) -> tuple[Counterexample, list[Bug]]:
    """Return a program that shows this bug, and the bugs that must be fixed before it does.

    The program is run with those out of the way, and no others.
    """
    if not example.repeats:
        return example, []
    patch, others = charge.bug.patch, charged.fixes_but([charge])
    alone = without_bugs(example.harness, others)
    if alone.remedies != example.harness.remedies and example.is_same_on(alone):
        example = replace(example, harness=alone)
    elif any(each not in alone.fixes.patches for each in example.harness.fixes.patches):
        # It was seen with a patch that has since been dropped, and so is no bug to be behind.
        found = (isolate(alone, failed) for failed in _failures_like(example, alone, charged))
        example = next(filter(None, found), example)
    example = _shortened(example)
    if patch and not charge.helper:
        example = example.blaming(charge.item)
    handed_in = replace(example.harness, fixes=Fixes())
    if example.harness.remedies == handed_in.remedies:
        return example, []
    for variant in _variants(example, charged):
        if variant.is_same_on(handed_in):
            return replace(variant, harness=replace(variant.harness, fixes=Fixes())), []
    fixes = example.harness.fixes
    needed = [b for b in others if b.patch in fixes.patches or b.op in example.harness.stand_ins]
    for other in needed[:] if not example.accident.deadly else ():
        fewer = [bug for bug in needed if bug is not other]
        if fewer and example.is_same_on(harness := without_bugs(handed_in, fewer)):
            needed, example = fewer, replace(example, harness=harness)
    return example, needed


def _failures_like(example: Counterexample, harness: Harness, charged: Charged) -> Iterator[Failed]:
    """Yield its own test, and then the suite's failures: a dropped patch may have caused it."""
    yield Failed(Test(example.case, trace=example.trace), example.case, [example.deviation])
    failures = charged.repaired.suite.results(harness).failures
    for op in sorted(failures, key=lambda op: op != example.last_op):
        yield failures[op]


def _shortened(example: Counterexample) -> Counterexample:
    """Shrink with an oracle that had no say in the grade, where there is one."""
    harness = example.harness
    if harness.tests.grading_oracle or not harness.tests.oracle:
        return example
    others = harness.contract.operations.keys() - {example.last_op}
    shrinker = Shrinker(harness, harness.tests.oracle, others if example.case.step_count else ())
    return shrinker.shortest(example).blaming(example.op)


def _variants(example: Counterexample, charged: Charged) -> Iterator[Counterexample]:
    """Yield programs that show the same bug, and may keep clear of the others."""
    yield example
    harness, calls = example.harness, example.calls
    if example.blamed and (oracle := harness.tests.oracle):
        shrinker = Shrinker(harness, oracle, ())
        plain = plain_start(oracle, calls, example.blamed)
        if oracle.legal(plain) == plain and (variant := shrinker.reproduced(example, plain)):
            yield replace(variant, blamed=example.blamed + len(plain) - len(calls))
    failed = charged.repaired.before.failures.get(example.last_op)
    may_differ = not (failed and failed.test.trace) and not harness.ordinary
    variant = isolate(harness.limited(0), failed) if failed and may_differ else None
    if variant and variant.op == example.op:
        yield _shortened(variant)


def _payer(bug: Bug, every: list[Charge]) -> str:
    paying = (each.item for each in every if (each.bug.op, each.bug.patch) == (bug.op, bug.patch))
    return next(paying, bug.op)


def _telling_patch(bug: Bug, shown: Counterexample, charged: Charged) -> Patch | None:
    """Return its patch, if that is evidence. Several fit the tests more easily than one."""
    own = [each for each in charged.charges if each.bug.op == bug.op]
    if not bug.patch or bug.op in charged.blocked:
        return None  # A blocked operation was never seen to pass with it.
    if len(own) < 2:
        return bug.patch
    if shown.accident.error and shown.accident.line != bug.patch.line:
        return None  # The traceback says more.
    unpatched = without_bugs(shown.harness, charged.fixes_but(own))
    for patch, example in ((each.bug.patch, each.bug.example) for each in own):
        is_unhidden = example and example.is_same_on(unpatched)
        if is_unhidden and patch and example and example.rerun(unpatched.patched(patch).fixes):
            return None  # It takes two edits to cure one failure, so neither is at its cause.
    return bug.patch


def _name_the_line(
    failure: Failure, patch: Patch | None, example: Counterexample, show_edit: bool
) -> None:
    """Name a line that an experiment, a patch or a traceback points at, or else only the file."""
    dialect, accident = example.harness.dialect, example.accident
    if patch and show_edit:
        sides = (("-", patch.old), ("+", patch.new))
        failure.edit = [clean(f"{s} {n.strip()}") for s, text in sides for n in text.splitlines()]
    place = (accident.file, accident.line if accident.kind not in ("thread", "slow") else 0)
    match example.deviation.actual:
        case {"memory": [[_, _, str(file), int(line)], *_]}:
            place = (file, line)
    how: Certainty = "certain" if accident.kind == "uncompiled" else "stopped"
    if failure.line:
        _point_at(failure, dialect, failure.file, failure.line, failure.certainty)
    elif patch:
        _point_at(
            failure, dialect, patch.file, patch.line, "missing" if patch.missing else "mended"
        )
        failure.before = patch.missing
    elif not (example.op == example.last_op and _point_at(failure, dialect, *place, how)):
        file = dialect.outline.operations[example.op].file
        failure.file = clean(file if file in dialect.source.files else dialect.source.main)


def _point_at(failure: Failure, dialect: Dialect, file: str, line: int, how: Certainty) -> bool:
    """Return whether there is such a line: the place comes from the child, and is not trusted."""
    lines = dialect.source.files[file].split("\n") if file in dialect.source.files else []
    if not 0 < line <= len(lines):
        return False
    failure.file, failure.line, failure.certainty = clean(file), line, how
    failure.source = clean(lines[line - 1].strip(), 200)
    return True
