"""What could be an operation: methods of the graph and its vertices, and code that gets a graph."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from grader.contract.call_text import GRAPH, filled_in
from grader.contract.definitions import Class, Function, Parameter
from grader.course.draft import naming
from grader.course.draft.sources import Sources, is_interface


@dataclass
class Operation:
    """One entry of `operations`, or the constructor. `left_out` says why it is not graded.

    `call` is written out unless it `is_usual`. `file` is the solution's file that defines it.
    One that `builds` is needed to make a graph. `review` lists what an instructor should confirm.
    """

    name: str
    takes: list[str] = field(default_factory=list)
    may_take: list[str] = field(default_factory=list)
    call: str = ""
    is_usual: bool = False
    file: str = ""
    builds: bool = False
    returns: str = "exact"
    when: str = ""
    check: str = ""
    raises: bool = False
    review: list[str] = field(default_factory=list)
    left_out: str = ""

    @property
    def kinds(self) -> list[str]:
        return [*self.takes, *self.may_take]

    def drop_optional(self, kept: int) -> None:
        self.may_take = self.may_take[:kept]
        self.call = filled_in(self.call, _numbered(len(self.kinds)), {})


class Argument(NamedTuple):
    """One argument, as `form` makes it from values of these kinds. A kind's place is `{}`."""

    kinds: tuple[str, ...]
    form: str = "{}"


class Target(NamedTuple):
    """`pattern` is a call with a `$` for each of the function's parameters, less the graph.

    With `is_usual` the grader calls it so unasked.
    """

    function: Function
    file: str
    pattern: str
    is_usual: bool = False

    def operation(self, takes: Sequence[Argument], may_take: Sequence[Argument] = ()) -> Operation:
        arguments = [*takes, *may_take]
        numbers = iter(_numbered(sum(len(kinds) for kinds, _ in arguments)))
        texts = [form.format(*(next(numbers) for _ in kinds)) for kinds, form in arguments]
        return Operation(
            self.function.name,
            [kind for argument in takes for kind in argument.kinds],
            [kind for argument in may_take for kind in argument.kinds],
            filled_in(self.pattern, texts, {}),
            self.is_usual and not self.function.spelling and all(a.form == "{}" for a in arguments),
            self.file,
        )


def use(function: Function, skipped: int = 0) -> str:
    """Return its name with its arguments, which follow `skipped` others."""
    arguments = ", ".join(_numbered(skipped + len(function.parameters))[skipped:])
    name = function.spelling or function.name
    return name if function.is_property else f"{name}({arguments})"


def methods_of(sources: Sources, graph: Class) -> list[Target]:
    file = sources.file_of(graph.name)
    return [Target(m, file, f"{GRAPH}.{use(m)}", True) for m in graph.methods if not m.is_static]


def vertex_methods(sources: Sources) -> Iterator[Target]:
    """Yield the queries about edges that a vertex object answers, such as `getConnections`."""
    for kind in sources.parts(naming.VERTEX)[:1]:
        for method in filter(naming.shows_edges, kind.methods):
            function = replace(method, parameters=(Parameter("vertex"), *method.parameters))
            yield Target(function, sources.file_of(kind.name), f"$1.{use(method, 1)}")


def users_of(sources: Sources, graph: Class | None) -> Iterator[Target]:
    """Yield the modules' functions, and their other classes' methods, that work on a graph."""
    names = {graph.name, *graph.bases} if graph else set()
    functions = [(f, file) for file in sources.modules for f in sources.defined[file].functions]
    is_named = any(naming.is_graph(p, names) for f, _ in functions for p in f.parameters)
    for function, file in functions:
        parameters = function.parameters
        if parameters and not (is_named or sources.classes):  # Then the first may be the graph.
            parameters = (Parameter(GRAPH), *parameters[1:])
        rest, arguments = _around_graph(parameters, names)
        makes_one = not graph and len(rest) == 1 and naming.is_count(rest[0])
        if GRAPH in arguments or makes_one:
            pattern = f"{function.name}({', '.join(arguments)})"
            is_usual = not graph and arguments[0] == GRAPH
            yield Target(replace(function, parameters=rest), file, pattern, is_usual)
    for kind in sources.classes.values():
        is_graph = naming.holds_graph(kind) or kind == graph
        if sources.file_of(kind.name) in sources.modules and not (is_graph or is_interface(kind)):
            yield from _algorithms(sources, kind, names)


def _algorithms(sources: Sources, kind: Class, names: set[str]) -> Iterator[Target]:
    """Yield the methods of a class that gets the graph when made, in `init`, or in each call."""
    phrases, asked, file = sources.phrases, sources.asked_of(kind), sources.file_of(kind.name)
    owner, empty = "", phrases.new.format(kind.name, "")
    before: tuple[Parameter, ...] = ()
    setters = [m for m in kind.methods if naming.mentions(m.name, "init set") and not m.is_static]
    setters = [m for m in setters if _around_graph(m.parameters, names)[1] == [GRAPH]]
    if setters:
        owner = f"{phrases.variable.format('a', empty)}; a.{setters[0].name}({GRAPH}); a"
    for parameters in kind.constructors:
        needed = [p for p in parameters if not p.default or naming.is_graph(p, names)]
        rest, arguments = _around_graph(needed, names)
        is_in_place = tuple(needed) == parameters[: len(needed)]
        if GRAPH in arguments and is_in_place and not (asked and setters):
            owner, before = phrases.new.format(kind.name, ", ".join(arguments)), rest
    for method in kind.methods:
        rest, arguments = _around_graph(method.parameters, names)
        if method in setters or (asked and method.name not in asked):
            continue
        if owner and not method.is_static:
            function = replace(method, parameters=(*before, *method.parameters))
            yield Target(function, file, f"{owner}.{use(method, len(before))}")
        elif GRAPH in arguments:
            call = f"{kind.name if method.is_static else empty}.{method.spelling or method.name}"
            yield Target(replace(method, parameters=rest), file, f"{call}({', '.join(arguments)})")


def _around_graph(
    parameters: Sequence[Parameter], class_names: set[str]
) -> tuple[tuple[Parameter, ...], list[str]]:
    """Return the parameters less the graph, and the arguments with `g` in its place."""
    graph = next((p for p in parameters if naming.is_graph(p, class_names)), None)
    rest = tuple(parameter for parameter in parameters if parameter is not graph)
    numbers = iter(_numbered(len(rest)))
    return rest, [GRAPH if parameter is graph else next(numbers) for parameter in parameters]


def _numbered(count: int) -> list[str]:
    return [f"${number + 1}" for number in range(count)]
