"""What could be an operation: methods of the graph, and code elsewhere that is handed one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from grader.contract.call_text import GRAPH, filled_in
from grader.contract.definitions import Class, Function, Parameter
from grader.course.draft import naming
from grader.course.draft.records import Operation
from grader.course.draft.sources import Sources, is_interface


class Argument(NamedTuple):
    """One argument, as `form` makes it from values of these kinds. A kind's place is `{}`."""

    kinds: tuple[str, ...]
    form: str = "{}"


@dataclass(frozen=True)
class Target:
    """`pattern` is a call with a `$` for each of the function's parameters, less the graph.

    With `is_usual` the grader calls it so unasked.
    """

    function: Function
    file: str
    pattern: str
    is_usual: bool = False

    def operation(self, takes: Sequence[Argument], may_take: Sequence[Argument] = ()) -> Operation:
        texts, count = [], 0
        for kinds, form in (*takes, *may_take):
            texts.append(form.format(*(f"${count + n}" for n, _ in enumerate(kinds, 1))))
            count += len(kinds)
        is_plain = all(form == "{}" for _, form in (*takes, *may_take))
        is_usual = self.is_usual and is_plain and not self.function.spelling
        return Operation(
            self.function.name,
            [kind for argument in takes for kind in argument.kinds],
            [kind for argument in may_take for kind in argument.kinds],
            filled_in(self.pattern, texts, {}),
            is_usual,
            file=self.file,
        )


def methods_of(sources: Sources, kind: Class) -> list[Target]:
    file = sources.file_of(kind.name)
    methods = [method for method in kind.methods if not method.is_static]
    return [Target(method, file, f"{GRAPH}.{use(method)}", is_usual=True) for method in methods]


def use(function: Function, first: int = 1) -> str:
    """Return its name with its arguments, which count from `first`."""
    numbers = range(first, first + len(function.parameters))
    arguments = ", ".join(f"${number}" for number in numbers)
    name = function.spelling or function.name
    return name if function.is_property else f"{name}({arguments})"


def users_of(sources: Sources, graph: Class | None) -> Iterator[Target]:
    """Yield the modules' functions, and their other classes' methods, that work on a graph."""
    names = {graph.name, *graph.bases} if graph else set()
    functions = [
        function for file in sources.modules for function in sources.defined[file].functions
    ]
    is_named = any(naming.is_graph(p, names) for function in functions for p in function.parameters)
    for file in sources.modules:
        for function in sources.defined[file].functions:
            parameters = function.parameters
            if parameters and not (is_named or sources.classes):  # Then the first may be the graph.
                parameters = (Parameter(GRAPH), *parameters[1:])
            rest, arguments = _around_graph(parameters, names)
            makes_one = not graph and len(rest) == 1 and naming.is_count(rest[0])
            if GRAPH in arguments or makes_one:
                pattern = f"{function.name}({', '.join(arguments)})"
                is_usual = not graph and arguments[0] == GRAPH
                yield Target(replace(function, parameters=rest), file, pattern, is_usual)
        for kind in (sources.whole(kind.name) for kind in sources.defined[file].classes):
            is_graph = any(map(naming.adds_edges, kind.methods)) or kind == graph
            if not is_graph and not is_interface(kind):
                yield from _algorithms(sources, kind, file, names)


def _algorithms(sources: Sources, kind: Class, file: str, names: set[str]) -> Iterator[Target]:
    """Yield the methods of a class that gets the graph when made, in `init`, or in each call."""
    phrases, asked = sources.phrases, sources.asked_of(kind)
    owner = ""
    before: tuple[Parameter, ...] = ()
    empty = phrases.new.format(kind.name, "")
    setters = [m for m in kind.methods if naming.mentions(m.name, "init set") and not m.is_static]
    setters = [m for m in setters if _around_graph(m.parameters, names)[1] == [GRAPH]]
    for setter in setters[:1]:
        owner = f"{phrases.variable.format('a', empty)}; a.{setter.name}({GRAPH}); a"
    for parameters in kind.constructors:
        needed = [p for p in parameters if not p.default or naming.is_graph(p, names)]
        rest, arguments = _around_graph(needed, names)
        if GRAPH in arguments and (not asked or not setters):
            owner, before = phrases.new.format(kind.name, ", ".join(arguments)), rest
    for method in kind.methods:
        rest, arguments = _around_graph(method.parameters, names)
        if method in setters or (asked and method.name not in asked):
            continue
        if owner and not method.is_static:
            function = replace(method, parameters=(*before, *method.parameters))
            yield Target(function, file, f"{owner}.{use(method, len(before) + 1)}")
        elif GRAPH in arguments:
            pattern = f"{kind.name if method.is_static else empty}.{method.spelling or method.name}"
            yield Target(
                replace(method, parameters=rest), file, f"{pattern}({', '.join(arguments)})"
            )


def _around_graph(
    parameters: Sequence[Parameter], class_names: set[str]
) -> tuple[tuple[Parameter, ...], list[str]]:
    """Return the parameters less the graph, and the arguments with `g` in its place."""
    place = next((n for n, p in enumerate(parameters) if naming.is_graph(p, class_names)), None)
    rest = tuple(parameter for n, parameter in enumerate(parameters) if n != place)
    arguments = [f"${number}" for number in range(1, len(rest) + 1)]
    if place is not None:
        arguments.insert(place, GRAPH)
    return rest, arguments
