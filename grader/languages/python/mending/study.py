"""All that the search knows about one program and one failure."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property, lru_cache
from typing import Any

from grader.languages.python.mending.clues import Clues
from grader.languages.python.mending.habits import Habits
from grader.languages.python.mending.likeness import Likeness
from grader.languages.python.mending.oddities import Oddities
from grader.languages.python.mending.program import Program
from grader.languages.python.mending.shapes import Shapes
from grader.languages.python.mending.sorts import Sorts
from grader.languages.python.mending.suspicion import Suspicion


class Study:
    """`patches` are those already in force."""

    def __init__(self, files: Mapping[str, str], patches: Sequence[Any], clues: Clues) -> None:
        self.clues = clues
        self.program = _program(tuple(files.items()), tuple(patches))
        self.oddities = _oddities(self.program)
        self.suspicion = Suspicion(self.program, self.oddities, clues)

    @cached_property
    def sorts(self) -> Sorts:
        return Sorts(self.program)

    @cached_property
    def likeness(self) -> Likeness:
        return Likeness(self.sorts, Shapes(self.program, self.sorts))

    @cached_property
    def habits(self) -> Habits:
        return Habits(self.program, self.likeness)


@lru_cache(maxsize=2)
def _program(files: tuple[tuple[str, str], ...], patches: tuple[Any, ...]) -> Program:
    return Program(dict(files), patches)


_oddities = lru_cache(maxsize=2)(Oddities)
