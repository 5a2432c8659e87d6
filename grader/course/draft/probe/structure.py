"""Where a graph shows its vertices and edges, whether they are directed, and its fields."""

from __future__ import annotations

from functools import partial
from typing import Any

from grader.contract.names import stored_names
from grader.course.draft.probe import naming
from grader.course.draft.probe.answers import holds_edges
from grader.course.draft.probe.builder import Builder, Sample, Style
from grader.course.draft.probe.guard import attempt
from grader.course.draft.probe.members import Member
from grader.course.draft.probe.trials import Trial, call, try_out
from grader.course.draft.probe.values import Record, is_scalar, snapshot, without_order
from grader.course.draft.records import Field

Views = dict[Member, list[Trial]]


def views_of(builder: Builder, queries: list[Member]) -> Views:
    """What the queries without arguments, and then the fields, show of each sample."""
    graph = builder.build(builder.samples()[0]).graph
    stored = sorted(stored_names(graph), key=lambda name: name.startswith("_"))
    members = [member for member in queries if not member.required]
    members += [Member(name, is_property=True) for name in stored]
    views = {member: try_out(builder, member, []) for member in members}
    return {m: trials for m, trials in views.items() if not any(t.outcome.error for t in trials)}


def vertex_listing(builder: Builder, views: Views) -> Member | None:
    def lists(trial: Trial) -> bool:
        value, numbers = trial.outcome.value, list(range(trial.sample.size))
        return isinstance(value, (list, dict)) and without_order(list(value)) == numbers

    def counts(trial: Trial) -> bool:
        return builder.style is Style.INDICES and trial.outcome.value == trial.sample.size

    # A traversal of a connected sample lists the vertices too, but by accident.
    plausible = [m for m in _public(views) if not naming.names_sequence(m.name)]
    shows = (m for test in (lists, counts) for m in plausible if all(map(test, views[m])))
    return next(shows, None)


def _public(views: Views) -> list[Member]:
    """Special methods such as `__iter__` come last."""
    public = [m for m in views if not m.name.startswith("_") or m.name.endswith("__")]
    return sorted(public, key=lambda member: member.name.startswith("_"))


def edge_listing(builder: Builder, views: Views) -> Member | None:
    def lists(trial: Trial) -> bool:
        value, edges = trial.outcome.value, trial.sample.edges
        if not isinstance(value, list) or len(value) < len(edges):
            return False
        if builder.style is Style.OBJECTS:
            return all(isinstance(item, Record) and item.number is not None for item in value)
        return holds_edges([trial])

    return next((member for member in _public(views) if all(map(lists, views[member]))), None)


def has_direction(builder: Builder, queries: dict[Member, list[str]], flag: bool) -> bool:
    """Whether a graph with the edge 0, 1 can be told from one with the edge 1, 0."""
    graphs = [Sample(2, edges, flag) for edges in (((0, 1, 2),), ((1, 0, 2),))]
    if snapshot(builder.build(graphs[0]).graph) == snapshot(builder.build(graphs[1]).graph):
        return False
    noticed = False
    for member, kinds in queries.items():
        if kinds and set(kinds) == {"vertex"} and len(kinds) <= 2:
            forwards, backwards, bare = (
                _answer(builder, sample, member, len(kinds))
                for sample in (*graphs, Sample(2, (), flag))
            )
            if without_order(forwards) != without_order(backwards):
                return True
            noticed = noticed or forwards != bare
    return not noticed and "undirected" not in builder.graph_class.__name__.lower()


def shows_edges(builder: Builder, queries: dict[Member, list[str]]) -> bool:
    """Whether any query may answer otherwise because a graph has edges."""
    bare = Sample(2, ())
    graphs = [Sample(2, edges) for edges in (((0, 1, 2),), ((0, 1, 2), (1, 0, 3)))]
    for member, kinds in queries.items():
        if len(kinds) > 2 or set(kinds) - {"vertex"}:
            return True
        without = _answer(builder, bare, member, len(kinds))
        for sample in graphs:
            if _answer(builder, sample, member, len(kinds)) not in (None, without):
                return True
    return False


def _answer(builder: Builder, sample: Sample, member: Member, count: int) -> Any:
    built = attempt(partial(builder.build, sample)).value
    if built is None:
        return None
    outcome = call(built, sample, member, built.vertices[:count]).outcome
    return [outcome.value, outcome.printed, bool(outcome.error)]


def direction_query(views: Views, directed: dict[bool, bool]) -> Member | None:
    """The query or field that tells the direction which the constructor's flag chose."""
    for member, trials in views.items():
        if all(trial.outcome.value is directed[trial.sample.flag] for trial in trials):
            return member
    return None


def fields_of(builder: Builder, views: Views, needed: bool) -> list[Field]:
    """The fields in which the edges are kept. If `needed`, nothing else shows the edges."""
    sample = builder.samples()[3]
    bare, full = builder.build(sample._replace(edges=())), builder.build(sample)
    fields = []
    for name in stored_names(full.graph):
        trials = views.get(Member(name, is_property=True))
        held = getattr(full.graph, name)
        same = attempt(lambda: snapshot(getattr(bare.graph, name)) == snapshot(held))  # noqa: B023
        if not trials or same.value or is_scalar(held):
            continue
        field = Field(name, _compared(trials))
        if name.startswith("_") and not needed:
            field.left_out = "it is private"
        elif not needed and any("Record(" in repr(trial.outcome.value) for trial in trials):
            field.left_out = "it holds objects, whose fields students may name otherwise"
        fields.append(field)
    return fields


def _compared(trials: list[Trial]) -> str:
    if holds_edges(trials):
        return "edges"
    for trial in trials:
        value = trial.outcome.value
        rows = list(value.values()) if isinstance(value, dict) else value
        if not isinstance(rows, list) or any(type(row) is not list for row in rows):
            return "any_order"
        if len({len(row) for row in rows}) > 1 or len(rows[0]) < trial.sample.size:
            return "any_order"
    return "exact"
