"""Where a graph shows its vertices and edges, whether they are directed, and its fields."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from grader.contract.call_text import GRAPH, split_last
from grader.contract.definitions import Class
from grader.course.draft import naming
from grader.course.draft.operations import Finding
from grader.course.draft.samples import Recipe, Sample
from grader.course.draft.sources import Sources
from grader.course.draft.targets import Operation, use
from grader.course.draft.trials import Tester, Trial
from grader.course.draft.values import Edge, Record, holds_records, is_filled, without_order
from grader.course.draft.writing import UNDIRECTED

_FORTH, _BACK = ((0, 1, 2),), ((1, 0, 2),)

# A field, or a query without arguments, and what it shows of each sample.
View = tuple[Operation, list[Trial]]


def field_readers(recipe: Recipe) -> list[Operation]:
    names = sorted(recipe.kind.fields if recipe.kind else (), key=lambda name: name[0] == "_")
    return [Operation(name, call=f"{GRAPH}.{name}") for name in names]


def views_of(tester: Tester, findings: list[Finding]) -> list[View]:
    """Return those that always answer: the graph's own queries, and then its fields."""
    queries = [f for f in findings if f.target.is_usual and f.trials and not f.is_update]
    views = [(f.operation, f.trials) for f in queries if not f.operation.takes]
    views.sort(key=lambda view: view[0].name[0] == "_")
    views += [(reader, tester.try_out(reader)) for reader in field_readers(tester.recipe)]
    return [(op, trials) for op, trials in views if not any(trial.error for trial in trials)]


def vertex_listing(tester: Tester, views: list[View]) -> str:
    """Return the name, or else the expression, that lists or counts the vertices."""
    names, style = tester.recipe.names, tester.recipe.style

    def lists(trial: Trial) -> bool:
        return (
            is_filled(trial.value) and without_order([*trial.value]) == names[: trial.sample.size]
        )

    # A traversal or a colouring lists the vertices too, but by accident.
    views = [view for view in views if not naming.names_sequence(view[0].name)]
    views.sort(key=lambda view: not naming.mentions(view[0].name, naming.VERTEX))
    for op, trials in views:
        counts = style == "indices" and all(trial.value == trial.sample.size for trial in trials)
        if counts or all(map(lists, trials)):
            return op.name
    for view in views if style != "objects" else ():
        for labels in projections(tester, *view):
            if all(map(lists, tester.try_out(labels))):
                return labels.call
    return ""


def projections(tester: Tester, operation: Operation, trials: list[Trial]) -> list[Operation]:
    """Return calls that may give labels and weights in place of the solution's own objects."""
    sources, phrases = tester.sources, tester.sources.phrases
    statements, last = split_last(operation.call)
    labels = [member for kind in sources.parts(naming.VERTEX) for member in _members(kind)]
    labels = [f".{member}" for member in labels if naming.mentions(member, naming.LABEL)]
    values = [trial.value for trial in trials if is_filled(trial.value)]
    calls = (
        [last + label for label in labels] if any(type(t.value) is Record for t in trials) else []
    )
    if values and all(isinstance(v, dict) and all(map(holds_records, v.values())) for v in values):
        calls.append(phrases.keys.format(last))
    if values and all(holds_records(list(value)) for value in values):
        items = [*(f"v{label}" for label in labels), *_edge_rows(sources, labels)]
        may_be_none = any(trial.value is None and not trial.error for trial in trials)
        each = phrases.each_if_any if may_be_none else phrases.each
        calls += [each.format(last, item) for item in items]
    found = [replace(operation, call=statements + c, is_usual=False) for c in dict.fromkeys(calls)]
    tester.expect(found)
    return found


def _members(kind: Class) -> list[str]:
    """Return its methods without arguments, and then its fields."""
    getters = [use(m) for m in kind.methods if not m.parameters and m.name[0] != "_"]
    return [*getters, *kind.fields]


def _edge_rows(sources: Sources, labels: list[str]) -> Iterator[str]:
    """Yield expressions for all that the getters of an edge `v` give, with its ends by label."""
    for kind in sources.parts(naming.EDGE):
        getters = [member for member in _members(kind) if member not in kind.fields]
        ends = [name for name in getters if naming.mentions(name, f"{naming.END} {naming.VERTEX}")]
        for label in [*labels, ""] if getters[1:] else ():
            parts = (f"v.{name}{label if name in ends else ''}" for name in getters)
            yield sources.phrases.row.format(", ".join(parts))


def holds_edges(recipe: Recipe, trials: list[Trial]) -> bool:
    """Say whether every answer is a list whose items start with the two ends of an edge."""

    def is_edge(item: Any, sample: Sample) -> bool:
        ends = [[recipe.names[u], recipe.names[v]] for u, v, _ in sample.edges]
        return type(item) is list and len(item) < 4 and (item[:2] in ends or item[1::-1] in ends)

    items = [(item, t.sample) for t in trials if isinstance(t.value, list) for item in t.value]
    return bool(items) and all(is_edge(*item) for item in items)


