"""The multilist as a contract."""

from collections.abc import Mapping
from itertools import combinations
from typing import Any

from grader.contract.calls import Call
from grader.contract.case import Case, Mode
from grader.contract.observation import Deviation, Ruling
from grader.contract.specification import CHANGES, Across
from grader.kinds.builtin.contract import COMMON, BuiltIn, both_ways
from grader.kinds.multilist.operations import DIGRAPH
from grader.kinds.multilist.rehearsal import MultilistRehearsal

_ALLOCATORS = ("new_graph_node", "new_succ_node", "dealloc_graph_node", "dealloc_succ_node")
_RECORDS: dict[str, dict[str, tuple[str, ...]]] = {
    "Graph": {"first": ()},
    "Node": {"id": (), "n_pred": (), "trail": (), "next": ()},
    "SuccNode": {"succ": (), "next": ()},
}


class Multilist(BuiltIn):
    name = title = "multilist"
    rank = 1
    adt, rehearsal = DIGRAPH, MultilistRehearsal
    constructor_item = "create_graph"
    records = _RECORDS
    allocators = _ALLOCATORS
    similar_variables = both_ways(
        ("prec", "succ"), ("source", "target"), ("p", "doomed"), ("before", "t")
    )
    similar_attributes = both_ways(("next", "trail"))
    dialects: Mapping[str, str] = {
        "python": "grader.kinds.multilist.python.dialect:MultilistPython",
        "c": "grader.kinds.multilist.c.dialect:CDialect",
    }
    explanation = "grader.kinds.multilist.explanation:MultilistExplanation"
    starters: Mapping[str, Mapping[str, str]] = {
        "c": {"{}.c": "multilist.c.j2", "{}.h": "multilist.h.j2", "Makefile": "Makefile.j2"}
    }
    across = COMMON | {
        "memory": Across(
            "Records come from the allocators. Each removed one is freed once, no live one.",
            CHANGES,
            mode=Mode.LEDGER,
            allocators=_ALLOCATORS,
        ),
        "allocation_failure": Across(
            "When an allocator returns NIL, the graph stays valid and gains no arc.",
            ("build",),
            mode=Mode.SCARCE,
            allocators=_ALLOCATORS[:2],
            after="memory",
        ),
    }

    def ruling(self, case: Case, deviation: Deviation, before: Any) -> tuple[Ruling, Deviation]:
        """After a failed allocation, several graphs are right."""
        call, *later = case.calls[deviation.at :]
        if deviation.kind != "state" or not call.fail or len(call.args) < 2 or len(before) != 1:
            return Ruling.WRONG, deviation
        allowed, actual = _after_failure(call, before[0]), deviation.actual
        if deviation.expected not in allowed or actual not in allowed:
            # Show the right state with the same leaders: a node that may stay is not the fault.
            alike = (state for state in allowed if _ids(state) == _ids(actual))
            return Ruling.WRONG, deviation._replace(expected=next(alike, deviation.expected))
        # If succ stayed and prec did not, a second try gives another order than the reference's.
        settles = _ids(actual) == _ids(before) or call.args[0] in _ids(actual)
        is_tried_again = later[:1] == [call._replace(fail=0)]
        return Ruling.RIGHT if settles and is_tried_again else Ruling.DIVERGED, deviation


def _after_failure(call: Call, rows: list[Any]) -> list[Any]:
    """List the states that a failed insert_edge may leave: no arc more, and any of its new ends."""
    new = [x for x in dict.fromkeys(call.args) if x not in _ids([rows])]
    stays = [ends for count in range(3) for ends in combinations(new, count)]
    allowed = [[rows + [[x, 0, [], []] for x in ends]] for ends in stays]
    # Code that inserts each absent end in turn tries a loop's one end twice, and then succeeds.
    looped = call.fail == 1 and list(call.args) == new * 2
    return allowed + [[[*rows, [x, 1, [x], []]]] for x in new if looped]


def _ids(state: Any) -> list[Any]:
    """Return the leaders' ids in a state of one graph. A student's may have any shape."""
    match state:
        case [list(rows)]:
            return [row[0] for row in rows if isinstance(row, list) and row]
    return []


CONTRACT = Multilist()
