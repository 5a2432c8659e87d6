"""What a failing program, and the programs that pass, tell about where a slip is."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

Place = tuple[str, int]  # file, line


@dataclass(frozen=True)
class Clues:
    last: tuple[Place, ...]  # Lines of the failing call, each once, by when each last ran.
    earlier: tuple[Place, ...]  # Lines of the calls before it.
    passing: Mapping[Place, int]  # In how many of `passing_runs` passing calls each line ran.
    passing_runs: int
    error: str = ""  # The class and text of the exception, if it raised.
    error_at: Place | None = None  # The innermost student line of the exception or hang.
    hangs: bool = False
    wrong_result: bool = False  # The state was right, the returned value not.
    fields: tuple[str, ...] = ()  # Wrong, missing or unreadable, in the student's spelling.
    message: str = ""
    queries: tuple[str, ...] = ()  # The operations that should change nothing.
    should_do_nothing: bool = False  # An update that should have left the graph as it was.
    later: tuple[Place, ...] = ()  # If `last` only did the harm: the lines of the call that met it.
    operations: tuple[str, ...] = ()  # What the grader calls, as the student named them.
    repeats_an_argument: bool = False  # The blamed call gave two neighbouring ones the same value.
