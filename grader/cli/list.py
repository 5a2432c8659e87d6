"""`grade list`"""

from rich.columns import Columns
from rich.console import Console
from rich.padding import Padding
from rich.text import Text

from grader.assignment import builtin_names, load
from grader.text import plural


def command() -> None:
    """Show the built-in assignments, each with its module, points and rubric items."""
    console = Console(highlight=False)
    for number, name in enumerate(builtin_names()):
        assignment = load(name)
        if number:
            console.print()
        summary = f"  {assignment.module}, {plural(assignment.max_score, 'point')}"
        console.print(Text.assemble((name, "bold"), summary))
        items = [Text(f"{item.points:>2} {key}") for key, item in assignment.rubric.items()]
        console.print(Padding.indent(Columns(items, padding=(0, 2), column_first=True), 2))
