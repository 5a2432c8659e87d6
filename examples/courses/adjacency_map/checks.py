"""What makes an answer right where several are. Students get this file, so it only verifies."""


def is_connected_and_undirected(graph):
    vertices = graph.vertices()
    if graph.is_directed() or not vertices:
        return False
    return all(_joined(vertices[0], v, graph.edges()) for v in vertices)


def is_topological_order(graph, args, answer):
    _assert_drawn_from(answer, graph.vertices(), "vertex")
    assert len(answer) == graph.vertex_count(), "the order leaves out a vertex"
    for edge in graph.edges():
        origin, destination = edge.endpoints()
        assert answer.index(origin) < answer.index(destination), (
            f"{destination.element()!r} comes before {origin.element()!r}, "
            "against the edge between them"
        )


def is_minimum_spanning_tree(graph, args, answer):
    _assert_drawn_from(answer, graph.edges(), "edge")
    needed = graph.vertex_count() - 1
    assert len(answer) == needed, f"a spanning tree has {needed} edges here, not {len(answer)}"
    for edge in graph.edges():
        u, v = edge.endpoints()
        ends = f"{u.element()!r} and {v.element()!r}"
        assert _joined(u, v, answer), f"the tree does not connect {ends}"
        no_heavier = [e for e in answer if e.element() <= edge.element()]
        assert _joined(u, v, no_heavier), f"the edge between {ends} would make the tree lighter"


def _assert_drawn_from(answer, allowed, noun):
    assert isinstance(answer, list | tuple), "the answer is not a list"
    for item in answer:
        assert item in allowed, f"the answer holds something that is no {noun} of the graph"
        assert answer.count(item) == 1, f"the answer holds the same {noun} twice"


def _joined(u, v, edges):
    pairs = [set(edge.endpoints()) for edge in edges]
    reached = {u}
    while v not in reached:
        further = reached.union(*(pair for pair in pairs if pair & reached))
        if further == reached:
            return False
        reached = further
    return True
