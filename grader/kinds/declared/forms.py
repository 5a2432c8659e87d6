"""The plain values that `graph` can name, for courses whose students write functions.

The grader builds the value with operations of its own, which are calls like an instructor's. So
planning, shrinking and pictures work as they do for a class.
"""

from typing import NamedTuple

from grader.kinds.declared.declaration import EDGE, WEIGHTED_EDGE, Declared

FIELD = NEW = "graph"
VERTEX = "with_vertex"
INSERTS = (VERTEX, EDGE, WEIGHTED_EDGE)
# These have only one kind of vertices.
VERTICES_ARE = {"rows": "indices", "matrix": "indices", "edge_list": "labels"}


class Form(NamedTuple):
    """The calls that make the value, add a vertex, an edge and a weighted edge, and list vertices.

    With `mirrored`, an undirected edge is stored at both ends.
    """

    new: str
    vertex: str
    edge: str
    weighted_edge: str
    listing: str = "list(g)"
    mirrored: bool = True


FORMS = {
    "sets": Form("{}", "g.setdefault($1, set())", "g[$1].add($2)", "g[$1].add(($2, $3))"),
    "lists": Form("{}", "g.setdefault($1, [])", "g[$1].append($2)", "g[$1].append(($2, $3))"),
    "weights": Form(
        "{}", "g.setdefault($1, {})", "g[$1].update({$2: 1})", "g[$1].update({$2: $3})"
    ),
    "rows": Form("[]", "g.append([])", "g[$1].append($2)", "g[$1].append(($2, $3))"),
    "matrix": Form(
        "[]",
        "[row.append(0) for row in g]; g.append([0] * (len(g) + 1))",
        "g[$1].__setitem__($2, 1)",
        "g[$1].__setitem__($2, $3)",
    ),
    "edge_list": Form(
        "[]",
        "",
        "g.append(($1, $2))",
        "g.append(($1, $2, $3))",
        "list(dict.fromkeys(end for edge in g for end in edge[:2]))",
        mirrored=False,
    ),
    "networkx": Form(
        "import networkx; networkx.DiGraph()",
        "g.add_nodes_from([$1])",
        "g.add_edges_from([($1, $2)])",
        "g.add_weighted_edges_from([($1, $2, $3)])",
        mirrored=False,
    ),
}


def operations(name: str, directed: bool) -> dict[str, Declared]:
    """Return the grader's own operations for that form, the constructor first."""
    form = FORMS[name]
    ends = ("vertex" if form.vertex else "any_vertex",) * 2

    def insert(call: str, *takes: str) -> Declared:
        if len(takes) > 1 and form.mirrored and not directed:
            call += "; " + call.replace("$1", "$0").replace("$2", "$1").replace("$0", "$2")
        return Declared(takes, returns="ignored", call=call)

    found = {NEW: Declared(call=form.new if directed else form.new.replace("DiGraph", "Graph"))}
    if form.vertex:
        found[VERTEX] = insert(form.vertex, *["new_vertex"] * ("$1" in form.vertex))
    found[EDGE] = insert(form.edge, *ends)
    found[WEIGHTED_EDGE] = insert(form.weighted_edge, *ends, "weight")
    return found


def literal(name: str, directed: bool, vertices: list[str], edges: list[list[str]]) -> str:
    """Return the statement that makes `g` with these inserts. Each value is given as Python."""
    listed = ", ".join(f"({', '.join(edge)})" for edge in edges)
    if name == "edge_list":
        return f"g = [{listed}]"
    if name == "networkx":
        weighted = "_weighted" if edges and len(edges[0]) > 2 else ""
        return (
            f"import networkx; g = networkx.{'DiGraph' if directed else 'Graph'}(); "
            f"g.add_nodes_from([{', '.join(vertices)}]); g.add{weighted}_edges_from([{listed}])"
        )
    rows: dict[str, dict[str, str]] = {vertex: {} for vertex in vertices}
    for a, b, *weight in edges:
        for start, end in [(a, b)] if directed else [(a, b), (b, a)]:
            rows[start][end] = "".join(weight)
    if name == "matrix":
        cells = [[(row[v] or "1") if v in row else "0" for v in rows] for row in rows.values()]
        return f"g = [{', '.join(map('[{}]'.format, map(', '.join, cells)))}]"
    if name == "rows":
        return f"g = [{', '.join(_row('lists', row) for row in rows.values())}]"
    return f"g = {{{', '.join(f'{vertex}: {_row(name, row)}' for vertex, row in rows.items())}}}"


def _row(name: str, row: dict[str, str]) -> str:
    if name == "weights":
        return f"{{{', '.join(f'{end}: {weight or 1}' for end, weight in row.items())}}}"
    members = ", ".join(f"({end}, {weight})" if weight else end for end, weight in row.items())
    if name == "lists":
        return f"[{members}]"
    return f"{{{members}}}" if members else "set()"
