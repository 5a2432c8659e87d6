"""`grade starter`: write what a student is handed."""

from typing import Annotated

import typer

from grader.assignment import load
from grader.cli.options import AssignmentArgument, FolderArgument, say_written
from grader.course.starter import starter_files, untold_demands
from grader.languages.registry import LANGUAGES
from grader.system.files import write_new


def command(
    assignment: AssignmentArgument,
    folder: FolderArgument,
    language: Annotated[
        str,
        typer.Option(
            metavar="|".join(LANGUAGES),
            help="The multilist may be in C. By default, that of the module.",
        ),
    ] = "",
) -> None:
    """Write a student's stubs, handout and test file. No file is overwritten."""
    loaded = load(assignment)
    files = starter_files(loaded, language.lower())
    write_new(folder, files)
    say_written(folder, files)
    for demand in untold_demands(loaded):
        typer.echo(
            f"warning: only hidden traces ask students to {demand}, so the starter does not "
            "say it. Add a visible trace that does, or tell them yourself.",
            err=True,
        )
