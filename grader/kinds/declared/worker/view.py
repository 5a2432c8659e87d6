"""What the declaration lets one see of a graph without calling an operation."""

from __future__ import annotations

from typing import Any, NamedTuple

from grader.kinds.declared.calls import constructor_of
from grader.kinds.declared.child.encoding import arranged, in_order
from grader.kinds.declared.worker.live import Live


class View(NamedTuple):
    vertices: list[Any]
    edges: list[Any]
    fields: list[Any]


def view(live: Live, on: int = 0) -> View:
    undirected = live.declaration.is_undirected(constructor_of(live.calls, on))
    edges = live.edges(on) if live.declaration.edges_listed_by else []
    return View(in_order(live.vertices(on)), arranged(edges, "edges", undirected), live.state(on))
