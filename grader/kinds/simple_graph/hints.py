"""The hints of the list and the matrix, by kind of symptom or by operation and kind."""

from grader.kinds.simple_graph.adt import TURNS

_TURNED = (
    "When an edge changes direction, its sets or cells, the degrees and its pointers follow. "
    "Its hash must not."
)
_CELLS = "A directed edge fills [origin][destination] alone, an undirected one both cells."
_MOVED = (
    "The last vertex moves into the gap with its whole row and column, empty cells too. "
    "The note moves a cell only if the old one held an edge, and leaves stale cells behind."
)
_ITERATED = (
    "Every incident edge must go. What happens to a loop over a set that shrinks under it? "
    "The note's removeVertex has this slip."
)
_TWO_SETS = "An edge is in exactly two incidence sets, one at each end."
_LIVE = "The graph's own collections hold exactly the live vertices and edges, each once."

HINTS: dict[str | tuple[str, str], str] = {
    ("swap_elements", "element"): "Each gets what the other held before, be it vertex or edge.",
    ("insert_vertex", "cell lacking"): "When the matrix grows, every old cell must come along.",
    ("insert_vertex", "cell extra"): "A new vertex starts with an empty row and an empty column.",
    ("remove_vertex", "num_edges"): (
        "Each incident edge lowers the count once. The note never lowers it."
    ),
    ("remove_vertex", "cell extra"): _MOVED,
    ("remove_vertex", "cell lacking"): _MOVED,
    ("remove_vertex", "edges extra"): _ITERATED,
    ("remove_vertex", "iterated"): _ITERATED,
    **{
        (op, kind): _TURNED
        for op in TURNS
        for kind in ("incidence extra", "incidence lacking", "cell extra", "cell lacking", "late")
    },
    **dict.fromkeys(("incidence extra", "incidence lacking"), _TWO_SETS),
    **dict.fromkeys(("cell extra", "cell lacking"), _CELLS),
    **dict.fromkeys(("vertices extra", "vertex extra", "edges extra"), _LIVE),
    **dict.fromkeys(("vertices lacking", "vertex lacking", "edges lacking"), _LIVE),
    "degree": (
        "degree counts all edges at both ends; in_degree and out_degree, directed ones only."
    ),
    "index": "The vertex in slot i has index i. A vertex that moves needs its new index.",
    "ends": (
        "A directed edge runs from vertex1 to vertex2, and its flag says that it is directed."
    ),
    "element": "Elements are the caller's own values: 0, '' and None are as good as any.",
    "num_vertices": "The count of vertices changes with each one that comes or goes.",
    "num_edges": "The count of edges changes once per edge, however many cells it fills.",
    "falsy": "0, '' and None are as good as any. Is an element tested for truth?",
    "collection": "A tuple or a list is one element, and a list cannot be hashed.",
    "copy": "Return the very record that is in the graph, not a copy, an id or an element.",
    "refilled": (
        "Each query needs a collection of its own: whoever kept the earlier one sees it change."
    ),
    "equal": "Two positions with equal elements are still two. Compare them by identity.",
}
