"""Finding the contract's records and functions among a submission's declarations."""

from __future__ import annotations

import re
from typing import Any

from grader.child.names import key, matches
from grader.child.native.build.objects import Definition, Struct, Type, Unit
from grader.child.native.interface import Function, Interface, Layout

_OTHER_NAMES = {
    "new_graph_node": ["AlokNode", "AlokNodeGraph", "AlokGraphNode"],
    "new_succ_node": ["AlokSuccNode"],
    "dealloc_graph_node": ["DealokNode", "DealokNodeGraph", "DealokGraphNode"],
    "dealloc_succ_node": ["DealokSuccNode"],
    "succ": ["succId", "idSucc"],
}
_LEADS_TO = {"Graph.first": "Node", "Node.trail": "SuccNode"}
_NUMBERS = ("Node.id", "Node.n_pred")
_MOST_NAMES = 500


def wanted(settings: dict[str, Any], name: str) -> list[str]:
    return [name, *_OTHER_NAMES.get(name, ()), *settings["aliases"].get(name, ())]


def _is_number(kind: Type) -> bool:
    return kind.base == "integer" and not kind.depth and kind.size in (1, 2, 4, 8)


def _suffixed(name: str, struct: Struct) -> list[str]:
    """Selector macros share one namespace, so a link is often called `NextG` or `FirstNode`."""
    links = (member for member, (kind, _) in struct.members.items() if kind.depth)
    found = [member for member in links if key(member).startswith(name)]
    return found if len(found) == 1 else []


