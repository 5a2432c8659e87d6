"""What names and annotations suggest. Running the code has the last word."""

import re

from grader.contract.definitions import Class, Function, Parameter

# Each is a list of stems, with which a word of a name may start.
VERTEX = "vert vtx node"
EDGE = "edge arc"
LABEL = "key id name label val data elem"
REMOVING = "remov del drop pop clear disconnect unlink erase discard"
DIRECTION = "direct undirect bidirect digraph orient symmetric"
DISPLAY = "print show display draw plot dump render visuali describe str dot gui view"
END = (
    "start source src origin from frm end target dest dst goal root key label "
    "first second head tail neighbo other begin finish sink"
)
_PAYLOAD = "elem data value val item payload info attr"
_PART = f"{VERTEX} edge queue stack heap priority union disjoint test"
ADDING = "add insert connect link join put new create make build set append"
_AMOUNT = "weight cost dist length capacity price limit depth max hops steps radius budget"
_WORKING = (
    "visit seen stack queue parent rank color colour memo marked explored result acc "
    "disc low rec prev pred heap best"
)
_OUTSIDE = "file fname stream url func fn callback predicate heuristic graph json"
_SEQUENCE = (
    "path route search dfs bfs dft bft depth breadth travers order sort topo tour walk cycle"
)

# These are whole words.
_ASKING = {"is", "are", "has", "get", "connected", "linked", "joined", "connections"}
_END_LETTERS = {"u", "v", "s", "t", "a", "b", "i", "j", "to", "id"}
_AMOUNT_LETTERS = {"w", "wt", "k"}
_LOOKING_UP = {"get", "find", "by", "of", "id", "key", "label", "name", "vertex", "node", "index"}
COUNTERS = {"mc", "mod", "mode", "modification", "modifications", "changes", "version"}
LIBRARIES = {"plot", "draw", "networkx", "nx", "graphviz", "igraph", "pandas", "scipy"}
DEMOS = {"test", "tests", "demo", "main"}

_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+")


def words(name: str) -> set[str]:
    """Return its words, which are the same for `addEdge`, `add_edge` and `ADD_EDGE2`."""
    return {word.lower() for word in _WORD.findall(name)}


def mentions(name: str, stems: str) -> bool:
    return any(word.startswith(tuple(stems.split())) for word in words(name))


def adds_edges(function: Function) -> bool:
    name = function.name
    if mentions(name, f"{REMOVING} value label") or words(name) & _ASKING:
        return False
    if re.search("edge|arc|link|neighbo|connect", name.lower()) and "component" not in name.lower():
        return mentions(name, ADDING)
    ends = [p for p in function.parameters if not p.default or mentions(p.name, "end dest target")]
    return mentions(name, "add insert join build") and len(ends) > 1


def adds_vertices(function: Function) -> bool:
    return mentions(function.name, ADDING) and "edge" not in function.name.lower()


def adds(function: Function, stems: str) -> bool:
    return mentions(function.name, ADDING) and mentions(function.name, stems)


def shows_edges(function: Function) -> bool:
    about_edges = mentions(function.name, f"{EDGE} neighbo connections adjacen degree weight")
    return about_edges and not mentions(function.name, f"add insert set {REMOVING}")


def looks_up_vertex(function: Function) -> bool:
    """Say whether it gives the object or the index that a label stands for."""
    its = words(function.name)
    is_named = its <= _LOOKING_UP and bool(its & {"vertex", "node", "index"})
    return is_named and len(function.required) == 1


def holds_graph(kind: Class) -> bool:
    return any(map(adds_edges, kind.methods))


def is_part(name: str) -> bool:
    """Say whether the class is named as something that a graph only uses."""
    return mentions(name, _PART) and not name.lower().endswith("graph")


def names_sequence(name: str) -> bool:
    """Say whether the name promises an answer whose order means something."""
    return mentions(name, _SEQUENCE) and not mentions(name, "all paths routes cycles")


def is_helper(function: Function) -> bool:
    """Say whether a function that other code calls is handed the state of a search."""
    name, needed = function.name, function.required
    if mentions(name, "util help aux inner valid relax unvisited") and "is" not in words(name):
        return True
    return len(needed) > 4 or any(mentions(parameter.name, _WORKING) for parameter in needed)


def is_flag(parameter: Parameter) -> bool:
    if parameter.default in ("True", "False") or parameter.annotation == "bool":
        return True
    return mentions(parameter.name, f"{DIRECTION} weighted") and "'" not in parameter.default


def is_count(parameter: Parameter) -> bool:
    name = parameter.name
    return mentions(name, "size num count max cap order") or name.lower() in ("n", "v")


def is_graph(parameter: Parameter, class_names: set[str]) -> bool:
    name = parameter.name.lower()
    if parameter.annotation in class_names or name in ("g", "dag", "net", "edges", "edge_list"):
        return True
    return bool(re.search("graph|network|adj|matrix", name)) and not mentions(name, "url file")


def likely_kinds(parameter: Parameter, place: int = 0, objects: bool = False) -> list[str]:
    """Return the kinds of argument that are worth trying, the likeliest first."""
    name, annotation, optional = parameter.name, parameter.annotation.lower(), parameter.default
    if is_flag(parameter):
        return ["flag"]
    if mentions(name, _OUTSIDE) or "callable" in annotation or optional.startswith("lambda"):
        return []
    if mentions(name, "num count") and name != "num":
        return ["size"]
    is_path = mentions(name, "path walk route seq tour")
    if is_path or mentions(f"{name} {annotation}", "vertices nodes order list lst seq iterable"):
        # With a default, a path is what a recursion carries along.
        return [] if optional or mentions(name, EDGE) else ["path" if is_path else "vertices"]
    if (name == "e" or mentions(name, EDGE)) and not mentions(name, f"{_AMOUNT} {_PAYLOAD}"):
        return ["edge", "pair", "vertex"] if objects else ["pair", "vertex"]
    if "tuple" in annotation or mentions(name, "pair"):
        return [] if optional else ["pair"]
    if objects and "edge" in annotation:
        return ["edge", "vertex"]
    is_amount = mentions(name, _AMOUNT) or words(name) & _AMOUNT_LETTERS or annotation == "float"
    if mentions(name, _PAYLOAD) and place and not optional:
        return ["weight", "vertex"] if place > 1 else ["element", "vertex"]
    if is_amount and (name, place) != ("w", 1):
        return ["weight"] if optional else ["weight", "vertex"]
    if mentions(f"{name} {annotation}", VERTEX):
        return ["vertex"]
    if mentions(name, END) or words(name) & _END_LETTERS:
        return ["vertex"] if optional else ["vertex", "weight"]
    if optional:
        return []
    if objects and mentions(name, f"{_PAYLOAD} name"):
        return ["element", "vertex"]
    return ["vertex", "edge", "weight"] if objects else ["vertex", "weight"]
