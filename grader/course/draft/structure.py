"""Where a graph shows its vertices and edges, whether they are directed, and its fields."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from grader.contract.call_text import GRAPH, split_last
from grader.course.draft import naming
from grader.course.draft.arguments import Finding
from grader.course.draft.records import Operation
from grader.course.draft.samples import Recipe, Sample, Style
from grader.course.draft.targets import use
from grader.course.draft.trials import UNDIRECTED, Tester, Trial, collections
from grader.course.draft.values import Edge, holds_records, without_order

_FORTH, _BACK = ((0, 1, 2),), ((1, 0, 2),)


class View(NamedTuple):
    """What a field, or a query without arguments, shows of each sample."""

    name: str
    operation: Operation
    trials: list[Trial]
    is_field: bool


def field_readers(recipe: Recipe) -> list[Operation]:
    names = sorted(recipe.kind.fields if recipe.kind else (), key=lambda name: name[0] == "_")
    return [Operation(name, call=f"{GRAPH}.{name}") for name in names]


def views_of(tester: Tester, findings: list[Finding]) -> list[View]:
    """Return those that always answer: the graph's own queries, and then its fields."""
    views = [
        View(found.operation.name, found.operation, found.trials, False)
        for found in findings
        if found.target.is_usual and found.trials and not (found.operation.takes or found.is_update)
    ]
    views.sort(key=lambda view: view.name[0] == "_")
    views += [View(op.name, op, tester.try_out(op), True) for op in field_readers(tester.recipe)]
    return [view for view in views if not any(trial.error for trial in view.trials)]


def vertex_listing(tester: Tester, views: list[View]) -> str:
    """Return the name, or else the expression, that lists or counts the vertices."""
    recipe = tester.recipe

    def lists(trial: Trial) -> bool:
        names = [recipe.name(number) for number in range(trial.sample.size)]
        return any(without_order(list(value)) == names for value in collections([trial]))

    # A traversal or a colouring lists the vertices too, but by accident.
    views = [view for view in views if not naming.names_sequence(view.name)]
    views.sort(key=lambda view: not naming.mentions(view.name, naming.VERTEX))
    for view in views:
        counts = all(trial.value == trial.sample.size for trial in view.trials)
        if all(map(lists, view.trials)) or (counts and recipe.style is Style.INDICES):
            return view.name
        for labels in projections(tester, view.operation, view.trials):
            if recipe.style is not Style.OBJECTS and all(map(lists, tester.try_out(labels))):
                return labels.call
    return ""


def projections(tester: Tester, operation: Operation, trials: list[Trial]) -> Iterator[Operation]:
    """Yield calls that may give the labels in place of the solution's own vertex objects."""
    if not (values := collections(trials)):
        return
    phrases, (statements, last) = tester.sources.phrases, split_last(operation.call)
    calls = []
    if all(isinstance(v, dict) and all(map(holds_records, v.values())) for v in values):
        calls.append(phrases.keys.format(last))
    if all(holds_records(list(value)) for value in values):
        may_be_none = any(trial.value is None and not trial.error for trial in trials)
        each = phrases.each_if_any if may_be_none else phrases.each
        for name in tester.sources.classes:
            kind = tester.sources.whole(name)
            members = [use(m) for m in kind.methods if not m.parameters] + list(kind.fields)
            named = [m for m in members if naming.mentions(m, "key id name label val data elem")]
            is_vertex = naming.mentions(name, naming.VERTEX)
            calls += [each.format(last, member) for member in named if is_vertex]
    found = [replace(operation, call=statements + c, is_usual=False) for c in dict.fromkeys(calls)]
    tester.expect(found)
    yield from found


def holds_edges(recipe: Recipe, trials: list[Trial]) -> bool:
    """Say whether every answer is a list whose items start with the two ends of an edge."""
    lists = [trial for trial in trials if isinstance(trial.value, list) and trial.value]
    for trial in lists:
        ends = [[recipe.name(u), recipe.name(v)] for u, v, _ in trial.sample.edges]
        for item in trial.value:
            if type(item) is not list or len(item) not in (2, 3):
                return False
            if item[:2] not in ends and item[1::-1] not in ends:
                return False
    return bool(lists)


