"""Grading for a platform, and telling it the result. The grader is installed by now."""

import os
import sys
from fractions import Fraction
from math import gcd
from pathlib import Path
from typing import NamedTuple

from grader.api import grade_submission
from grader.assignment import load
from grader.assignment.layer import find
from grader.contract.assignment import Assignment
from grader.contract.options import Options, protections
from grader.course.platforms import hosts
from grader.course.platforms.launch import ASSIGNMENT_FILE, ROOT, UNDER
from grader.errors import GraderError, UsageError
from grader.judge.grading import prepare
from grader.report import html, outline, plain
from grader.report.destination import Destinations
from grader.result import Item, Result
from grader.sandbox.rights import insist_on_packages
from grader.submission import open_submission
from grader.system.files import write_whole
from grader.text import printable

_MOST_ANNOTATIONS = 10  # GitHub drops the rest without a word.
# The reporter's result travels in one environment variable, which holds 128 KiB.
_MOST_TESTS = 500
_MOST_CHARACTERS = 120_000


class Fault(NamedTuple):
    """Something to mend, named once. `file` is a path inside the submission, or ""."""

    title: str
    text: str
    file: str
    line: int


def action(workspace: Path) -> int:
    """Grade for action.yml. The reports go into the working folder, which is not the checkout."""
    name, path = hosts.action_input("assignment"), workspace / hosts.action_input("path")
    require = protections(hosts.action_input("require").replace(",", " ").split())
    options, fail_under = Options(_number("seed"), require=require), _number("fail-under") or 0
    # A committed link could point `path` at the reference solutions in the action's checkout.
    for part in (path, *path.parents):
        if workspace in part.parents and part.is_symlink():
            raise UsageError(f"{part.name} is a symbolic link. Commit the work itself there.")
    assignment = _assignment(name, workspace) if name else None
    result = grade_submission(open_submission(path), assignment, options)
    reports = Path.cwd() / "reports"
    files = {"json": "result.json", "junit": "junit.xml", "html": "report.html"}
    Destinations({kind: reports / file for kind, file in files.items()}).write(result)
    outputs: dict[str, object] = {
        "score": result.score,
        "max-score": result.max_score,
        "result": for_reporter(result),
        "reports": reports,
    }
    hosts.write_for_action(outputs, markdown(result))
    hosts.log(plain.result_text(result))
    annotate(result, workspace.resolve(), path.resolve(), fail_under)
    return UNDER if result.score < fail_under else 0


def classroom50(checkout: Path) -> None:
    result = grade_submission(open_submission(checkout), _assignment(), Options())
    tests = [
        {
            "test-name": name,
            "passed": i.status == "passed",
            "score": i.score,
            "max-score": i.max_score,
        }
        for name, i in _items(result).items()
    ]
    hosts.write_for_classroom50(checkout, tests, markdown(result), html.render(result))
    hosts.log(plain.result_text(result))


def gradescope(autograder: Path) -> None:
    result = grade_submission(open_submission(autograder / "submission"), _assignment(), Options())
    tests: list[dict[str, object]] = [
        {
            "name": name,
            "score": item.score,
            "max_score": item.max_score,
            "status": "passed" if item.status == "passed" else "failed",
            "output": plain.failure_text(item) or item.note,
            "output_format": "text",
            "visibility": "visible",
        }
        for name, item in _items(result).items()
    ]
    results = hosts.gradescope_results(result.score, plain.result_text(result), tests)
    write_whole(autograder / "results" / "results.json", results)


def _assignment(name: str = ASSIGNMENT_FILE, folder: Path = ROOT) -> Assignment:
    assignment = load(find(name, folder))
    insist_on_packages(assignment.imports, "Name its package in the action's `packages` input")
    return assignment


def _number(name: str) -> int | None:
    text = hosts.action_input(name)
    try:
        return int(text) if text else None
    except ValueError:
        raise UsageError(f"The input `{name}` must be a whole number, not {text!r}.") from None


def _title(result: Result) -> str:
    return ", ".join(graded.name for graded in result.assignments)


def _prefix(result: Result, assignment: str) -> str:
    return f"{assignment}: " if len(result.assignments) > 1 else ""


def _items(result: Result) -> dict[str, Item]:
    return {_prefix(result, a.name) + i.name: i for a in result.assignments for i in a.tested}


