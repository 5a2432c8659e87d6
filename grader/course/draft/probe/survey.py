"""From a loaded solution to a draft."""

from __future__ import annotations

from collections.abc import Callable
from types import ModuleType

from grader.course.draft.probe import naming, structure
from grader.course.draft.probe.builder import Builder, Style
from grader.course.draft.probe.discovery import find_builders
from grader.course.draft.probe.edge_code import edge_code
from grader.course.draft.probe.members import Member, members_of
from grader.course.draft.probe.operations import Finding, examine
from grader.course.draft.probe.several import Recogniser, orders_cycles, path_place, paths_only
from grader.course.draft.records import STRATEGIES_FILE, Draft, Operation, Order
from grader.errors import UsageError, suggest
from grader.text import listing

Findings = dict[Member, Finding]
Announce = Callable[[str], None]

_MOST_WAYS = 6
_MARGIN = 0.25


def survey(module: ModuleType, order: Order, announce: Announce) -> Draft:
    ways, *others = _builders(module, order)
    builder, findings = ways[0], _examine_all(ways[0], order, announce)
    # Code that indexes a list by its labels, say, takes text until a search is run.
    for way in ways[1:_MOST_WAYS]:
        if _crashes(findings) > _MARGIN:
            again = _examine_all(way, order, announce)
            if _crashes(again) < _crashes(findings) - _MARGIN:
                builder, findings = way, again
    announce("")
    draft = Draft(
        class_name=builder.graph_class.__name__,
        other_classes=[other[0].graph_class.__name__ for other in others],
        operations=[finding.operation for finding in findings.values()],
        builders=[m.name for m in (builder.vertex_adder, builder.edge_adder) if m],
    )
    _describe_constructor(draft, builder)
    _describe_structure(draft, builder, findings)
    return draft


def _builders(module: ModuleType, order: Order) -> list[list[Builder]]:
    """The ways to build each class that is a graph, the fullest first."""
    classes = {
        name: thing
        for name, thing in vars(module).items()
        if isinstance(thing, type) and thing.__module__ == module.__name__
    }
    if not classes:
        raise UsageError(
            f"{order.main} defines no class. Name the file that holds the graph class."
        )
    if order.class_name:
        if order.class_name not in classes:
            fix = suggest(order.class_name, classes)
            raise UsageError(f"{order.main} has no class {order.class_name}. {fix}")
        classes = {order.class_name: classes[order.class_name]}
    ranked = sorted(
        dict.fromkeys(classes.values()),
        key=lambda c: ("graph" not in c.__name__.lower(), -len(members_of(c))),
    )
    parts = [c for c in ranked if naming.is_part(c.__name__) and len(ranked) > 1]
    found = [find_builders(c, members_of(c)) for c in ranked if c not in parts]
    if not any(found):
        raise UsageError(
            f"No way was found to build a graph with {listing(list(classes))}. A draft needs a "
            "method that adds an edge between two vertices: labels, indices, or objects that the "
            "graph made. docs/init.md lists what is recognised."
        )
    return [ways for ways in found if ways]


def _examine_all(builder: Builder, order: Order, announce: Announce) -> Findings:
    adders = {m.name: m for m in (builder.vertex_adder, builder.edge_adder) if m}
    findings = {}
    for listed in members_of(builder.graph_class):
        member = adders.get(listed.name, listed)
        if member.name in order.fatal:
            reason = "it ended the process, or could not be stopped"
            findings[member] = Finding(Operation(member.name, left_out=reason))
        else:
            announce(member.name)
            findings[member] = examine(builder, member)
    return findings


def _crashes(findings: Findings) -> float:
    """A method that crashes on every call counts as one."""
    tried = [finding.trials for finding in findings.values() if finding.trials]
    return sum(sum(trial.outcome.crashed for trial in trials) / len(trials) for trials in tried)


def _describe_constructor(draft: Draft, builder: Builder) -> None:
    for setting in builder.settings:
        if setting.code:
            draft.constants[setting.parameter] = setting.code
            draft.constructor.append(f"{STRATEGIES_FILE}:{setting.parameter}")
        else:
            draft.constructor.append(setting.kind)
    if draft.constants:
        given = listing([f"{name} is always {code}" for name, code in draft.constants.items()])
        draft.review["constructor"] = given


def _describe_structure(draft: Draft, builder: Builder, findings: Findings) -> None:
    usable = {m: f for m, f in findings.items() if not (f.operation.left_out or f.is_update)}
    views = structure.views_of(builder, list(usable))
    labelled = builder.style in (Style.TEXT, Style.NUMBERS)
    draft.vertices["are"] = "labels" if labelled else builder.style.value
    if builder.style is Style.NUMBERS:
        draft.vertices["like"] = "numbers"
    if vertices := structure.vertex_listing(builder, views):
        draft.vertices["listed_by"] = vertices.name

    queries = {member: finding.kinds for member, finding in usable.items()}
    directed = {flag: structure.has_direction(builder, queries, flag) for flag in (False, True)}
    draft.edges["directed"] = directed[False]
    if directed[False] != directed[True]:
        if query := structure.direction_query(views, directed):
            draft.edges["directed"] = query.name
        else:
            draft.edges["directed"] = True
            draft.review["edges"] = "the flag decides, but no query or field tells which it chose"
    elif directed[False] and not any("vertex" in kinds for kinds in queries.values()):
        draft.review["edges"] = "no query about a vertex shows whether edges are directed"
    if edges := structure.edge_listing(builder, views):
        draft.edges["listed_by"] = edges.name
    shown = structure.shows_edges(builder, queries)
    draft.fields = structure.fields_of(builder, views, needed=not shown)
    if not shown:
        draft.needs_fields = True
        draft.review["fields"] = "no query shows the edges, so students must use these fields"

    recogniser = Recogniser(builder, directed)
    verified = {
        member: _recognised(recogniser, finding, finding.comparison.varies)
        for member, finding in usable.items()
        if finding.comparison and member not in (vertices, edges)
    }
    if any(verified.values()):
        rows = [member for member, kinds in queries.items() if kinds == ["vertex"]]
        draft.edge_code = edge_code(builder, directed, list(views), rows)
    for member, verifier in verified.items():
        # Groups are compared without a look at the edges.
        if verifier and (draft.edge_code or verifier == "same_groups"):
            _use_verifier(usable[member], verifier)


def _recognised(recogniser: Recogniser, finding: Finding, varies: bool) -> str:
    trials = finding.trials
    place = path_place(trials) if finding.kinds == ["vertex", "vertex"] else None
    if place is not None:
        finding.operation.path_place, trials = place, paths_only(trials, place)
    return recogniser.verifier(finding.kinds, trials, varies)


def _use_verifier(finding: Finding, verifier: str) -> None:
    operation = finding.operation
    if finding.comparison and not operation.may_take:
        operation.verifier = verifier
        operation.needs_order = verifier == "topological_order" and orders_cycles(finding.trials)
        operation.review = [note for note in operation.review if note != finding.comparison.review]
