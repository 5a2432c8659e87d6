"""`grade batch`: grade a whole class."""

import re
from pathlib import Path
from typing import Annotated

import typer

from grader.cli.options import (
    AssignmentOption,
    JobsOption,
    OnlyOption,
    RequireOption,
    SeedOption,
    ShowHiddenOption,
    ThoroughOption,
)
from grader.contract.options import Options, protections
from grader.errors import UsageError
from grader.system.cores import cores
from grader.text import plural


def command(
    path: Annotated[
        Path,
        typer.Argument(
            metavar="DIR|ZIP",
            help="A folder with one entry per student, or a Canvas or Moodle download.",
        ),
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the reports go.")],
    assignment: AssignmentOption = None,
    jobs: JobsOption = None,
    gradebook: Annotated[
        Path | None,
        typer.Option(metavar="CSV", help="Fill in a copy of this Canvas or Moodle export."),
    ] = None,
    column: Annotated[
        str | None, typer.Option(metavar="NAME", help="The gradebook's column to fill in.")
    ] = None,
    adjustments: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Your marks and changes: YAML or CSV. Repeat for more."),
    ] = None,
    late: Annotated[
        Path | None,
        typer.Option(metavar="YAML", help="The deadline, the penalty and any extensions."),
    ] = None,
    groups: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Who is in which group: YAML or CSV.")
    ] = None,
    shard: Annotated[
        str | None, typer.Option(metavar="K/N", help="Grade only part K of N, counted from 1.")
    ] = None,
    seed: SeedOption = None,
    only: OnlyOption = None,
    thorough: ThoroughOption = False,
    show_hidden: ShowHiddenOption = False,
    require: RequireOption = None,
) -> None:
    """Grade a class: reports for each student, grades.csv and a class page.

    A second run grades only what is unfinished or has changed, and says whose score moved.
    It remembers --adjustments, --late and --groups until they are given as `none`.
    """
    from grader.course.batch.run import Batch

    given = {"gradebook": gradebook, "groups": groups, "late": late}
    files = [(option, file) for option, file in given.items() if file]
    files += [("adjustments", file) for file in adjustments or ()]
    options = Options(seed, tuple(only or ()), thorough, show_hidden, protections(require))
    part = None if shard is None else _shard(shard)
    faults = Batch(path, out, assignment, options, jobs or cores(), part, files, column).run()
    if faults:
        failure = f"the grader failed on {plural(faults, 'student')}"
        typer.echo(f"grade: {failure}. Mend the cause listed above, and run again.", err=True)
        raise typer.Exit(3)


def _shard(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"(\d{1,9})/(\d{1,9})", text)
    if not found or not 1 <= int(found[1]) <= int(found[2]):
        raise UsageError(f"--shard {text}: give K/N with K from 1 to N, such as 2/4.")
    return int(found[1]), int(found[2])
