"""`grade init`: draft an assignment file from a solution."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from grader.course.draft.run import initialise
from grader.course.draft.writing import FILE_NAME
from grader.text import plural, printable


def command(
    solution: Annotated[
        Path, typer.Argument(metavar="SOLUTION.py", help="Your own solution, with its graph class.")
    ],
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="Where to write. It is made if it is not there.")
    ],
    class_name: Annotated[
        str, typer.Option("--class", metavar="NAME", help="The class, if the file has several.")
    ] = "",
) -> None:
    """Draft an assignment file by reading and running your solution. No file is overwritten."""
    draft, written, missing_imports = initialise(solution, folder, class_name)
    for name in missing_imports:
        typer.echo(
            f"warning: {name} is imported, but is neither installed nor beside the solution. "
            "Calls that need it are not graded.",
            err=True,
        )
    if draft.overlooks_edges:
        typer.echo(
            "warning: no graded query or field shows the edges, so code that loses them earns "
            "full marks. Add a method that lists a vertex's neighbours, and draft again.",
            err=True,
        )
    for name in written:
        typer.echo(f"wrote {typer.format_filename(folder / name)}")
    for operation in draft.operations:
        if operation.left_out:
            typer.echo(printable(f"left out {operation.name}: {operation.left_out}", 200))
    graded = plural(len(draft.graded), "operation")
    typer.echo(
        f"The draft grades {graded} of {draft.class_name}, and gives the solution full marks.\n"
        f"Next: read the REVIEW comments in {FILE_NAME}, then run "
        f"`grade audit {typer.format_filename(folder)}`."
    )
