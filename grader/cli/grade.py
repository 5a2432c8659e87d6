"""`grade PATH`: grade one submission and report on it."""

import os
from pathlib import Path
from typing import Annotated

import typer

from grader.assignment.layer import STARTER_COPY
from grader.cli.options import (
    AssignmentOption,
    OnlyOption,
    RequireOption,
    SeedOption,
    ShowHiddenOption,
    ThoroughOption,
)
from grader.contract.options import Options, protections
from grader.errors import UsageError
from grader.report import terminal
from grader.report.destination import Destinations
from grader.text import printable


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"graph-grader {version('graph-grader')}")
        raise typer.Exit


def _mention_a_starters_copy(path: Path) -> None:
    """It is not used unasked, since the student can edit it."""
    copy = (path if os.path.isdir(path) else path.parent) / STARTER_COPY
    if os.path.isfile(copy):
        advice = f"trying the built-in assignments. For the course's, add --assignment {copy}"
        typer.echo(f"grade: {printable(advice)}", err=True)


def command(
    path: Annotated[
        Path, typer.Argument(metavar="PATH", help="The submission: a folder, a file or a zip.")
    ],
    assignment: AssignmentOption = None,
    junit: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write a JUnit XML report.")
    ] = None,
    json: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the whole result as JSON.")
    ] = None,
    html: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write a page that draws each fault.")
    ] = None,
    watch: Annotated[
        bool, typer.Option("--watch", help="Grade again on each save, until Ctrl-C.")
    ] = False,
    seed: SeedOption = None,
    only: OnlyOption = None,
    thorough: ThoroughOption = False,
    show_hidden: ShowHiddenOption = False,
    fail_under: Annotated[
        int | None,
        typer.Option(metavar="POINTS", min=0, help="Exit with 1 if the score is lower."),
    ] = None,
    require: RequireOption = None,
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Grade a graph assignment, and show the shortest sequence of calls behind each fault.

    \b
    More commands, each with its own --help:
      grade batch     grade a whole class
      grade starter   write the files that a student starts from
      grade init      draft an assignment from your solution
      grade audit     check that an assignment is sound
      grade export    write what a course platform needs
      grade list      list the built-in assignments

    \b
    Exit status: 0 graded, whatever the score; 1 under --fail-under;
    2 a wrong call or nothing to grade; 3 a fault of the grader.
    """
    options = Options(seed, tuple(only or ()), thorough, show_hidden, protections(require))
    destinations = Destinations({"json": json, "junit": junit, "html": html})
    destinations.check(submission=path)
    if assignment is None:
        _mention_a_starters_copy(path)

    if watch:
        if destinations.use_stdout or fail_under is not None:
            raise UsageError("--watch takes neither --fail-under nor a report on standard output.")
        from grader.cli import watch as watching

        watching.watch(path, assignment, options, destinations)
        return

    from grader.api import grade

    result = grade(path, assignment, **vars(options))
    try:
        destinations.write(result)
    finally:
        # The files come first, since a pager may hold up the terminal for ever.
        terminal.show(result, stderr=destinations.use_stdout)
    if fail_under is not None and result.score < fail_under:
        typer.echo(f"grade: {result.score} is under --fail-under {fail_under}", err=True)
        raise typer.Exit(1)
