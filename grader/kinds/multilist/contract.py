"""The multilist as a contract."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from grader.contract.case import Case, Mode
from grader.contract.dialect import Dialect
from grader.contract.observation import Deviation, Ruling
from grader.contract.specification import CHANGES, Across
from grader.kinds.builtin.contract import COMMON, BuiltIn, both_ways
from grader.kinds.multilist.failed_allocation import rule_on
from grader.kinds.multilist.operations import DIGRAPH

if TYPE_CHECKING:
    from grader.kinds.builtin.explanation import BuiltInExplanation
    from grader.kinds.builtin.traces import BuiltInRehearsal

_ALLOCATORS = ("new_graph_node", "new_succ_node", "dealloc_graph_node", "dealloc_succ_node")
_RECORDS: dict[str, dict[str, tuple[str, ...]]] = {
    "Graph": {"first": ()},
    "Node": {"id": (), "n_pred": (), "trail": (), "next": ()},
    "SuccNode": {"succ": (), "next": ()},
}


class Multilist(BuiltIn):
    name = title = "multilist"
    rank = 1
    adt = DIGRAPH
    constructor_item = "create_graph"
    records = _RECORDS
    allocators = _ALLOCATORS
    similar_variables = both_ways(
        ("prec", "succ"), ("source", "target"), ("p", "doomed"), ("before", "t")
    )
    similar_attributes = both_ways(("next", "trail"))
    languages = ("python", "c")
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
        if deviation.kind != "state":
            return Ruling.WRONG, deviation
        return rule_on(case.calls[deviation.at :], deviation, before)

    def dialect(self, language: str) -> type[Dialect]:
        if language == "c":
            from grader.kinds.multilist.c.dialect import CDialect

            return CDialect
        from grader.kinds.multilist.python.dialect import MultilistPython

        return MultilistPython

    def explanation(self) -> type[BuiltInExplanation]:
        from grader.kinds.multilist.explanation import MultilistExplanation

        return MultilistExplanation

    def rehearsal(self) -> type[BuiltInRehearsal]:
        from grader.kinds.multilist.rehearsal import MultilistRehearsal

        return MultilistRehearsal

    def starter(self, stem: str, language: str) -> dict[str, str]:
        if language != "c":
            return super().starter(stem, language)
        return {
            f"{stem}.c": "multilist.c.j2",
            f"{stem}.h": "multilist.h.j2",
            "Makefile": "Makefile.j2",
            "README.md": "multilist.md.j2",
        }


CONTRACT = Multilist()