def faults(result: Result) -> list[Fault]:
    found = []
    for graded in result.assignments:
        shown = [
            (f"{loss.title} {loss.points}", plain.loss_text(loss), loss.failure)
            for loss in outline.losses(graded)
            if not loss.is_echo
        ]
        if error := graded.error:
            at = f"at {outline.place(error)}" if error.file else ""
            text = "\n".join(filter(None, [error.message, at, error.hint]))
            shown.append(("Nothing could be graded", text, error))
        for title, text, failure in shown:
            # A line of a notebook's cell is no line of its file.
            place = failure.file or graded.file, 0 if failure.cell else failure.line
            found.append(Fault(_prefix(result, graded.name) + title, text, *place))
    return found


def annotate(result: Result, workspace: Path, handed_in: Path, fail_under: int) -> None:
    """Annotate the score, then faults, then warnings. The score's says how many did not fit."""
    rest = [("error", fault) for fault in faults(result)]
    for graded in result.assignments:
        rest += [("warning", Fault(_title(result), text, "", 0)) for text in graded.warnings]
    shown, is_under = rest[: _MOST_ANNOTATIONS - 1], result.score < fail_under
    said = [f"The score is {result.score} of {result.max_score}.", *outline.still_to_mark(result)]
    if is_under:
        said.append(f"That is under {fail_under}, so the job fails.")
    if len(rest) > len(shown):
        said.append(f"The job's summary has {len(rest) - len(shown)} more to look at.")
    title = f"{_title(result)}: {result.score}/{result.max_score}"
    hosts.annotate("error" if is_under else "notice", " ".join(said), title=title)
    for level, (title, text, file, line) in shown:
        path = (handed_in if handed_in.is_dir() else handed_in.parent) / file
        # A file inside a zip has no path in the workspace.
        is_there = os.path.isfile(path) and workspace in path.parents
        file, line = (path.relative_to(workspace).as_posix(), line) if is_there else ("", 0)
        hosts.annotate(level, text, title=title, file=file, line=line)


def markdown(result: Result) -> str:
    """Write the result for a job's summary or the body of a release."""
    parts = [f"## {_code(_title(result))}: {result.score}/{result.max_score}"]
    parts += map(hosts.code_block, outline.still_to_mark(result))
    if warnings := [warning for graded in result.assignments for warning in graded.warnings]:
        parts += ["### Warnings", hosts.code_block("\n".join(warnings))]
    for fault in faults(result):
        parts += [f"### ❌ {_code(fault.title)}", hosts.code_block(fault.text)]
    table = ["| | Item | Points |", "|---|---|--:|"]
    for name, item in _items(result).items():
        mark, cell = "✅" if item.status == "passed" else "❌", _code(name).replace("|", "\\|")
        table.append(f"| {mark} | {cell} | {item.score}/{item.max_score} |")
    return "\n\n".join([*parts, "### Rubric", "\n".join(table)]) + "\n"


def _code(text: str) -> str:
    ticks = hosts.fence(text, 1)
    return f"{ticks} {printable(text)} {ticks}"


def for_reporter(result: Result) -> str:
    """Write the `result` that GitHub Classroom's autograding-grading-reporter reads.

    It records the sum of the tests' scores, but displays passed tests / all tests × the maximum.
    The two agree only if all tests weigh the same, so each item is cut into equal shares.
    It prints the tests raw into the log, so nothing that a student wrote goes in.
    """
    items, most = _items(result), result.max_score
    share = gcd(*(int(n) for item in items.values() for n in (item.score, item.max_score)))
    status = "pass" if result.score == most else "fail"
    if most <= share * _MOST_TESTS:
        tests = [
            hosts.reporter_test(f"{name} {upto}/{item.max_score}", upto <= item.score, share)
            for name, item in items.items()
            for upto in range(share, item.max_score + 1, share)
        ]
        if len(encoded := hosts.reporter_result(status, most, tests)) <= _MOST_CHARACTERS:
            return encoded
    # The rubric is too large to list. The sum is still exact, and the display as near as fits.
    passed, count = (
        Fraction(int(result.score), most).limit_denominator(_MOST_TESTS).as_integer_ratio()
    )
    tests = [hosts.reporter_test(f"share {n + 1}", n < passed, 0) for n in range(count)]
    tests[0]["score"] = result.score
    return hosts.reporter_result(status, most, tests)


def main(task: str, folder: Path) -> int | None:
    if task == "prepare":
        prepare(_assignment(), Options())  # So that each grading finds the tests cached.
        return 0
    return {"action": action, "classroom50": classroom50, "gradescope": gradescope}[task](folder)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1], Path(sys.argv[2])))
    except (UsageError, GraderError) as reason:
        sys.exit(str(reason))