class Mapping:
    def __init__(self, settings: dict[str, Any], units: list[Unit]) -> None:
        self._settings = settings
        self._functions = {n: f for unit in units[::-1] for n, f in unit.functions.items()}
        self._structs = {n: s for unit in units[::-1] for n, s in unit.structs.items()}
        self._graph = self._graph_variable()
        self._layout = Layout(self._graph.depth, self._graph.size)

    def interface(self) -> Interface:
        self._lay_out()
        operations = {
            name: self._operation(name, op) for name, op in self._settings["operations"].items()
        }
        allocators = {
            name: _function(found[0])
            for name in self._settings["allocators"]
            if (found := self._definitions(name))
        }
        return Interface(operations, allocators, self._layout, [*self._functions][:_MOST_NAMES])

    def _definitions(self, name: str) -> list[Definition]:
        found = [self._functions[n] for n in matches(wanted(self._settings, name), self._functions)]
        return sorted(found, key=lambda definition: definition.static)

    def _graph_variable(self) -> Type:
        """What holds a graph: what the constructor fills in or returns, else what others take."""
        for name, op in self._settings["operations"].items():
            for definition in self._definitions(name):
                taken = [kind for kind, _ in definition.params if kind.base in self._structs]
                if taken:
                    return self._with_depth(taken[0], max(taken[0].depth - 1, 0))
                if op["makes"] == "graph" and definition.returns.base in self._structs:
                    return definition.returns
        return Type("", "")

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

    def _lay_out(self) -> None:
        layout = self._layout
        if self._graph.base not in self._structs:
            layout.problem = "no operation takes a struct that could be the graph"
            return
        records = {"Graph": self._graph.base}
        for record, fields in self._settings["records"].items():
            if record not in records:
                return
            struct = self._structs[records[record]]
            layout.types[record], layout.sizes[record] = struct.spelling, struct.size
            layout.has_other_fields |= len(struct.members) > len(fields)
            for field in fields:
                problem = self._place(f"{record}.{field}", struct, records)
                layout.problem = layout.problem or problem

    def _place(self, field: str, struct: Struct, records: dict[str, str]) -> str:
        """Note where a field lies, or return what is wrong with it."""
        record, _, name = field.partition(".")
        found = matches(wanted(self._settings, name), struct.members) or _suffixed(name, struct)
        if not found:
            return f"{struct.spelling} has no field {name}"
        kind, offset = struct.members[found[0]]
        self._layout.fields[field] = (found[0], offset, kind.size)
        if field in _NUMBERS or (field == "SuccNode.succ" and not kind.depth):
            self._layout.holds_id |= field not in _NUMBERS
            return (
                "" if _is_number(kind) else f"{found[0]} in {struct.spelling} is no plain integer"
            )
        target = _LEADS_TO.get(field, record if name == "next" else "Node")
        if kind.depth == 1 and kind.base in self._structs:
            records.setdefault(target, kind.base)
        if kind.depth != 1 or kind.base not in (records.get(target), "void"):
            return f"{found[0]} in {struct.spelling} is no pointer to a {target} record"
        return "" if target in records else f"{found[0]} in {struct.spelling} is a void pointer"

    def _operation(self, name: str, op: dict[str, Any]) -> Function:
        found = [self._bind(definition, op) for definition in self._definitions(name)]
        if found:
            return min(found, key=lambda function: bool(function.flaw))
        for path, text in sorted(self._settings["files"].items(), key=lambda f: f[0][-1] in "cC"):
            heads = {head[1]: head.start() for head in re.finditer(r"\b(\w+)[ \t]{0,9}\(", text)}
            for spelling in matches(wanted(self._settings, name), heads):
                return Function(spelling, "stub", path, text.count("\n", 0, heads[spelling]) + 1)
        as_in_handout = name.title().replace("_", "")
        first = as_in_handout[0] if op["makes"] == "graph" else name[0]
        return Function(first + as_in_handout[1:], "absent")

    def _bind(self, definition: Definition, op: dict[str, Any]) -> Function:
        function, returns = _function(definition), definition.returns
        ids = _id_order([name for kind, name in definition.params if _is_number(kind)], op)
        graphs: list[Type] = []
        outs: list[Type] = []
        for kind, name in definition.params:
            reach = self._graph.depth - kind.depth
            if _is_number(kind):
                function.arguments.append(f"{{{ids.index(name)}}}")
            elif kind.base == self._graph.base and not graphs and reach >= -1:
                graphs.append(self._with_depth(kind, self._graph.depth))
                function.arguments.append(("&" if reach < 0 else "*" * reach) + "{graph}")
            elif kind.depth == 2 and kind.base in self._structs:
                outs.append(self._with_depth(kind, 1))
                function.arguments.append("&{out}")
        finds = op["returns"] in ("leader", "trailer")
        if finds and returns.depth == 1 and not outs:
            function.gives, function.record_type = "record", returns.spelling
        elif (
            not finds and returns[1:3] == self._graph[1:3] and "&{graph}" not in function.arguments
        ):
            # A pointer that an update returns may be a sign of success, unless it is the list.
            replaces = not graphs or not returns.depth or "Graph.first" not in self._layout.fields
            function.gives = "graph" if replaces else ""
        function.record_type = outs[0].spelling if outs else function.record_type
        function.graph_type = graphs[0].spelling if graphs else returns.spelling
        creates = op["makes"] == "graph"
        fits = (
            len(ids) == len(op["params"])
            and len(function.arguments) == len(definition.params)
            and len(outs) <= finds
            and all(kind for kind, _ in function.params)
            and bool("&{graph}" in function.arguments or function.gives if creates else graphs)
            and (op["role"] != "query" or bool(function.record_type))
        )
        stub = key(definition.name) in self._settings["stubs"].get(function.file, ())
        function.flaw = "stub" if stub else "" if fits else "signature"
        return function


def _id_order(names: list[str], op: dict[str, Any]) -> list[str]:
    """As they are declared, unless they have the contract's names in another order."""
    named = matches(op["params"], names)
    return named if len(named) == len(names) else names


def _function(definition: Definition) -> Function:
    name, returns, params, file, line, unit, static = definition
    spelt = [(kind.spelling, param) for kind, param in params]
    return Function(name, "", file, line, unit, static, returns.spelling, spelt)
