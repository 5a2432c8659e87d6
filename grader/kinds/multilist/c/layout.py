"""Finding the contract's fields in the student's structs: by name, else by type."""

import re
from typing import Any

from grader.contract.names import key, matches
from grader.kinds.multilist.c.interface import Layout, field_in_handout
from grader.languages.c.objects import Struct, Type

_LEADS_TO = {
    "Graph.first": "Node", "Node.trail": "SuccNode", "Node.next": "Node",
    "SuccNode.succ": "Node", "SuccNode.next": "SuccNode",
}  # fmt: skip
_OTHER_NAMES = {"succ": ["succId", "idSucc"]}
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")


class LayoutFinder:
    """`graph` is the type of the variable that holds a graph."""

    def __init__(self, settings: dict[str, Any], structs: dict[str, Struct], graph: Type) -> None:
        self._fields, self._aliases = settings["records"], settings["aliases"]
        self._structs, self._graph = structs, graph
        self._found = {"Graph": graph.base}
        self._faulty: list[str] = []
        self._layout = Layout(graph.depth, graph.size, graph_type=graph.spelling)

    def layout(self) -> Layout:
        layout, graph = self._layout, self._graph
        if graph.base not in self._structs:
            layout.problem = "no operation takes a struct that could be the graph"
            return layout
        if graph.depth and self._is_linked(graph) and not self._named("first", graph.base):
            layout.is_list, layout.depth, self._found = True, graph.depth - 1, {"Node": graph.base}
            layout.sizes["Graph"], layout.fields["Graph.first"] = (
                graph.size,
                ("first", 0, graph.size),
            )
        for record in self._fields:
            if record in self._found:
                self._lay_out(record, self._structs[self._found[record]])
        is_lacking = "Node.n_pred" not in layout.fields
        layout.lacks_only_count = is_lacking and self._faulty == ["Node.n_pred"]
        return layout

    def _lay_out(self, record: str, struct: Struct) -> None:
        layout, names = self._layout, self._fields[record]
        layout.types[record], layout.sizes[record] = struct.spelling, struct.size
        layout.has_other_fields |= len(struct.members) > len(names)
        members = {name: self._named(name, self._found[record]) for name in names}
        # The id is whatever number is left, so it comes last.
        for name in sorted(names, key="id".__eq__):
            spare = {
                m: kind for m, (kind, _) in struct.members.items() if m not in members.values()
            }
            members[name] = members[name] or self._guess(f"{record}.{name}", spare)
        for name, member in members.items():
            problem = self._place(f"{record}.{name}", struct, member)
            layout.problem = layout.problem or problem
            if problem:
                self._faulty.append(f"{record}.{name}")
        for member, (kind, offset) in struct.members.items():
            if member not in members.values() and (kind.is_number or kind.depth):
                layout.others[f"{record}.{member}"] = (offset, kind.size, bool(kind.depth))

    def _named(self, name: str, struct: str) -> str:
        wanted = [name, *_OTHER_NAMES.get(name, ()), *self._aliases.get(name, ())]
        return next(iter(matches(wanted, self._structs[struct].members)), "")

    def _guess(self, field: str, spare: dict[str, Type]) -> str:
        """The one member that has the field's name in its own, else the one that could be it."""
        name = field.partition(".")[2]
        numbers = [member for member, kind in spare.items() if kind.is_number]
        links = [member for member, kind in spare.items() if self._could_link(field, kind)]
        if name == "n_pred":
            # Any other number could as well be a mark or a weight.
            choices = [[m for m in numbers if re.search("pred|indeg", key(m))]]
        elif name == "id":
            choices = [[m for m in numbers if "id" in map(str.lower, _WORD.findall(m))], numbers]
        else:
            numbers *= name == "succ"
            choices = [[m for m in links + numbers if name in key(m)], links, numbers]
        best = next(filter(None, choices), [])
        return best[0] if len(best) == 1 else ""

    def _could_link(self, field: str, kind: Type) -> bool:
        if field not in _LEADS_TO or kind.depth != 1:
            return False
        if _LEADS_TO[field] in self._found:
            return kind.base in (self._found[_LEADS_TO[field]], "void")
        return kind.base not in self._found.values() and self._is_linked(kind)

    def _is_linked(self, kind: Type) -> bool:
        members = self._structs[kind.base].members.values() if kind.base in self._structs else ()
        return any((member.base, member.depth) == (kind.base, 1) for member, _ in members)

    def _place(self, field: str, struct: Struct, member: str) -> str:
        """Note where a field lies, or return what is wrong with it."""
        if not member:
            return f"{struct.spelling} has no field {field_in_handout(field)}"
        kind, offset = struct.members[member]
        self._layout.fields[field] = (member, offset, kind.size)
        target, place = _LEADS_TO.get(field), f"{member} in {struct.spelling}"
        if not target or (field == "SuccNode.succ" and not kind.depth):
            self._layout.holds_id |= bool(target)
            return "" if kind.is_number else f"{place} is no plain integer"
        if kind.depth == 1 and kind.base in self._structs:
            self._found.setdefault(target, kind.base)
        if kind.depth != 1 or kind.base not in (self._found.get(target), "void"):
            return f"{place} is no pointer to a {target} record"
        return "" if target in self._found else f"{place} is a void pointer"
