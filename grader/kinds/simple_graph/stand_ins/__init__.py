"""Right versions of the simple graph's operations, on a student's Python records."""

from functools import cache

from grader.kinds.simple_graph.stand_ins import queries, updates
from grader.kinds.simple_graph.stand_ins.store import Store
from grader.languages.python.stand_ins.bundling import bundle
from grader.languages.python.stand_ins.placing import put_in_place


@cache
def stand_in_text(op: str, store: type[Store]) -> str:
    name = "create" if op == "Graph" else op
    return bundle(getattr(queries, name, None) or getattr(updates, name), store, put_in_place)
