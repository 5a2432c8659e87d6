"""What names and annotations suggest. Running the code has the last word."""

from __future__ import annotations

from grader.course.draft.probe.members import Member, Parameter, mentions, words

_ADDING = "add insert connect link join put new create make build set append"
_REMOVING = "remov del drop pop clear disconnect unlink erase discard"
_ASKING = {"is", "are", "has", "get", "connected", "linked", "joined", "connections"}
_VERTEX = "vert vtx node"
_EDGE = "edge arc link neighbo connect"
_END = (
    "start source src origin from frm end target dest dst goal root key label "
    "first second head tail neighbo other begin finish sink"
)
_END_LETTERS = {"u", "v", "s", "t", "a", "b", "i", "j", "to", "id"}
_AMOUNT = "weight cost dist length capacity price limit depth max hops steps radius budget"
_AMOUNT_LETTERS = {"w", "wt", "k"}
_PAYLOAD = "elem data value val item payload info attr"
_WORKING = (
    "visit seen stack queue parent rank color colour memo marked explored result acc "
    "disc low rec prev pred heap"
)
_OUTSIDE = "file fname stream url func fn callback predicate heuristic graph"


def adds_edges(member: Member) -> bool:
    if removes(member) or words(member.name) & _ASKING:
        return False
    if any(stem in member.name.lower() for stem in _EDGE.split()):
        return mentions(member.name, _ADDING)
    return mentions(member.name, "add insert join build") and len(member.required) > 1


def adds_vertices(member: Member) -> bool:
    return mentions(member.name, _ADDING) and not any(s in member.name for s in ("edge", "Edge"))


def removes(member: Member) -> bool:
    return mentions(member.name, _REMOVING)


def names_vertex(name: str) -> bool:
    return mentions(name, _VERTEX)


def names_edge(name: str) -> bool:
    return mentions(name, "edge arc")


def names_direction(name: str) -> bool:
    return mentions(name, "direct undirect bidirect digraph orient symmetric")


def names_sequence(name: str) -> bool:
    """Whether the name promises an answer whose order means something."""
    stems = "path route search dfs bfs depth breadth travers order sort topo tour walk cycle"
    return mentions(name, stems) and not mentions(name, "all paths routes cycles")


def names_display(name: str) -> bool:
    return mentions(name, "print show display draw plot dump render visuali describe str dot")


def names_export(name: str) -> bool:
    return bool(words(name) & {"networkx", "nx", "graphviz", "igraph", "pandas", "scipy"})


def is_helper(member: Member) -> bool:
    """Another method calls it, and hands it the state of a search."""
    if not member.is_used_inside:
        return False
    if mentions(member.name, "util help aux inner valid") and not mentions(member.name, "is"):
        return True
    needed = member.required
    return len(needed) > 2 or any(mentions(parameter.name, _WORKING) for parameter in needed)


def is_flag(parameter: Parameter) -> bool:
    if isinstance(parameter.default, bool) or parameter.annotation == "bool":
        return True
    named = names_direction(parameter.name) or mentions(parameter.name, "weighted")
    return named and not isinstance(parameter.default, str)


def likely_kinds(parameter: Parameter, objects: bool) -> list[str]:
    """The kinds of argument that are worth trying, the likeliest first."""
    name, annotation = parameter.name, parameter.annotation.lower()
    if is_flag(parameter):
        return ["flag"]
    if mentions(name, _OUTSIDE) or "callable" in annotation:
        return []
    several = any(word in annotation for word in ("list", "sequence", "iterable"))
    if mentions(name, "path walk route vertices nodes seq tour") or several:
        # With a default, a path is what a recursion carries along.
        return [] if parameter.optional or names_edge(name) else ["path"]
    if names_edge(name) and not mentions(name, _AMOUNT + " " + _PAYLOAD):
        return ["edge", "pair"] if objects else ["pair", "vertex"]
    if "tuple" in annotation or mentions(name, "pair"):
        return ["pair"]
    if objects and (name == "e" or "edge" in annotation):
        return ["edge", "vertex"]
    if mentions(name, _AMOUNT) or words(name) & _AMOUNT_LETTERS or annotation == "float":
        return ["weight"] if parameter.optional else ["weight", "vertex"]
    if names_vertex(name) or names_vertex(annotation):
        return ["vertex"]
    if mentions(name, _END) or words(name) & _END_LETTERS:
        return ["vertex"] if parameter.optional else ["vertex", "weight"]
    if parameter.optional:
        return []
    if objects and mentions(name, _PAYLOAD):
        return ["element", "vertex"]
    return ["vertex", "edge", "weight"] if objects else ["vertex", "weight"]


def is_payload(parameter: Parameter) -> bool:
    return mentions(parameter.name, _PAYLOAD)


def is_part(class_name: str) -> bool:
    """Whether the class is named as something that a graph holds or uses."""
    stems = f"{_VERTEX} edge queue stack heap priority union disjoint test"
    return mentions(class_name, stems) and not class_name.lower().endswith("graph")
