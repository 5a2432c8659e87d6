"""The report in a terminal, a pipe or a log."""

import os
import sys
from collections.abc import Iterator

from rich.console import Console
from rich.text import Text

from grader.report.rows import Row, inert, result_rows
from grader.result import Result

_STAND_INS = {
    "✓": "+",
    "✗": "x",
    "→": "->",
    "←": "<-",
    "∅": "NIL",
    "—": "--",
    "·": "*",
    "│": "|",
    "…": "...",
    "×": "x",
}
_WIDEST = 120
_NARROWEST_TEXT = 10


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """The reader has seen enough. Rich would exit with 1, which here means a low score."""
        self.quiet = True
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), self.file.fileno())


def say(line: str, *, stderr: bool = False) -> None:
    """Print one line, which may hold a student's words or a file name that no encoding takes."""
    stream = sys.stderr if stderr else sys.stdout
    encoding = stream.encoding or "ascii"
    print(
        inert(line).encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True
    )


def show(result: Result, *, stderr: bool = False) -> None:
    console = _console(stderr)
    lines = [line for row in result_rows(result) for line in _wrapped(row, console)]
    console.print(Text("\n").join(lines), soft_wrap=True)


def show_screen(rows: list[Row], status: str) -> None:
    """In place of what a terminal shows, and cut to its height so that the top stays in sight."""
    console = _console()
    lines = [line for row in rows for line in _wrapped(row, console)]
    if _is_screen(console):
        room = max(console.height - 3, 1)
        if len(lines) > room + 1:
            more = f"… {len(lines) - room} more lines: enlarge the window, or run without --watch"
            lines[room:] = list(_wrapped(_aside(more), console))[:1]
        console.clear()
    console.print(Text("\n").join([*lines, *_wrapped(_aside(status), console)]), soft_wrap=True)


def show_status(status: str) -> None:
    """Under the screen, until the next one. A pipe or a log does without."""
    console = _console()
    if _is_screen(console):
        console.print(*_wrapped(_aside(status), console), end="\r", soft_wrap=True)


def _console(stderr: bool = False) -> Console:
    return _Console(stderr=stderr, highlight=False, markup=False, emoji=False)


def _is_screen(console: Console) -> bool:
    return console.is_terminal and not console.is_dumb_terminal


def _aside(text: str) -> Row:
    return Row(("· ", "dim"), ((text, "dim"),), "· ")


def _wrapped(row: Row, console: Console) -> Iterator[Text]:
    encoding = console.encoding
    lead = Text.assemble((_encodable(row.lead[0], encoding), row.lead[1]))
    hang = Text.assemble((_encodable(row.hang, encoding), "dim"))
    rest = Text.assemble(*((_encodable(inert(text), encoding), style) for text, style in row.spans))
    while True:
        room = max(min(console.width, _WIDEST) - lead.cell_len, _NARROWEST_TEXT)
        taken = len(rest) if rest.cell_len <= room else _first_line(rest, room, console)
        line = lead + rest[:taken]
        line.rstrip()
        yield line
        remainder = rest.plain[taken:].lstrip(" ")
        if not remainder:
            return
        lead, rest = hang, rest[len(rest) - len(remainder) :]


def _first_line(text: Text, room: int, console: Console) -> int:
    """How many characters fit. Rich breaks between words, and inside one only if it must."""
    return max(len(text[: 2 * room].wrap(console, room, overflow="fold")[0]), 1)


def _encodable(text: str, encoding: str) -> str:
    for mark, stand_in in _STAND_INS.items():
        if not mark.encode(encoding, "ignore"):
            text = text.replace(mark, stand_in)
    return text.encode(encoding, "backslashreplace").decode(encoding)
