"""Finding the calls that make a graph: the constructor's, a vertex's and an edge's."""

import json
import os
import re
from collections.abc import Iterator
from itertools import islice, product

from grader.contract.definitions import Class, Parameter
from grader.contract.values import MADE
from grader.course.draft import naming
from grader.course.draft.naming import mentions, words
from grader.course.draft.records import Operation
from grader.course.draft.samples import Recipe, Sample, Style
from grader.course.draft.sources import Sources, is_interface
from grader.course.draft.targets import Argument, Target, methods_of
from grader.course.draft.trials import Tester
from grader.errors import UsageError, suggest
from grader.kinds.declared import forms
from grader.kinds.declared.declaration import EDGE
from grader.kinds.declared.faults import Fault

# Each value of `graph`, with or without weights.
_FORMS = [
    *product(("lists", "sets"), [False]),
    *product(("weights", "lists"), [True]),
    *product(("edge_list", "matrix", "networkx"), (False, True)),
]
_CAPACITY = "40"
_MOST_CONSTRUCTORS = 8
_SMALL = Sample(4, ((0, 1, 2), (1, 2, 3), (0, 3, 1)))


def graph_classes(sources: Sources, wanted: str) -> list[Class]:
    """Return the classes that may be the graph, the likeliest first."""
    own = {kind.name for module in sources.modules for kind in sources.defined[module].classes}
    if wanted and wanted not in sources.classes:
        fix = suggest(wanted, sources.classes)
        raise UsageError(f"{sources.modules[0]} has no class {wanted}. {fix}")

    def rank(kind: Class) -> tuple[bool, bool, bool, int]:
        named = any(map(naming.adds_edges, kind.methods))
        return not named, kind.name not in own, "graph" not in kind.name.lower(), -len(kind.methods)

    classes = [sources.whole(name) for name in ([wanted] if wanted else sources.classes)]
    classes = [c for c in classes if wanted or not (is_interface(c) or _is_part(c.name))]
    return sorted((c for c in classes if c.name in own or not rank(c)[0] or wanted), key=rank)


def _is_part(name: str) -> bool:
    return mentions(name, naming.PART) and not name.lower().endswith("graph")


def class_recipes(sources: Sources, kind: Class) -> Iterator[list[Recipe]]:
    """Yield, for each guess at the methods that add to a graph, the ways to call them."""
    methods = [
        target
        for target in methods_of(sources, kind)
        if not (target.function.unfit or target.function.is_property or target.function.is_stub)
        if target.function.name[0] != "_" and not mentions(target.function.name, naming.REMOVING)
    ]
    named = [target for target in methods if naming.adds_edges(target.function)]
    # Names in another language say nothing, and then any method may be the one.
    for edge_adder in sorted(named or methods, key=_plainest_first):
        others = [t for t in methods if t is not edge_adder and len(t.function.required) <= 3]
        likely = [t for t in others if naming.adds_vertices(t.function)]
        likely.sort(key=lambda t: len(t.function.name))
        likely.sort(key=lambda t: not mentions(t.function.name, naming.VERTEX))
        rest = [t for t in others if t not in likely and len(t.function.required) <= 1]
        for vertex_adder in [*likely, None, *rest] if named else [*likely, *rest, None]:
            yield list(_ways(sources, kind, vertex_adder, edge_adder))


def function_recipes(sources: Sources) -> list[Recipe]:
    """Return the plain values that functions may take, the likeliest first."""
    hints = [sources.defined[module].graph_form for module in sources.modules]
    hints += ["networkx"] if "networkx" in sources.imports else []
    text = "\n".join(map(sources.text, sources.modules))
    weighs = bool(re.search("weight|cost|dijkstra", text, re.I))
    recipes = []
    for style in (*_labels(sources, "")[:1], Style.INDICES):
        for form, weighted in sorted(_FORMS, key=lambda f: (f[0] not in hints, f[1] != weighs)):
            insert = forms.operations(form, True).get(forms.VERTEX)
            vertex = Operation(forms.VERTEX, list(insert.takes)) if insert else None
            edge = Operation(EDGE, ["vertex", "vertex", *["weight"] * weighted])
            unfit = "edge_list" if style is Style.INDICES else "matrix"
            if form != unfit and (form != "networkx" or form in hints):
                recipes.append(Recipe(style, None, Operation(forms.NEW), vertex, edge, form=form))
    return recipes


