"""Finding the calls that build a graph: the constructor's, a vertex's and an edge's."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice, product

from grader.course.draft.probe import naming
from grader.course.draft.probe.builder import Builder, Sample, Setting, Style
from grader.course.draft.probe.guard import attempt
from grader.course.draft.probe.members import Member, Parameter, mentions, parameters_of, words
from grader.course.draft.probe.values import is_scalar, snapshot

Settings = tuple[Setting, ...]

_CAPACITY = "40"
_MOST_CONSTRUCTORS = 30


def find_builders(graph_class: type, members: list[Member]) -> list[Builder]:
    """The first methods that make a graph, with each constructor and style that they accept."""
    working = (b for b in _candidates(graph_class, members) if attempt(partial(_works, b)).value)
    first = next(working, None)
    if not first:
        return []
    styles = [first.style]
    if first.style in (Style.TEXT, Style.NUMBERS):
        styles = [Style.TEXT, Style.NUMBERS]
    others = []
    for settings in _constructors(graph_class):
        if any(setting.kind == "size" for setting in settings):
            others.append(replace(first, settings=settings, style=Style.INDICES, vertex_adder=None))
        else:
            others += [replace(first, settings=settings, style=style) for style in styles]
    return [first, *(b for b in others if b != first and attempt(partial(_works, b)).value)]


def _candidates(graph_class: type, members: list[Member]) -> Iterator[Builder]:
    methods = [m for m in members if not (m.unfit or m.is_property or m.name.startswith("_"))]
    methods = [m for m in methods if not naming.removes(m)]
    named = [m for m in methods if naming.adds_edges(m)]
    # Names in another language say nothing, and then any method may be the one.
    for edge_adder in sorted(named or methods, key=_plainest_first):
        for kinds in _edge_kinds(edge_adder):
            for settings, style, adder in _ways(graph_class, methods, edge_adder, bool(named)):
                yield Builder(graph_class, settings, style, adder, edge_adder, kinds)


def _plainest_first(member: Member) -> tuple[bool, bool, int]:
    is_named = naming.adds_edges(member)
    length = len(words(member.name)) if is_named else 0
    return len(member.required) < 2, not naming.names_edge(member.name), length


def _edge_kinds(member: Member) -> Iterator[tuple[str, ...]]:
    """A weight is given even where it is optional, so that the samples have weights."""
    parameters = member.parameters
    for ends in (["vertex", "vertex"], ["pair"]):
        if len(parameters) < len(ends):
            continue
        if ends == ["pair"] and "pair" not in naming.likely_kinds(parameters[0], objects=False):
            continue
        kinds = list(ends)
        for parameter in parameters[len(ends) :]:
            if naming.is_flag(parameter):
                kind = "flag"
            elif "weight" in kinds or parameter.annotation == "str":
                kind = "element"
            else:
                kind = "weight"
            if parameter.optional and kind != "weight":
                break
            kinds.append(kind)
        if kinds[2:] == ["weight"] and naming.likely_kinds(parameters[0], False)[:1] == ["weight"]:
            kinds.reverse()
        yield tuple(kinds)
        if len(ends) <= len(member.required) < len(kinds):
            yield tuple(kinds[: len(member.required)])


def _ways(
    graph_class: type, methods: list[Member], edge_adder: Member, trust_names: bool
) -> Iterator[tuple[Settings, Style, Member | None]]:
    others = [m for m in methods if m is not edge_adder and len(m.required) <= 3]
    named = [m for m in others if naming.adds_vertices(m)]
    named.sort(key=lambda m: (not naming.names_vertex(m.name), len(words(m.name)), len(m.name)))
    unnamed = [m for m in others if m not in named and len(m.required) <= 1]
    adders = [*named, None, *unnamed] if trust_names else [*named, *unnamed, None]
    for adder in adders:
        for settings in _constructors(graph_class):
            if any(setting.kind == "size" for setting in settings):
                if not adder or _is_counted(graph_class, adder):
                    yield settings, Style.INDICES, None
            else:
                yield from ((settings, style, adder) for style in _styles(adder, edge_adder))


def _is_counted(graph_class: type, adder: Member) -> bool:
    """Whether a size that the constructor needs makes vertices, and is no mere capacity."""
    needs_size = any(not p.optional for p in _constructor_parameters(graph_class))
    return needs_size and len(adder.required) != 1


def _styles(adder: Member | None, edge_adder: Member) -> list[Style]:
    labels = [Style.TEXT, Style.NUMBERS]
    if edge_adder.parameters[0].annotation == "int":
        labels.reverse()
    if not adder:
        return labels
    if not adder.parameters:
        return [Style.OBJECTS, Style.INDICES]
    objects = [] if edge_adder.parameters[0].annotation in ("int", "str") else [Style.OBJECTS]
    return [*objects, *labels, *([] if adder.required else [Style.INDICES])]


def _constructor_parameters(graph_class: type) -> tuple[Parameter, ...]:
    return attempt(lambda: parameters_of(graph_class.__init__)).value or ()  # type: ignore[misc]


def _constructors(graph_class: type) -> Iterator[Settings]:
    """Optional parameters are given only as far as the last that is of use."""
    choices = [_settings(parameter) for parameter in _constructor_parameters(graph_class)]
    for chosen in islice(product(*choices), _MOST_CONSTRUCTORS):
        settings = list(chosen)
        while settings and settings[-1].kind == "default":
            settings.pop()
        kinds = [setting.kind for setting in settings]
        if kinds.count("size") <= 1:
            yield tuple(settings)


def _settings(parameter: Parameter) -> list[Setting]:
    name = parameter.name
    size, flag = Setting(name, "size"), Setting(name, "flag")
    counts = mentions(name, "size num count max cap order") or words(name) & {"n", "v"}
    if parameter.optional:
        default = Setting(name, "default", repr(parameter.default))
        if naming.is_flag(parameter) and naming.names_direction(name):
            return [flag]
        return [size, default] if counts or type(parameter.default) is int else [default]
    if naming.is_flag(parameter):
        return [flag if naming.names_direction(name) else Setting(name, "constant", "True")]
    if mentions(name, "name title") or parameter.annotation == "str":
        return [Setting(name, "constant", "'graph'")]
    empty = [Setting(name, "constant", code) for code in ("{}", "[]")]
    if naming.names_edge(name) or mentions(name, "list"):
        empty.reverse()
    capacity, given = (Setting(name, "constant", code) for code in (_CAPACITY, "list(range(8))"))
    if counts or parameter.annotation == "int" or naming.names_vertex(name):
        return [size, capacity, *empty, given] if counts else [size, *empty, capacity, given]
    return [*empty, Setting(name, "constant", "'graph'"), size, given]


def _works(builder: Builder) -> bool:
    """Whether each vertex and each edge leaves a mark of its own on the graph."""
    graphs = [Sample(3, ()), *(Sample(3, ((0, v, 2),)) for v in (1, 2))]
    if builder.vertex_adder or builder.has("size"):
        graphs.append(Sample(2, ()))
    states = {tuple(snapshot(builder.build(sample).graph)) for sample in graphs}
    if len(states) < len(graphs):
        return False
    builder.build(Sample(4, ((0, 1, 2), (1, 2, 3), (0, 3, 1))))
    return builder.style is not Style.OBJECTS or _takes_its_objects(builder)


def _takes_its_objects(builder: Builder) -> bool:
    """A class with labels may return its records too, and would take them for new labels."""
    built = builder.build(Sample(2, ()))
    u, v = built.vertices
    if is_scalar(u) or isinstance(u, (list, dict, set)) or u is v:
        return False
    mark = f"<{type(u).__name__} "

    def records() -> int:
        return sum(token.startswith(mark) for token in snapshot(built.graph))

    before = records()
    builder.new_edge(built.graph, u, v, 1)
    return 0 < before == records()
