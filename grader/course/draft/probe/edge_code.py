"""Writing the code with which a drafted check lists the edges of the solution's graph."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import permutations, product
from typing import Any

from grader.contract.names import stored_names
from grader.course.draft.probe import naming
from grader.course.draft.probe.builder import Builder, Sample
from grader.course.draft.probe.guard import attempt
from grader.course.draft.probe.members import Member, members_of

_ROWS = (
    "[(u, v, w) for u in {vertices} for v, w in {row}.items()]",
    "[(u, v, w) for u in {vertices} for v, w in {row}]",
    "[(u, v, w) for u in {vertices} for w, v in {row}]",
    "[(u, v, w) for u in {vertices} for v, w in enumerate({row}) if w]",
    "[(u, v, w) for u in {vertices} for v, w in enumerate({row}) if w and 0 < w < 1e9]",
    "[(u, v, 1) for u in {vertices} for v in {row}]",
)
_LISTS = (
    "[(u, v, w) for u, v, w in {edges}]",
    "[(u, v, w) for w, u, v in {edges}]",
    "[(u, v, w) for (u, v), w in {edges}.items()]",
    "[(u, v, 1) for u, v in {edges}]",
)
_MOST_PARTS = 6


def edge_code(
    builder: Builder, directed: dict[bool, bool], views: list[Member], rows: list[Member]
) -> list[str]:
    """The lines of a function of `graph`, or none. `rows` are the queries about one vertex."""
    views = [view for view in views if not naming.names_sequence(view.name)]
    samples = builder.samples()

    def is_right(code: list[str]) -> bool:
        space: dict[str, Any] = {}
        exec("\n    ".join(["def edges_of(graph):", *code]), space)

        def holds_for(sample: Sample) -> bool:
            built = builder.build(sample)
            found = built.plain(space["edges_of"](built.graph))
            return set(map(tuple, found)) == set(builder.arcs(sample, directed[sample.flag]))

        return bool(attempt(lambda: all(map(holds_for, samples))).value)

    shown = [_reading("graph", view) for view in views]
    return next(filter(is_right, _candidates(builder, shown, rows)), [])


def _candidates(builder: Builder, shown: list[str], rows: list[Member]) -> Iterator[list[str]]:
    both_ways = "edges + [(v, u, w) for u, v, w in edges]"
    for edges, pattern in product(shown, [*_LISTS, *_object_patterns(builder)]):
        first = f"edges = {pattern.format(edges=edges)}"
        yield [first, "return edges"]
        yield [first, f"return {both_ways}"]
        for flag in shown if builder.has("flag") else []:
            yield [first, f"return edges if {flag} else {both_ways}"]
    fields = [code for code in shown if not code.endswith(")")]
    each = [f"graph.{member.name}(u)" for member in rows] + [f"{field}[u]" for field in fields]
    counted = [f"range({code})" for code in (*shown, *(f"len({field})" for field in fields))]
    for vertices, row, pattern in product([*shown, *counted], each, _ROWS):
        yield [f"return {pattern.format(vertices=vertices, row=row)}"]


def _object_patterns(builder: Builder) -> Iterator[str]:
    for edge in builder.build(builder.samples()[0]).edges:
        members = [m for m in members_of(type(edge)) if not m.required]
        members += [Member(name, is_property=True) for name in stored_names(edge)]
        parts = [_reading("e", member) for member in members[:_MOST_PARTS]]
        ends = [f"*{part}" for part in parts] + [", ".join(p) for p in permutations(parts, 2)]
        for both, weight in product(ends, [*parts, "1"]):
            yield f"[({both}, {weight}) for e in {{edges}}]"


def _reading(owner: str, member: Member) -> str:
    return f"{owner}.{member.name}" if member.is_property else f"{owner}.{member.name}()"