def describe_structure(tester: Tester, findings: list[Finding]) -> None:
    """Fill in the draft's `vertices`, `edges` and `fields`."""
    draft, recipe = tester.draft, tester.recipe
    if recipe.form:
        draft.review["graph"] = "the form of the graph that the functions get"
        draft.review["edges"] = "guessed from the words in the solution"
        return
    views = views_of(tester, findings)
    queries = [f.operation for f in findings if not (f.operation.left_out or f.is_update)]
    listed = vertex_listing(tester, views)
    directed = {flag: _has_direction(tester, queries, flag) for flag in (False, True)}
    tester.directed = directed
    shown = _shows_edges(tester, queries)
    draft.vertices |= {"listed_by": listed} if listed else {}
    if directed[False] != directed[True]:
        # If nothing tells what the flag chose, the grader finds that out by itself.
        telling = [v for v in views if all(t.value is directed[t.sample.flag] for t in v.trials)]
        draft.edges |= {"directed": telling[0].name} if telling else {}
    else:
        draft.edges["directed"] = directed[False]
        if directed[False] and not any("vertex" in query.takes for query in queries):
            draft.review["edges"] = "no query about a vertex shows whether edges are directed"
    for view in [view for view in views if _lists_edges(recipe, view.trials)][:1]:
        draft.edges["listed_by"] = view.name
    draft.fields = _fields(tester, views, needed=not shown)
    if not shown:
        draft.review["fields"] = "no query shows the edges, so students must use these fields"
    if not shown and not draft.fields:
        draft.warnings.append(
            "no graded query or field shows the edges, so code that loses them earns full marks. "
            "Add a method that lists a vertex's neighbours, and draft again."
        )


def _lists_edges(recipe: Recipe, trials: list[Trial]) -> bool:
    if not all(isinstance(t.value, list) and len(t.value) >= len(t.sample.edges) for t in trials):
        return False
    objects = all(isinstance(item, Edge) for trial in trials for item in trial.value)
    return objects or holds_edges(recipe, trials)


def _answers(tester: Tester, query: Operation, flag: bool, *graphs: Any) -> list[Any]:
    """Return what it answers about the vertices 0 and 1, on graphs with these edges."""
    arguments = tester.recipe.vertices(0)[: len(query.takes)]
    trials = tester.ask(query, [(Sample(2, edges, flag), arguments) for edges in graphs])
    return [[trial.value, bool(trial.error)] for trial in trials]


def _has_direction(tester: Tester, queries: list[Operation], flag: bool) -> bool:
    """Say whether a graph with the edge 0, 1 can be told from one with the edge 1, 0."""
    noticed = False
    for query in queries:
        if query.takes in (["vertex"], ["vertex", "vertex"]):
            forth, back, bare = _answers(tester, query, flag, _FORTH, _BACK, ())
            if without_order(forth) != without_order(back):
                return True
            noticed = noticed or forth != bare
    stored = [_answers(tester, op, flag, _FORTH, _BACK) for op in field_readers(tester.recipe)]
    is_alike = bool(stored) and all(forth == back for forth, back in stored)
    return not (noticed or is_alike or UNDIRECTED.search(tester.draft.class_name))


def _shows_edges(tester: Tester, queries: list[Operation]) -> bool:
    for query in queries:
        if len(query.takes) > 2 or set(query.takes) - {"vertex"}:
            return True
        bare, *joined = _answers(tester, query, False, (), _FORTH, (*_FORTH, *_BACK))
        if joined != [bare, bare]:
            return True
    return False


def _fields(tester: Tester, views: list[View], needed: bool) -> dict[str, str]:
    """Return the fields in which the edges are kept, unless students may well choose others.

    If `needed`, nothing else shows the edges.
    """
    fields, recipe = {}, tester.recipe
    is_free = recipe.style is Style.OBJECTS or (
        recipe.kind and tester.sources.asked_of(recipe.kind)
    )
    for view in (view for view in views if view.is_field):
        bare, joined = _answers(tester, view.operation, False, (), _FORTH)
        is_open = is_free or view.name.startswith("_") or holds_records(joined)
        if bare != joined and isinstance(joined[0], (list, dict)) and (needed or not is_open):
            fields[view.name] = _compared(tester, view.trials)
    return fields


def _compared(tester: Tester, trials: list[Trial]) -> str:
    if holds_edges(tester.recipe, trials) and "directed" in tester.draft.edges:
        return "edges"
    for trial in trials:
        rows = list(trial.value.values()) if isinstance(trial.value, dict) else trial.value or []
        lengths = {len(row) if type(row) is list else 0 for row in rows}
        if len(lengths) != 1 or min(lengths) < trial.sample.size:
            return "any_order"
    return "exact"  # A matrix.
