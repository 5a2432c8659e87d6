"""`grade init`: draft an assignment file from a solution."""

from pathlib import Path
from typing import Annotated

import typer

from grader.cli.options import FolderArgument, say_written
from grader.course.draft.run import initialise
from grader.course.draft.writing import FILE_NAME
from grader.languages.registry import language_of
from grader.text import listing, plural, printable


def command(
    solution: Annotated[
        list[Path],
        typer.Argument(metavar="SOLUTION...", help="Your own solution: its files, or a folder."),
    ],
    folder: FolderArgument,
    class_name: Annotated[
        str,
        typer.Option("--class", metavar="NAME", help="The graph's class, if there are several."),
    ] = "",
) -> None:
    """Draft an assignment file by reading and running your solution. No file is overwritten."""
    draft, written = initialise(solution, folder, class_name)
    for warning in draft.warnings:
        typer.echo(f"warning: {warning}", err=True)
    say_written(folder, written)
    for operation in draft.operations:
        if operation.left_out:
            typer.echo(printable(f"left out {operation.name}: {operation.left_out}", 200))
    graded = plural(sum(op.file not in draft.given for op in draft.graded), "operation")
    language = language_of(draft.modules[0])
    audit = f", then run `grade audit {typer.format_filename(folder)}`."
    typer.echo(
        f"The draft grades {graded} of {draft.class_name or listing(draft.modules)}, and gives the "
        f"solution full marks.\nNext: read the REVIEW comments in {FILE_NAME}"
        + (audit if language and language.has_mutants else ".")
    )
