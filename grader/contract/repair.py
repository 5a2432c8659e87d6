"""The records that pass between the judge and a language's repairer, if it has one."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from grader.contract.observation import Accident
from grader.contract.outline import Function

Place = tuple[str, int]  # A file and a line.


@dataclass(frozen=True)
class Clues:
    """What a counterexample, and the calls that pass, tell about where a bug is.

    Only lines in `last` and `earlier` are patched, and the top-level code that they use.
    """

    last: tuple[Place, ...]  # The lines of the calls under suspicion: above all, the failing one.
    earlier: tuple[Place, ...] = ()  # The lines of the other calls, which are less likely.
    passing: Mapping[Place, int] = field(default_factory=dict)  # How many passing calls ran each.
    accident: Accident | None = None  # Why the failing call did not come back.
    fields: tuple[str, ...] = ()  # Those that are wrong or missing, in the student's spelling.


@dataclass(frozen=True)
class Patch:
    """A small edit, which reads `new` in place of the statement `old` at `line`.

    `function` is the outermost function that holds the line. Outside any, it is the top-level
    statement itself, named after what it defines. A `missing` statement, such as an import, has
    no `old`, and belongs before `line`; its `function` holds no line. `change` is plain,
    hashable data for the child's `Subject.patch`.
    """

    file: str
    line: int
    old: str
    new: str
    function: Function
    change: Any
    missing: bool = False


@dataclass(frozen=True)
class BadSyntax:
    """A syntax error at `line`, which reads `source`.

    The line is now repaired. Failing that, its `function` stops with an accident of the kind
    "unparsed", or outside any the statement is left out. One in a demo is `harmless`.
    """

    file: str
    line: int
    function: Function | None
    message: str
    hint: str
    source: str
    harmless: bool = False
