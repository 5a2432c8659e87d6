"""Results made for the tests of the renderers."""

from grader.result import (
    AssignmentResult,
    Cell,
    Failure,
    Frame,
    Item,
    Link,
    Picture,
    Record,
    Result,
    TraceVerdict,
)

STEPS = ["g = create_graph(1)", "insert_edge(g, 1, 2)", "delete_node(g, 2)"]


def result_of(*items, submission="ada", **fields):
    fields = {"name": "multilist", "representation": "multilist", "warnings": [], **fields}
    score, max_score = sum(i.score for i in items), sum(i.max_score for i in items)
    assignment = AssignmentResult(
        seed=0, score=score, max_score=max_score, items=list(items), **fields
    )
    return Result.of(submission, [assignment])


def failed(message="wrong", name="delete_node", **fields):
    return Item(name, "failed", 0, 20, Failure(message, **fields))


def multilist(trails, differing=()):
    """`trails` maps each leader to its successors; `differing` holds (source, target) pairs."""
    arcs = [(source, target) for source, trail in trails.items() for target in trail]
    leaders = [
        Record(
            name,
            [
                Cell("nPred", [str(sum(target == name for _, target in arcs))]),
                Cell("trail", trail, any(source == name for source, _ in differing)),
            ],
        )
        for name, trail in trails.items()
    ]
    links = [Link(*arc, directed=True, differs=arc in differing) for arc in arcs]
    return Picture("g", vertices=leaders, links=links)


def dangling_arc():
    right = [multilist({"1": []}), multilist({"1": ["2"], "2": []}), multilist({"1": []})]
    wrong = [*right[:2], multilist({"1": ["2 (deleted)"]}, [("1", "2 (deleted)")])]
    item = failed(
        "node 1 still has an arc to deleted node 2",
        steps=STEPS,
        hint="Which trails did you visit?",
        script="import multilist\n\ng = multilist.create_graph(1)\n",
        expected=["1 (nPred 0) → ∅"],
        actual=["1 (nPred 0) → 2 (deleted)"],
        file="multilist.py",
        line=71,
        frames=[Frame(n, [right[n]], [wrong[n]]) for n in range(3)],
    )
    passed = [Item(name, "passed", 10, 10) for name in ("create_graph", "insert_edge")]
    partial = Item("memory", "partial", 3, 5, Failure("see delete_node"), ["delete_node"])
    return result_of(*passed, item, partial, checked_steps=21450, protections=["files", "network"])


def saying(text, representation="adjacency_matrix"):
    """A result with `text` in every place that a student's words can reach."""
    cell = Cell(text, [text], True)
    record = Record(text, [cell, cell], True)
    links = [Link(text, f"{text} ({text})", True, text, True)]
    picture = Picture(text, [cell], [record], [record], links, [[cell]])
    frames = [Frame(0, [picture], [picture]), Frame(1, [picture], [Picture(text, problem=text)])]
    failure = Failure(text, [text, text], text, text, [text], [text], text, 3, frames)
    extras = {"note": text, "spelling": text, "traces": [TraceVerdict(text, "failed", True)]}
    items = [
        Item("degree", "passed", 1, 1, **extras),
        Item("origin", "failed", 0, 1, failure, **extras),
        *(Item(name, "missing", 0, 1, Failure(text, hint=text), spelling=text) for name in "pq"),
    ]
    about = {"submission": text, "warnings": [text], "file": text, "representation": representation}
    graded = result_of(*items, **about).assignments
    refused = result_of(items[-1], name="other", error=failure, **about).assignments
    return Result.of(text, graded + refused)
