"""Right versions of the simple graph's operations, on a student's Python records."""

from functools import cache

from grader.kinds.simple_graph.stand_ins import queries, updates
from grader.kinds.simple_graph.stand_ins.store import Store
from grader.languages.python.stand_ins.bundling import bundle
from grader.languages.python.stand_ins.placing import put_alone, put_in_place


@cache
def stand_in_text(op: str, store: type[Store], alone: bool) -> str:
    name = "create" if op == "Graph" else op
    operation = getattr(queries, name, None) or getattr(updates, name)
    return bundle(operation, store, put_alone if alone and name != "create" else put_in_place)
