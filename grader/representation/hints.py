"""Hints by kind of difference. Each points at the idea and never gives the code."""

from __future__ import annotations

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
_FOLLOWED_NIL = (
    "An allocation may return NIL, also the one for a new end of the arc. "
    "The note's insertEdge goes on regardless; yours must add no arc."
)

_FOR_OPERATION = {
    (
        "delete_node",
        "n_pred",
    ): "Each arc that leaves the deleted node was counted at its other end.",
    ("delete_node", "arc lacking"): "Unlinking a trailer must keep the rest of its trail attached.",
    ("delete_node", "leader lacking"): "Unlinking a leader must keep the leaders around it linked.",
    ("delete_node", "leader extra"): "Who points at the leader: the one before it, or first?",
    ("delete_node", "nil"): "The first leader and the first trailer have no record before them.",
    (
        "insert_edge",
        "leader twice",
    ): "For a self-loop on a new id, both ends are the same new node.",
    ("insert_edge", "leader lacking"): "An end that is not in the graph yet is inserted first.",
    ("insert_edge", "leader order"): "If both ends are new, prec is inserted before succ.",
    (
        "insert_edge",
        "arc lacking",
    ): "Is it taken for an arc that is there? Do old trailers stay linked?",
    ("swap_elements", "element"): "Each gets what the other held before, be it vertex or edge.",
    ("insert_node", "allocation"): "If there is no memory, change nothing and hand back NIL.",
    ("insert_vertex", "cell lacking"): "When the matrix grows, every old cell must come along.",
    ("insert_vertex", "cell extra"): "A new vertex starts with an empty row and an empty column.",
    ("remove_vertex", "cell extra"): _MOVED,
    ("remove_vertex", "cell lacking"): _MOVED,
    (
        "remove_vertex",
        "num_edges",
    ): "Each incident edge lowers the count once. The note never lowers it.",
    ("remove_vertex", "edges extra"): _ITERATED,
    ("remove_vertex", "iterated"): _ITERATED,
    **{
        (op, kind): _TURNED
        for op in ("make_undirected", "reverse_direction", "set_direction_from", "set_direction_to")
        for kind in ("incidence extra", "incidence lacking", "cell extra", "cell lacking", "late")
    },
}

