"""What a compiled language supplies, so that a course's own assignment can be written in it.

Its objects reach the rest of the grader as Python's, inside the child and the solution's worker.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import msgspec

from grader.contract.dialect import ValueDialect
from grader.contract.source import Source


class Signature(msgspec.Struct):
    """`kinds` are those under `takes`, and then the `optional` ones under `may_take`.

    If the operation is graded on what it prints, `words` is the pattern of what counts in that.
    """

    kinds: list[str]
    optional: int = 0
    call: str = ""
    words: str = ""


class Convention(msgspec.Struct):
    """How the grader calls a course's class. The constructor is first, under the class's name.

    `vertices` is "text", "numbers" or "objects", or empty while the solution must still tell.
    `listings` has the operation that lists the objects of the kind "vertex", and of "edge".
    `given` has the course's files, by their names.
    """

    graph_class: str
    operations: dict[str, Signature]
    vertices: str
    fields: list[str] = []
    listings: dict[str, str] = {}
    aliases: Mapping[str, Sequence[str]] = {}
    given: Mapping[str, bytes] = {}


class Backend(ABC):
    """`subject` names the child's class, as `module:Class`. It finds a build in `extra["build"]`.

    Its `binding` has `calls` and `graph_class`, as Python's has, and under `listings` the calls
    that are no operation of the settings. The dialect gets the
    same `extra`.
    """

    subject: str
    dialect: type[ValueDialect]

    @abstractmethod
    def readable(self) -> list[str]:
        """Return the paths that a child needs. Raises UsageError if something is not installed."""

    @abstractmethod
    def build(
        self, source: Source, convention: Convention, secret: Iterable[Path], require: Iterable[str]
    ) -> dict[str, Any]:
        """Compile a submission into plain data. Raises Unloadable if there is nothing to call."""

    @abstractmethod
    def build_solution(self, source: Source, convention: Convention) -> dict[str, Any]:
        """Compile a solution, or recall that. Raises Unloadable at any error in its files.

        Beside what `build` gives, "vertices" says what they turned out to be, "problems" what is
        wrong with each operation that has a flaw, and "skeletons" has the text of each file of the
        starter, the modules first.
        """
