"""The `cost` item: work that grows faster than the operation's stated cost."""

from typing import NamedTuple


class Bound(NamedTuple):
    """Is a stated cost: as the handout `writes` it, and as the time that a report `allows`."""

    writes: str
    allows: str
    hint: str


CONSTANT = Bound(
    "O(1)",
    "constant time",
    "All that it needs can be reached from its arguments. What does it search or copy?",
)
SMALLER_DEGREE = Bound(
    "O(smaller degree of the two ends)",
    "time in proportion to the smaller degree",
    "One end has a single edge, and that end can answer the question, "
    "whichever argument it is. What else is searched or copied?",
)
DEGREE = Bound(
    "O(degree of v)",
    "time in proportion to the vertex's degree",
    "A vertex knows its own edges, and each should cost a fixed amount of work. "
    "What larger collection is searched or copied?",
)
ONE_ROW = Bound(
    "O(number of vertices)",
    "time in proportion to the number of vertices",
    "All of a vertex's edges lie in one row and one column. Which other cells are visited?",
)
ONE_MOVED_ROW = ONE_ROW._replace(
    hint="One vertex has one row and one column. Closing a gap moves every cell behind it: "
    "which single vertex could fill the gap instead?"
)