def works(tester: Tester) -> bool:
    """Say whether the recipe's calls all succeed, and each leaves its mark on the graph."""
    recipe = tester.recipe
    calls = recipe.calls(_SMALL)
    try:
        seen = tester.observe([calls[: end + 1] for end in range(len(calls))])
    except Fault:
        return False
    if any(step.error for step in seen) or not all(step.changed for step in seen[1:]):
        return False
    return recipe.style is not Style.OBJECTS or seen[1].answer == {MADE: 1}


def _plainest_first(target: Target) -> tuple[bool, bool, int]:
    function = target.function
    length = len(words(function.name)) if naming.adds_edges(function) else 0
    return len(function.required) < 2, not mentions(function.name, naming.EDGE), length


def _ways(
    sources: Sources, kind: Class, vertex_adder: Target | None, edge_adder: Target
) -> Iterator[Recipe]:
    node = _made_by_caller(sources, kind, naming.VERTEX, 1)
    first = edge_adder.function.parameters[:1]
    labels = _labels(sources, first[0].annotation if first else "")
    for constructor in islice(_constructors(sources, kind), _MOST_CONSTRUCTORS):
        ways = list(_vertex_ways(sources, vertex_adder, labels, node))
        if "size" in constructor.kinds:
            # A size beside a method that adds a named vertex is a mere capacity.
            is_capacity = vertex_adder and len(vertex_adder.function.required) == 1
            ways = [] if is_capacity else [(Style.INDICES, None, "{}")]
        for style, adder, form in ways:
            for link, edge in _edge_ways(sources, kind, edge_adder, form):
                yield Recipe(style, kind, constructor, adder, edge, form, link)


def _labels(sources: Sources, annotation: str) -> list[Style]:
    shown = [sources.defined[module].labels_like for module in sources.modules]
    numbers = annotation == "int" or (annotation != "str" and "numbers" in shown)
    return [Style.NUMBERS, Style.TEXT] if numbers else [Style.TEXT, Style.NUMBERS]


def _made_by_caller(sources: Sources, graph: Class, stems: str, least: int) -> list[Class]:
    """Return the classes with such a name that no method of the graph makes, the fullest first."""
    made = {name for method in graph.methods for name in method.calls}
    found = [sources.whole(n) for n in sources.classes if mentions(n, stems) and n not in made]
    found = [c for c in found if _is_part(c.name) and not is_interface(c)]
    found = [c for c in found if len(c.constructors[0]) >= least]
    return sorted(found, key=lambda kind: -len(kind.constructors[0]))


def _vertex_ways(
    sources: Sources, adder: Target | None, labels: list[Style], nodes: list[Class]
) -> Iterator[tuple[Style, Operation | None, str]]:
    """Yield a style, the call that adds a vertex, and the form of a vertex in other calls."""
    made = [sources.phrases.new.format(node.name, "{}") for node in nodes[:1]]
    if not adder:
        yield from ((style, None, form) for form in (*made, "{}") for style in labels)
        yield Style.INDICES, None, "{}"
        return
    more = [Argument(("element",))] * len(adder.function.required[1:])
    if not adder.function.required:
        yield Style.INDICES, adder.operation([]), "{}"
    if not adder.function.parameters:
        yield Style.OBJECTS, adder.operation([]), "{}"
        return
    for form in made:
        named = adder.operation([Argument(("new_vertex",), form), *more])
        yield from ((style, named, end) for end in (form, "{}") for style in labels)
        kept = adder.operation([Argument(("element",), "node"), *more])
        kept.call = (
            f"{sources.phrases.variable.format('node', form.format('$1'))}; {kept.call}; node"
        )
        yield Style.OBJECTS, kept, "{}"
    if adder.function.parameters[0].annotation not in (node.name for node in nodes):
        yield Style.OBJECTS, adder.operation([Argument(("element",)), *more]), "{}"
        named = adder.operation([Argument(("new_vertex",)), *more])
        yield from ((style, named, "{}") for style in (*labels, Style.INDICES))


