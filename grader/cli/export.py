"""`grade export`: write what a course platform needs."""

import re
from pathlib import Path
from typing import Annotated

import typer

from grader.assignment import load
from grader.cli.options import AssignmentArgument, say_written
from grader.contract.assignment import Assignment
from grader.course.platforms import export
from grader.course.starter import starter_texts
from grader.errors import UsageError, suggest
from grader.languages.registry import LANGUAGES
from grader.report.terminal import say
from grader.system.files import write_new
from grader.text import plural

PLATFORMS = ("github", "classroom50", "gradescope")
_ACTION = re.compile(r"\w[\w-]*(/[\w.-]+)+@[\w./+-]+", re.ASCII)


def command(
    platform: Annotated[str, typer.Argument(metavar="PLATFORM", help=", ".join(PLATFORMS))],
    assignment: AssignmentArgument,
    out: Annotated[
        Path,
        typer.Argument(metavar="OUT", help="The folder to write, or for gradescope the zip file."),
    ],
    language: Annotated[
        str,
        typer.Option(
            metavar="|".join(LANGUAGES),
            help="The language of the github starter. Every export grades each.",
        ),
    ] = "",
    action: Annotated[
        str | None,
        typer.Option(
            metavar="OWNER/REPO@REF",
            help="For github: the repository that holds this grader. "
            "By default, the one that it was installed from.",
        ),
    ] = None,
    reporter: Annotated[
        bool,
        typer.Option(
            "--reporter",
            help="For github: also run GitHub Classroom's reporter, "
            "which fails the job below full marks.",
        ),
    ] = False,
) -> None:
    """Write a GitHub template, a Classroom 50 folder or a Gradescope zip. Nothing is replaced."""
    platform, language = platform.lower(), language.lower()
    if platform not in PLATFORMS:
        raise UsageError(f"There is no export for {platform!r}. {suggest(platform, PLATFORMS)}")
    if action is not None and platform != "github":
        raise UsageError(f"--action is for the github export. A {platform} one carries the grader.")
    if reporter and platform != "github":
        raise UsageError(f"--reporter is for the github export, not the {platform} one.")
    if action is not None and not _ACTION.fullmatch(action):
        raise UsageError(f"--action {action!r} must read OWNER/REPO@REF, such as uni/grader@v1.")
    chosen = load(assignment)
    if platform == "github":
        action = action or export.github_origin() or export.PLACEHOLDER
        _github(chosen, out, language, action, reporter)
        return
    # Refuses a language in which this assignment cannot be handed in.
    starter_texts(chosen, language)
    (_classroom50 if platform == "classroom50" else _gradescope)(chosen, out)


def _github(assignment: Assignment, out: Path, language: str, action: str, reporter: bool) -> None:
    files = export.github_template(assignment, language, action, reporter)
    write_new(out, files)
    say_written(out, files)
    say("Push the folder to GitHub as a template repository.")
    if action == export.PLACEHOLDER:
        _warn(
            "the workflow cannot run yet. Push a copy of this grader to GitHub, and name it in "
            f"place of {action} in {out / export.WORKFLOW}, or export with --action OWNER/REPO@REF."
        )
    if (hidden := _hidden(assignment)) and not export.built_in_name(assignment):
        _warn(
            f"the workflow grades without your {hidden}, since students can read the template. "
            "docs/class.md shows how to keep an assignment outside their repositories."
        )


def _classroom50(assignment: Assignment, out: Path) -> None:
    write_new(out, export.classroom50_folder(assignment))
    say(f"wrote {out / 'autograder.py'}, with the grader and the assignment beside it")
    say("Commit the folder to your classroom50 repository as CLASSROOM/autograders/ASSIGNMENT.")
    answers = "every test's answer" if assignment.contract.recordable else "the reference solutions"
    secrets = " and your ".join(filter(None, [answers, _hidden(assignment)]))
    _warn(f"Classroom 50 publishes this folder: anyone with its address can read {secrets}.")


def _gradescope(assignment: Assignment, out: Path) -> None:
    archive = out if out.suffix.lower() == ".zip" else out / "autograder.zip"
    write_new(archive.parent, {archive.name: export.gradescope_zip(assignment)})
    say(f"wrote {archive}")
    say(f"Upload it to a Gradescope programming assignment of {assignment.max_score} points.")
    for name, item in assignment.by_hand.items():
        say(f"Enable manual grading there, with a question of {item.points} points for {name}.")


def _hidden(assignment: Assignment) -> str:
    count = sum(trace.hidden for trace in assignment.traces)
    return plural(count, "hidden trace") if count else ""


def _warn(text: str) -> None:
    say(f"Warning: {text}", stderr=True)