def describe_structure(tester: Tester, findings: list[Finding]) -> None:
    """Fill in the `vertices`, `edges` and `fields` of a class's draft."""
    draft, views = tester.draft, views_of(tester, findings)
    queries = [f.operation for f in findings if not (f.operation.left_out or f.is_update)]
    if listed := vertex_listing(tester, views):
        draft.vertices["listed_by"] = listed
    directed = tester.directed = {
        flag: _has_direction(tester, queries, flag) for flag in (False, True)
    }
    if directed[False] == directed[True]:
        draft.edges["directed"] = directed[False]
    for op, trials in reversed(views):
        # If nothing tells what the flag chose, the grader finds that out by itself.
        if directed[False] != directed[True] and all(
            t.value is directed[t.sample.flag] for t in trials
        ):
            draft.edges["directed"] = op.name
        if _lists_edges(tester.recipe, trials):
            draft.edges["listed_by"] = op.name
    if not any("vertex" in query.takes for query in queries):
        draft.review["edges"] = "no query about a vertex shows whether edges are directed"


def _lists_edges(recipe: Recipe, trials: list[Trial]) -> bool:
    if not all(isinstance(t.value, list) and len(t.value) >= len(t.sample.edges) for t in trials):
        return False
    objects = all(isinstance(item, Edge) for trial in trials for item in trial.value)
    return objects or holds_edges(recipe, trials)


def _answers(tester: Tester, query: Operation, flag: bool, *graphs: Any) -> list[Any]:
    """Return what it answers about the vertices 0 and 1, on graphs with these edges."""
    arguments = tuple(tester.recipe.vertices(0)[: len(query.takes)])
    trials = tester.ask(query, [(Sample(2, edges, flag), arguments) for edges in graphs])
    return [[trial.value, bool(trial.error)] for trial in trials]


def _has_direction(tester: Tester, queries: list[Operation], flag: bool) -> bool:
    """Say whether a graph with the edge 0, 1 can be told from one with the edge 1, 0."""
    noticed = False
    for query in queries:
        if query.takes in (["vertex"], ["vertex", "vertex"]):
            forth, back, bare = _answers(tester, query, flag, _FORTH, _BACK, ())
            # An undirected edge's object may keep its ends in the order of the insert.
            has_edge_objects = holds_records(forth) and holds_records(back)
            if without_order(forth) != without_order(back) and not has_edge_objects:
                return True
            noticed = noticed or forth != bare
    stored = [_answers(tester, op, flag, _FORTH, _BACK) for op in field_readers(tester.recipe)]
    is_alike = bool(stored) and all(forth == back for forth, back in stored)
    names = " ".join([tester.draft.class_name, *(query.name for query in queries)])
    return not (noticed or is_alike or UNDIRECTED.search(names))


def choose_fields(tester: Tester, queries: list[Operation]) -> None:
    """Compare the fields in which the edges are kept, unless students may well choose others."""
    draft, recipe = tester.draft, tester.recipe
    draft.needs_fields = not any(_shows_edges(tester, query) for query in queries)
    is_free = recipe.style == "objects" or (recipe.kind and tester.sources.asked_of(recipe.kind))
    for reader, trials in views_of(tester, []):
        bare, joined = _answers(tester, reader, False, (), _FORTH)
        is_open = is_free or reader.name.startswith("_") or holds_records(joined)
        if bare != joined and is_filled(joined[0]) and (draft.needs_fields or not is_open):
            is_list = holds_edges(recipe, trials) and "directed" in draft.edges
            how = "exact" if all(map(is_matrix, trials)) else "any_order"
            draft.fields[reader.name] = "edges" if is_list else how
    if draft.needs_fields:
        draft.review["fields"] = "no query shows the edges, so students must use these fields"
    if draft.needs_fields and not draft.fields:
        draft.warnings.append(
            "no graded query or field shows the edges, so code that loses them earns full marks. "
            "Add a method that lists a vertex's neighbours, and draft again."
        )


def is_matrix(trial: Trial) -> bool:
    rows = trial.value if type(trial.value) is list else []
    least = max(len(rows), trial.sample.size)
    return bool(rows) and all(type(row) is list and len(row) == least for row in rows)


def _shows_edges(tester: Tester, query: Operation) -> bool:
    if len(query.takes) > 2 or set(query.takes) - {"vertex"}:
        return True
    bare, *joined = _answers(tester, query, False, (), _FORTH, (*_FORTH, *_BACK))
    return joined != [bare, bare]
