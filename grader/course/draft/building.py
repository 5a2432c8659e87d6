"""Finding the calls that make a graph: the constructor's, a vertex's and an edge's."""

import json
import os
import re
from collections.abc import Iterator
from itertools import islice, product

from grader.contract.call_text import GRAPH
from grader.contract.definitions import Class, Parameter, Phrases
from grader.course.draft import naming
from grader.course.draft.naming import mentions
from grader.course.draft.samples import ELEMENT, Recipe, Style
from grader.course.draft.sources import Sources, is_interface
from grader.course.draft.targets import Argument, Operation, Target, methods_of, users_of
from grader.errors import UsageError, suggest
from grader.kinds.declared import forms
from grader.kinds.declared.declaration import EDGE

# Each value of `graph`, with or without weights.
_FORMS = [
    *product(("rows", "lists", "sets"), [False]),
    *product(("rows", "weights", "lists", "sets"), [True]),
    *product(("edge_list", "matrix", "networkx"), (False, True)),
]
_CAPACITY = "40"
_SHARED_DEFAULTS = ("{}", "[]", "dict()", "list()", "set()")
# Each recipe that is tried starts a process.
_MOST_GUESSES = 12
_MOST_RECIPES = 24


def guesses(sources: Sources, class_name: str) -> Iterator[list[Recipe]]:
    """Yield groups of recipes: for classes named as graphs, for functions, for other classes."""
    classes = graph_classes(sources, class_name)
    likely = [kind for kind in classes if class_name or naming.holds_graph(kind)]
    for kind in likely:
        yield from islice(_class_recipes(sources, kind), _MOST_GUESSES)
    if not class_name and any(users_of(sources, None)):
        yield list(_function_recipes(sources))
    for kind in (kind for kind in classes if kind not in likely):
        yield from islice(_class_recipes(sources, kind), _MOST_GUESSES)


def graph_classes(sources: Sources, wanted: str) -> list[Class]:
    """Return the classes that may be the graph, the likeliest first."""
    if wanted in sources.classes:
        return [sources.classes[wanted]]
    if wanted:
        fix = suggest(wanted, sources.classes)
        raise UsageError(f"{sources.modules[0]} has no class {wanted}. {fix}")

    def merit(kind: Class) -> tuple[bool, bool, bool, int]:
        is_own = sources.file_of(kind.name) in sources.modules
        return naming.holds_graph(kind), is_own, "graph" in kind.name.lower(), len(kind.methods)

    found = [c for c in sources.classes.values() if not (is_interface(c) or naming.is_part(c.name))]
    return sorted((kind for kind in found if any(merit(kind)[:2])), key=merit, reverse=True)


def lookups(graph: Class | None) -> list[str]:
    """Return the forms in which the graph turns a label into its own object or index."""
    methods = filter(naming.looks_up_vertex, graph.methods if graph else ())
    return [f"{GRAPH}.{method.name}({{}})" for method in methods]


def _function_recipes(sources: Sources) -> Iterator[Recipe]:
    """Yield the plain values that functions may take, the likeliest first."""
    text = sources.text(*sources.modules).lower()
    hints = [sources.defined[module].graph_form for module in sources.modules]
    hints += [*sources.imports, *re.findall("matrix|edge_list", text)]
    weighs = bool(re.search("weight|cost|dijkstra", text))
    styles: list[Style] = [_labels(sources, "")[0], "indices"]
    ways = list(product(styles, sorted(_FORMS, key=lambda form: form[1] != weighs)))
    # Code for other forms seldom crashes on a list of edges, so that comes last.
    ways.sort(key=lambda way: (way[1][0] not in hints, way[1][0] == "edge_list"))
    for style, (form, weighted) in ways:
        insert = forms.operations(form, True).get(forms.VERTEX)
        vertex = Operation(forms.VERTEX, list(insert.takes)) if insert else None
        edge = Operation(EDGE, ["vertex", "vertex", *["weight"] * weighted])
        are = "indices" if style == "indices" else "labels"
        if forms.VERTICES_ARE.get(form, are) == are and (form != "networkx" or form in hints):
            yield Recipe(style, None, Operation(forms.NEW), vertex, edge, form=form)


def _class_recipes(sources: Sources, kind: Class) -> Iterator[list[Recipe]]:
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
        likely.sort(key=lambda t: (not mentions(t.pattern, naming.VERTEX), len(t.function.name)))
        rest = [t for t in others if t not in likely and len(t.function.required) <= 1]
        for vertex_adder in [*likely, None, *rest] if named else [*likely, *rest, None]:
            yield list(islice(_ways(sources, kind, vertex_adder, edge_adder), _MOST_RECIPES))


def _plainest_first(target: Target) -> tuple[bool, bool, int]:
    function = target.function
    length = len(naming.words(function.name)) if naming.adds_edges(function) else 0
    return not mentions(function.name, naming.EDGE), len(function.required) < 2, length


def _ways(
    sources: Sources, kind: Class, vertex_adder: Target | None, edge_adder: Target
) -> Iterator[Recipe]:
    first = edge_adder.function.parameters[:1]
    labels = _labels(sources, first[0].annotation if first else "")
    for constructor in _constructors(sources, kind):
        ways = list(_vertex_ways(sources, kind, vertex_adder, labels))
        if "size" in constructor.kinds:
            # A size beside a method that adds a named vertex is a mere capacity.
            is_capacity = vertex_adder and len(vertex_adder.function.required) == 1
            ways = [] if is_capacity else [("indices", None, "{}")]
        for style, adder, end in ways:
            node = "{}" if end in lookups(kind) else end
            for link, edge in _edge_ways(sources, kind, edge_adder, end):
                yield Recipe(style, kind, constructor, adder, edge, node, link)