_FOR_KIND = {
    "arc dangling": "Arcs into a node live in other nodes' trails. Which trails did you visit?",
    "arc astray": "A trailer points at the very leader that is in the list, not at a second one.",
    "arc twice": "If the arc is already there, the graph stays as it is.",
    "arc lacking": "Follow each next field that this call changes. Is a trailer cut off?",
    "arc extra": "An arc belongs in the trail of its prec, and points at its succ.",
    "n_pred": "nPred counts the arcs into a node. It changes exactly when one comes or goes.",
    "leader lacking": "Follow first and each next that this call changes. Is a leader cut off?",
    "leader twice": "Each id has one leader. Was it looked for before it was added?",
    "leader extra": "Which call may add a leader, and which must take one out?",
    "leader order": "A new node goes last, and the others keep their order.",
    "incidence extra": "An edge is in exactly two incidence sets, one at each end.",
    "incidence lacking": "An edge is in exactly two incidence sets, one at each end.",
    "cell extra": _CELLS,
    "cell lacking": _CELLS,
    "degree": "degree counts all edges at both ends; in_degree and out_degree, directed ones only.",
    "index": "The vertex in slot i has index i. A vertex that moves needs its new index.",
    "ends": "A directed edge runs from vertex1 to vertex2, and its flag says that it is directed.",
    "element": "Elements are the caller's own values: 0, '' and None are as good as any.",
    "num_vertices": "The count of vertices changes with each one that comes or goes.",
    "num_edges": "The count of edges changes once per edge, however many cells it fills.",
    **dict.fromkeys(
        (
            f"{held} {way}"
            for held in ("vertices", "vertex", "edges")
            for way in ("extra", "lacking")
        ),
        "The graph's own collections hold exactly the live vertices and edges, each once.",
    ),
    "problem": "Draw the records before and after this call, and follow each field that it sets.",
    "query changes": "A query only looks. Does it change a collection that belongs to the graph?",
    "late": (
        "The earlier call leaves something stale behind, and the last one trips over it. "
        "Is every field of your own kept up to date: a tail, an index, a back link?"
    ),
    "stale": "It goes wrong only after an earlier query. Is an answer kept or a list shared?",
    "odd id": (
        "With ids 1, 2, 3 the same calls pass. An id may be 0, negative or large: "
        "is each one compared by its value, and never tested for truth?"
    ),
    "falsy": "With other elements the same calls pass. 0, '' and None are as good as any.",
    "shared parts": (
        "Two rows or incidence sets are one and the same object. Look at where they are made: "
        "`*`, `a = b = ...` and a default argument share a collection, and do not copy it."
    ),
    "after failure": "The failed call changed a field of your own, and the next trips over it.",
    "found": "Nothing in the graph matches. Where did the search get this from?",
    "mixed": "Leaders and trailers each have a deallocator of their own.",
    "no return": "It gave nothing back. Does every path hand the result to the caller?",
    "not found": "It is there. Does the search reach every record, and compare ids by value?",
    "copy": "Return the very record that is in the graph, not a copy, an id or an element.",
    "result": "Work the last call out by hand from its postcondition, and compare.",
    "not raised": "This call breaks a precondition: refuse it before anything is changed.",
    "raised": "Look at the values on that line when the last call runs.",
    "iterated": "A collection changed while a loop ran over it.",
    "unwritten": "This case is not written yet.",
    "hang": "Does each loop move on in every round, also in the branch that this input takes?",
    "slow": "Is there a sleep, or work that has nothing to do with the call?",
    "endless": "Does the loop that yields the members move on in every round?",
    "recursion": "Something calls itself for ever. Comparing records field by field can do so.",
    "memory": "Is there a loop that keeps adding to a collection?",
    "thread": "A graph needs no threads. One that is started must end before the call returns.",
    "input": "An operation gets everything through its parameters.",
    "exit": "An operation returns to its caller. It never ends the program.",
    "crash": "Look at what that line points at or calls when the last step runs.",
    "garbled": "The code wrote to a file descriptor that is not its own, or closed it.",
    "leaked": "Each record that leaves the graph, or never joins it, is given back once.",
    "twice": "Each record is given back once. Do two paths free the same one?",
    "live": "Give a record back only after nothing in the graph points at it.",
    "foreign": "Make every record with its allocator, so that a failed allocation can be handled.",
    "used": "Read what you need from a record before you give it back.",
    "overrun": "Ask for the size of the record, not for the size of a pointer to it.",
    "stray": "Free only what malloc gave you: not a variable, a field or an unset pointer.",
    "nil": "What on that line is NIL when the last call runs?",
    "unset": "A new record and a local variable hold junk until each part is given a value.",
    "wild": "Where did each pointer on that line get its value?",
    "stack": "Does a function call itself for ever, or have a huge local array?",
    "allocating": "Is there a loop that makes a record in every round and never ends?",
    "assertion": "Is the assertion right for every input that the precondition allows?",
    "undefined": "Write that function, or check its spelling, and hand in the file that has it.",
    "allocation": _FOLLOWED_NIL,
    "equal": "Two positions with equal elements are still two. Compare them by identity.",
    "shared": "Each graph needs its own state. Is any in the class, a global or a default value?",
}


def hint_for(op: str, *kinds: str) -> str:
    """The hint for the first of the kinds that has one, the operation's own before the general."""
    hints = [_FOR_OPERATION.get((op, kind)) for kind in kinds] + [*map(_FOR_KIND.get, kinds)]
    return next(filter(None, hints), "")
