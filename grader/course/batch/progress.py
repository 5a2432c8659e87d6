"""What a batch prints."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

from grader.report.rows import inert

Notices = dict[str, list[str]]
"""Under each heading, the names that an instructor should look at."""

_LINES_IN_A_LOG = 10
_MOST_NAMES = 30


@contextmanager
def progress(total: int) -> Iterator[Callable[[], None]]:
    """Gives the function to call after each student: a bar in a terminal, a few lines in a log."""
    console = Console(stderr=True)
    columns = ("grading", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    bar = Progress(*columns, console=console, transient=True, disable=not console.is_terminal)
    task = bar.add_task("", total=total)

    def advance() -> None:
        bar.advance(task)
        done = int(bar.tasks[0].completed)
        if bar.disable and done * _LINES_IN_A_LOG % total < _LINES_IN_A_LOG:
            print(f"grading {done}/{total}", file=sys.stderr, flush=True)

    with nullcontext() if bar.disable else bar:
        yield advance


def show_notices(notices: Notices, rest_in: str) -> None:
    """If `rest_in` names where they all are, a long list is cut."""
    for heading, lines in notices.items():
        if not lines:
            continue
        shown = lines[:_MOST_NAMES] if rest_in else lines
        say(f"{heading} ({len(lines)}):")
        for line in shown:
            say(f"  - {line}")
        if len(shown) < len(lines):
            say(f"  and {len(lines) - len(shown)} more: see {rest_in}")


def say(line: str) -> None:
    encoding = sys.stdout.encoding or "ascii"
    print(inert(line).encode(encoding, "backslashreplace").decode(encoding), flush=True)