def _labels(sources: Sources, annotation: str) -> list[Style]:
    shown = [sources.defined[module].labels_like for module in sources.modules]
    numbers = annotation == "int" or (annotation != "str" and "numbers" in shown)
    return ["numbers", "text"] if numbers else ["text", "numbers"]


def _made_by_caller(sources: Sources, graph: Class, stems: str, least: int) -> list[Class]:
    """Return the classes with such a name that no insert of the graph makes."""
    made = {name for m in graph.methods if mentions(m.name, naming.ADDING) for name in m.calls}
    found = [c for c in sources.parts(stems) if c.name not in made and not is_interface(c)]
    return [kind for kind in found if len(kind.constructors[0]) >= least]


def _vertex_ways(
    sources: Sources, graph: Class, adder: Target | None, labels: list[Style]
) -> Iterator[tuple[Style, Operation | None, str]]:
    """Yield a style, the call that adds a vertex, and the form of a vertex in an edge's insert."""
    nodes = _made_by_caller(sources, graph, naming.VERTEX, 1)
    made = [sources.phrases.new.format(node.name, "{}") for node in nodes[:1]]
    if not adder:
        yield from ((style, None, form) for form in (*made, "{}") for style in labels)
        yield "indices", None, "{}"
        return
    more = [Argument(("element",))] * len(adder.function.required[1:])
    if not adder.function.required:
        yield "indices", adder.operation([]), "{}"
    if not adder.function.parameters:
        yield "objects", adder.operation([]), "{}"
        return
    for form in made:
        named = adder.operation([Argument(("new_vertex",), form), *more])
        yield from ((style, named, end) for end in (form, "{}") for style in labels)
        kept = adder.operation([Argument(("element",), "node"), *more])
        making = sources.phrases.variable.format("node", form.format("$1"))
        kept.call = f"{making}; {kept.call}; node"
        yield "objects", kept, "{}"
    if adder.function.parameters[0].annotation not in (node.name for node in nodes):
        yield "objects", adder.operation([Argument(("element",)), *more]), "{}"
        named = adder.operation([Argument(("new_vertex",)), *more])
        yield from ((style, named, end) for end in ("{}", *lookups(graph)) for style in labels)
        yield "indices", named, "{}"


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
            yield link, adder.operation([Argument(tuple(k for p in parts for k in p.kinds), link)])
    if parameters and "pair" in naming.likely_kinds(parameters[0]):
        starts.append([Argument(("pair",))])
    for ends in starts:
        arguments = [*ends, *_extras(parameters[len(ends) :])]
        if len(arguments) == 3 and naming.likely_kinds(parameters[0])[:1] == ["weight"]:
            arguments.reverse()
        # Right solutions differ on what stands for no weight, so only a default of 1 is graded.
        always = needed if parameters[len(arguments) - 1].default == "1" else len(arguments)
        always = max(always, len(ends))
        yield "", adder.operation(arguments[:always], arguments[always:])
        if len(ends) <= needed < len(arguments):
            yield "", adder.operation(arguments[:needed])


def _extras(parameters: tuple[Parameter, ...]) -> list[Argument]:
    """Return what follows an edge's ends. A weight is given even where it is optional."""
    found: list[Argument] = []
    for parameter in parameters:
        is_text = parameter.annotation == "str"
        kind = "element" if Argument(("weight",)) in found or is_text else "weight"
        kind = "flag" if naming.is_flag(parameter) else kind
        if parameter.default and kind != "weight":
            break
        found.append(Argument((), json.dumps(ELEMENT)) if is_text else Argument((kind,)))
    return found


def _constructors(sources: Sources, kind: Class) -> Iterator[Operation]:
    """Yield the ways to make an empty graph, with optional arguments up to the last of use."""
    for parameters in sorted(kind.constructors, key=len):
        for chosen in product(*(_settings(each, sources.phrases) for each in parameters)):
            used = max((at + 1 for at, setting in enumerate(chosen) if setting), default=0)
            settings = [chosen[at] or parameters[at].default for at in range(used)]
            takes = [setting for setting in settings if setting in ("size", "flag")]
            numbers = iter(range(1, len(takes) + 1))
            texts = [f"${next(numbers)}" if setting in takes else setting for setting in settings]
            call = sources.phrases.new.format(kind.name, ", ".join(texts))
            if takes.count("size") <= 1:
                yield Operation(kind.name, takes, [], call, is_usual=takes == settings)


def _settings(parameter: Parameter, phrases: Phrases) -> list[str]:
    """Return `size`, `flag`, the code of a constant or "" for its default, the likeliest first."""
    name, counts = parameter.name, naming.is_count(parameter) or parameter.annotation == "int"
    if naming.is_flag(parameter):
        constant = "" if parameter.default else phrases.true
        return ["flag" if mentions(name, naming.DIRECTION) else constant]
    if parameter.default in _SHARED_DEFAULTS:
        return ["", parameter.default]
    if parameter.default:
        return ["size"] * (counts or parameter.default.isdigit()) + [""]
    if mentions(name, "file fname path"):
        return [json.dumps(os.devnull)]  # The graph is read from a file, so that is an empty one.
    if mentions(name, "name title") or parameter.annotation == "str":
        return ['"graph"']
    empty = phrases.empty[::-1] if mentions(name, f"{naming.EDGE} list") else phrases.empty
    if counts:
        return ["size", _CAPACITY, *empty]
    return ["size", *empty] if mentions(name, naming.VERTEX) else [*empty, '"graph"', "size"]
