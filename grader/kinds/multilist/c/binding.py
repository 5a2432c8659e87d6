"""Finding the contract's functions among a submission's declarations, and how to call each."""

import re
from collections import Counter
from dataclasses import replace
from typing import Any

from grader.contract.names import key, matches
from grader.kinds.multilist.c.interface import HANDOUT, Function, Interface
from grader.kinds.multilist.c.layout import LayoutFinder
from grader.languages.c.objects import Definition, Type
from grader.languages.c.sources import line_mark
from grader.languages.c.units import Units

_MOST_NAMES = 500


class Binding:
    """`graph` is the type of the variable that holds a graph."""

    def __init__(self, settings: dict[str, Any], units: Units) -> None:
        self._settings, self._units = settings, units
        self._functions = {n: f for unit in units.linked[::-1] for n, f in unit.functions.items()}
        self._structs = {n: s for unit in units.linked[::-1] for n, s in unit.structs.items()}
        self.graph = self._graph_variable()
        self.layout = LayoutFinder(settings, self._structs, self.graph).layout()

    def interface(self) -> Interface:
        operations = {
            name: self._operation(name, op) for name, op in self._settings["operations"].items()
        }
        allocators = {
            name: _function(found[0])
            for name in self._settings["allocators"]
            if (found := self._definitions(name))
        }
        return Interface(operations, allocators, self.layout, [*self._functions][:_MOST_NAMES])

    def wrap_macros(self) -> None:
        """Give each operation that is only a macro a function, with the handout's heading."""
        macros, leader = self._units.sources.macros, self.layout.types.get("Node", "void")
        types = {"Graph": self.graph.spelling, "AdrNode": f"{leader} *"}
        with_params = [name for name, macro in macros.items() if macro.rest.startswith("(")]
        for op in self._units.unwritten():
            for name in self._units.spellings(op, with_params)[:1]:
                handout, (file, line, _) = HANDOUT[op], macros[name]
                params = [
                    (re.sub(r"\w+", lambda word: types.get(word[0], word[0]), kind), f"gg_{param}")
                    for kind, param in handout.params
                ]
                returns = "void" if handout.returns == "void" else "void *"
                heading = replace(
                    handout, name=f"({name})", returns=returns, params=params
                ).heading()
                call = (
                    f"{'return ' * (returns != 'void')}{name}({', '.join(p for _, p in params)});"
                )
                place = line_mark(file, line)
                self._units.extend(f"#ifdef {name}\n{place}\n{heading} {{ {call} }}\n#endif")

    def _definitions(self, name: str) -> list[Definition]:
        found = [self._functions[n] for n in self._units.spellings(name, self._functions)]
        return sorted(found, key=lambda definition: definition.static)

    def _graph_variable(self) -> Type:
        """What holds the struct that most operations take, as the first of them spells it."""
        kinds: list[Type] = []
        for name, op in self._settings["operations"].items():
            for definition in self._definitions(name):
                taken = [kind for kind, _ in definition.params if kind.base in self._structs]
                kinds += [self._with_depth(kind, max(kind.depth - 1, 0)) for kind in taken]
                if op["makes"] == "graph" and definition.returns.base in self._structs:
                    kinds.append(definition.returns)
        votes = Counter(kind.base for kind in kinds)
        return max(kinds, key=lambda kind: votes[kind.base], default=Type("", ""))

    def _with_depth(self, kind: Type, depth: int) -> Type:
        """The same struct behind another number of pointers, spelt from `kind`."""
        spelling = kind.spelling
        for _ in range(kind.depth - depth):
            pointer = spelling.endswith("*")
            spelling = spelling[:-1].strip() if pointer else f"__typeof__(*({spelling})0)"
        if spelling.startswith("__typeof__") and kind.base.startswith("struct ") and not depth:
            spelling = kind.base
        spelling += " *" * (depth - kind.depth)
        return Type(spelling, kind.base, depth, 8 if depth else self._structs[kind.base].size)

    def _operation(self, name: str, op: dict[str, Any]) -> Function:
        if found := [self._bind(definition, op) for definition in self._definitions(name)]:
            return min(found, key=lambda function: bool(function.flaw))
        sources, among = self._units.sources, self._units.spellings
        for spelling in among(name, sources.macros):
            file, line, rest = sources.macros[spelling]
            if rest.startswith("("):
                params = [("", param.strip()) for param in rest[1:-1].split(",")]
                return Function(spelling, "signature", file, line, params=params)
        for spelling in among(name, sources.heads):
            return Function(spelling, "stub", *sources.heads[spelling][:2])
        return Function(HANDOUT[name].name, "absent")

    def _bind(self, definition: Definition, op: dict[str, Any]) -> Function:
        function, returns = _function(definition), definition.returns
        # A prototype need not name its parameters.
        named = [(kind, name or str(i)) for i, (kind, name) in enumerate(definition.params)]
        definition = definition._replace(params=named)
        ids = _id_order([name for kind, name in definition.params if kind.is_number], op)
        graph, outs = self._pass_arguments(function, definition, ids)
        finds, changes = op["returns"] in ("leader", "trailer"), "&{graph}" in function.arguments
        function.graph_type = (graph or returns).spelling
        if outs:
            function.record_type = outs[0].spelling
        elif finds and returns.depth == 1:
            function.gives, function.record_type = "record", returns.spelling
        if not finds and not changes and self._replaces_graph(returns, bool(graph)):
            function.gives = "graph"
        function.fits = (
            len(ids) == len(op["params"])
            and len(function.arguments) == len(definition.params)
            and len(outs) <= 1
            and all(kind for kind, _ in function.params)
            and bool(changes or function.gives if op["makes"] == "graph" else graph)
        )
        stub = key(definition.name) in self._settings["stubs"].get(function.file, ())
        if stub or definition.name in self._units.only_declared:
            function.flaw = "stub"
        elif not function.fits:
            function.flaw = "signature"
        return function

    def _pass_arguments(
        self, function: Function, definition: Definition, ids: list[str]
    ) -> tuple[Type | None, list[Type]]:
        """Fill in those that are known. Returns the types of the graph and of the results."""
        graph, outs = None, []
        for kind, name in definition.params:
            reach = self.graph.depth - kind.depth
            if kind.is_number:
                function.arguments.append(f"{{{ids.index(name)}}}")
            elif kind.base == self.graph.base and not graph and reach >= -1:
                graph = self._with_depth(kind, self.graph.depth)
                function.arguments.append(("&" if reach < 0 else "*" * reach) + "{graph}")
            elif kind.depth == 2 and kind.base in self._structs:
                outs.append(self._with_depth(kind, 1))
                function.arguments.append("&{out}")
        return graph, outs

    def _replaces_graph(self, returns: Type, takes_one: bool) -> bool:
        """A pointer that an update returns may be a sign of success, unless it is the list."""
        is_graph = (returns.base, returns.depth) == (self.graph.base, self.graph.depth)
        return is_graph and (not takes_one or not returns.depth or self.layout.is_list)


def _id_order(names: list[str], op: dict[str, Any]) -> list[str]:
    """As they are declared, unless they have the contract's names in another order."""
    named = matches(op["params"], names)
    return named if len(named) == len(names) else names


def _function(definition: Definition) -> Function:
    name, returns, params, file, line, unit, static = definition
    spelt = [(kind.spelling, param) for kind, param in params]
    return Function(name, "", file, line, unit, static, returns.spelling, spelt)
