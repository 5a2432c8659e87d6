"""What several commands share: arguments, options that default to None or False, and printing."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import typer

from grader.contract.specification import PROTECTIONS
from grader.report.terminal import say

AssignmentArgument = Annotated[
    str, typer.Argument(metavar="ASSIGNMENT", help="A name from `grade list`, or your own file.")
]
FolderArgument = Annotated[
    Path, typer.Argument(metavar="DIR", help="Where to write. It is made if it is not there.")
]
JobsOption = Annotated[
    int | None,
    typer.Option(metavar="N", min=1, help="How many are graded at once. By default, one per core."),
]
AssignmentOption = Annotated[
    str | None,
    typer.Option(
        metavar="NAME|PATH",
        help="A built-in assignment, or your own folder or YAML file. "
        "Without it, every built-in one whose module is there.",
    ),
]
SeedOption = Annotated[
    int | None, typer.Option(metavar="N", help="Draw the random sequences from this seed.")
]
OnlyOption = Annotated[
    list[str] | None, typer.Option(metavar="ITEM", help="Grade this rubric item alone. Repeatable.")
]
ThoroughOption = Annotated[
    bool, typer.Option("--thorough", help="Also try the graphs of four vertices. Slower.")
]
ShowHiddenOption = Annotated[
    bool, typer.Option("--show-hidden", help="Show the steps of hidden traces.")
]
RequireOption = Annotated[
    list[str] | None,
    typer.Option(
        metavar="PROTECTION",
        help=f"Refuse to grade without it: {', '.join(PROTECTIONS)}, or all. Repeatable.",
    ),
]


def say_written(folder: Path, names: Iterable[str]) -> None:
    for name in names:
        say(f"wrote {folder / name}")