def _edge_ways(
    sources: Sources, graph: Class, adder: Target, node: str
) -> Iterator[tuple[str, Operation]]:
    """Yield the form of an edge object, if the caller makes one, and the call that adds an edge."""
    parameters, needed = adder.function.parameters, len(adder.function.required)
    end = Argument(("vertex",), node)
    starts = [[end, end]] if len(parameters) > 1 else []
    if needed == 1:
        for edge in _made_by_caller(sources, graph, naming.EDGE, 2):
            extras = [Argument(("weight",)) for p in edge.constructors[0][2:] if not p.default]
            parts = [end, end, *(extras or _extras(edge.constructors[0][2:]))]
            link = sources.phrases.new.format(edge.name, ", ".join(part.form for part in parts))
            yield link, adder.operation([Argument(tuple(p.kinds[0] for p in parts), link)])
        starts += (
            [[Argument(("pair",))]] if "pair" in naming.likely_kinds(parameters[0], False) else []
        )
    for ends in starts:
        arguments = [*ends, *_extras(parameters[len(ends) :])]
        if len(arguments) == 3 and naming.likely_kinds(parameters[0], False)[:1] == ["weight"]:
            arguments.reverse()
        # Right solutions differ on what stands for no weight, so only a default of 1 is graded.
        always = needed if parameters[len(arguments) - 1].default == "1" else len(arguments)
        always = max(always, len(ends))
        yield "", adder.operation(arguments[:always], arguments[always:])
        if len(ends) <= needed < len(arguments):
            yield "", adder.operation(arguments[:needed])


def _extras(parameters: tuple[Parameter, ...]) -> list[Argument]:
    """Return what follows an edge's ends. A weight is given even where it is optional."""
    kinds: list[str] = []
    for parameter in parameters:
        kind = "element" if "weight" in kinds or parameter.annotation == "str" else "weight"
        kind = "flag" if naming.is_flag(parameter) else kind
        if parameter.default and kind != "weight":
            break
        kinds.append(kind)
    return [Argument((kind,)) for kind in kinds]


def _constructors(sources: Sources, kind: Class) -> Iterator[Operation]:
    """Yield the ways to make an empty graph, with optional arguments up to the last of use."""
    for parameters in sorted(kind.constructors, key=len):
        for chosen in product(*map(_settings, parameters)):
            settings = list(chosen)
            while settings and settings[-1] == parameters[len(settings) - 1].default:
                settings.pop()
            takes = [setting for setting in settings if setting in ("size", "flag")]
            numbers = iter(range(1, len(takes) + 1))
            texts = [f"${next(numbers)}" if setting in takes else setting for setting in settings]
            call = sources.phrases.new.format(kind.name, ", ".join(texts))
            if takes.count("size") <= 1:
                yield Operation(kind.name, takes, [], call, is_usual=takes == settings)


def _settings(parameter: Parameter) -> list[str]:
    """Return `size`, `flag` or the code of a constant, the likeliest first."""
    name, counts = parameter.name, naming.is_count(parameter) or parameter.annotation == "int"
    if naming.is_flag(parameter):
        return ["flag" if mentions(name, naming.DIRECTION) else parameter.default or "True"]
    if parameter.default:
        return ["size"] * (counts or parameter.default.isdigit()) + [parameter.default]
    if mentions(name, "file fname path"):
        return [json.dumps(os.devnull)]  # The graph is read from a file, so that is an empty one.
    if mentions(name, "name title") or parameter.annotation == "str":
        return ['"graph"']
    empty = ["[]", "{}"] if mentions(name, f"{naming.EDGE} list") else ["{}", "[]"]
    if counts:
        return ["size", _CAPACITY, *empty]
    return ["size", *empty] if mentions(name, naming.VERTEX) else [*empty, '"graph"', "size"]
