"""What a child says that it found in the submission. Like all that it sends, this is untrusted."""

from typing import Literal, NamedTuple

import msgspec


class Function(NamedTuple):
    """One of the student's, from its first line to its last."""

    name: str
    file: str
    first: int
    last: int

    def holds(self, file: str, line: int) -> bool:
        return file == self.file and self.first <= line <= self.last


class Bound(msgspec.Struct):
    """An operation in the student's spelling. With a `flaw` it cannot be called.

    One with a `call` has the style "call", and the name and place of the function that it is
    chiefly about. `spellings` then has the student's name for each name in the call. `misfit` is
    a compiler's reason why the call does not fit the code.
    """

    name: str
    flaw: Literal["", "absent", "stub", "signature"]
    style: str = "function"
    params: list[str] = []
    file: str = ""
    line: int = 0
    spellings: dict[str, str] = {}
    misfit: str = ""


class Outline(msgspec.Struct):
    """`fields` maps `Record.field` to the student's spelling, and `allocators` likewise.

    `skipped` has the file, line and reason of each top-level statement that was left out.
    `homes` has the file of each name that the operations use, unless that is the main file.
    `unloadable` has the arguments of `Unloadable`.
    """

    operations: dict[str, Bound] = {}
    names: list[str] = []
    graph_class: str = ""
    fields: dict[str, str] = {}
    allocators: dict[str, str] = {}
    homes: dict[str, str] = {}
    skipped: list[tuple[str, int, str]] = []
    warnings: list[str] = []
    unloadable: tuple[str, str, int, str] | None = None
