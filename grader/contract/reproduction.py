"""A counterexample as a language gets it, to write a script that needs no grader."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from grader.contract.calls import Call
from grader.contract.observation import Deviation


@dataclass(frozen=True)
class Reproduction:
    """The last of the calls goes wrong. `message` may hold the student's text.

    `facts` is the right state of each graph, by its name, and `wrong` has the keys of those facts
    that the script must assert. The deviation's `expected` is the right result, which may be the
    words that are `printed`. If `several` are right, a script can only refuse the `actual` one.
    """

    calls: list[Call]
    deviation: Deviation
    message: str
    facts: Mapping[str, Any]
    wrong: Mapping[str, Sequence[Any]]
    printed: bool = False
    several: bool = False
