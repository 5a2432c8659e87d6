"""What an instructor has to mend, in a form that a worker can send."""

from collections.abc import Sequence
from dataclasses import dataclass

from grader.contract.calls import Call

HUNG = 71  # The exit status of a worker whose last line of standard error is a Fault, as JSON.


@dataclass
class Fault(Exception):
    """The instructor's code or declaration is wrong.

    `place` is a key of `Parsed.places`, or a file of code if there is a `line`.
    """

    message: str
    place: str
    calls: Sequence[Call] = ()
    line: int = 0


def varies(problem: str, calls: list[Call], fix: str = "Keep all state inside the graph.") -> Fault:
    return Fault(f"The solution varies from run to run: {problem}. {fix}", calls[-1].op, calls)
