"""An operation, and one call of it."""

from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

Element = str | int | float | bool | None
Role = Literal["create", "build", "update", "query"]

HANDLES = ("vertex", "edge", "position")


class Call(NamedTuple):
    """One step. Graphs, vertices and edges are named by labels: `out` gives one, `on` is a graph's.

    `fail` is the number of the allocation that fails during the call, and `raises` the exception
    that a call outside its precondition must raise. `args` must survive a trip through JSON.
    """

    op: str
    args: tuple[Any, ...] = ()
    out: int = -1
    on: int = 0
    fail: int = 0
    raises: str = ""


@dataclass(frozen=True)
class Operation:
    """`params` maps names to kinds of argument, of which the last `optional` may be left out.

    `returns` names one of the reader's encoders. A "build" is an update that plain set-up uses.
    `call` is the instructor's text for calling it, if the name alone does not say how.
    """

    name: str
    params: dict[str, str]
    returns: str
    annotation: str
    post: str
    role: Role = "query"
    _: KW_ONLY
    pre: str = ""
    makes: Literal["", "graph", "vertex", "edge"] = ""
    optional: int = 0
    call: str = ""

    @cached_property
    def handles(self) -> int:
        """How many of the first arguments are labels, for which the replay passes the objects."""
        return sum(kind in HANDLES for kind in self.params.values())


def graph_name(on: int) -> str:
    return "h" if on else "g"
