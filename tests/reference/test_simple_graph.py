"""One contract, run on both the adjacency list and the adjacency matrix."""

from collections import Counter
from types import SimpleNamespace

import pytest

from reference import adjacency_list, adjacency_matrix
from tests.reference.fields import snapshot


@pytest.fixture(params=[adjacency_list, adjacency_matrix], ids=["list", "matrix"])
def module(request):
    return request.param


@pytest.fixture
def g(module):
    return module.Graph()


@pytest.fixture
def at(g, module):
    """a ⇄ b → c — d, with `lone` apart. The other positions are removed or in another graph."""
    a, b, c, d, lone, gone = map(g.insert_vertex, ["a", "b", "c", "d", "lone", "gone"])
    old_bc = g.insert_directed_edge(b, c, "old bc")
    g.remove_edge(old_bc)
    to_gone = g.insert_edge(a, gone, "to gone")
    g.remove_vertex(gone)
    other = module.Graph()
    foreign = other.insert_vertex("a")
    return SimpleNamespace(
        a=a, b=b, c=c, d=d, lone=lone, gone=gone, old_bc=old_bc, to_gone=to_gone, foreign=foreign,
        foreign_edge=other.insert_directed_edge(foreign, other.insert_vertex("b"), "ab"),
        ab=g.insert_directed_edge(a, b, "ab"),
        ba=g.insert_directed_edge(b, a, "ba"),
        bc=g.insert_directed_edge(b, c, "bc"),
        cd=g.insert_edge(c, d, "cd"),
    )  # fmt: skip


def call(g, at, text):
    """Run "operation arg ...". A word that names no position is an element."""
    operation, *words = text.split()
    return getattr(g, operation)(*(getattr(at, word, word) for word in words))


def test_a_new_graph_is_empty(g):
    assert g.is_empty()
    assert (g.size(), g.positions(), g.elements()) == (0, [], [])


def test_an_empty_graph_has_no_vertex_to_give(g, module):
    with pytest.raises(module.PreconditionError, match="empty"):
        g.a_vertex()


def test_a_broken_precondition_is_a_value_error(module):
    assert issubclass(module.PreconditionError, ValueError)


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ("vertices", "a b c d lone"),
        ("edges", "ab ba bc cd"),
        ("directed_edges", "ab ba bc"),
        ("undirected_edges", "cd"),
        ("positions", "a b c d lone ab ba bc cd"),
        ("incident_edges c", "bc cd"),
        ("incident_edges lone", ""),
        ("in_incident_edges c", "bc"),
        ("out_incident_edges b", "ba bc"),
        ("out_incident_edges c", ""),
        ("adjacent_vertices b", "a a c"),
        ("in_adjacent_vertices c", "b"),
        ("out_adjacent_vertices b", "a c"),
    ],
)
def test_a_collection_is_a_multiset_that_the_caller_may_change(g, at, query, names):
    before = snapshot(g)
    found = call(g, at, query)
    assert Counter(found) == Counter(getattr(at, name) for name in names.split())
    found.clear()
    assert snapshot(g) == before


def test_only_degree_counts_undirected_edges(g, at):
    assert (g.degree(at.c), g.in_degree(at.c), g.out_degree(at.c)) == (2, 1, 0)


def test_adjacency_ignores_direction(g, at):
    assert g.are_adjacent(at.b, at.c)
    assert g.are_adjacent(at.c, at.b)
    assert not g.are_adjacent(at.a, at.c)
    assert not g.are_adjacent(at.a, at.a)


def test_a_removed_vertex_takes_every_incident_edge_with_it(g, at):
    g.remove_vertex(at.b)
    assert (g.edges(), g.num_edges()) == ([at.cd], 1)
    assert (g.degree(at.a), g.degree(at.c), g.in_degree(at.c)) == (0, 1, 0)


@pytest.mark.parametrize("name", ["a", "b", "c", "d", "lone"])
def test_a_vertex_inserted_after_a_removal_inherits_nothing(g, at, name):
    g.insert_edge(at.lone, at.a, "from the last vertex")
    g.remove_vertex(getattr(at, name))
    new = g.insert_vertex("new")
    assert g.incident_edges(new) == []


def test_removing_an_edge_keeps_the_one_that_runs_back(g, at):
    g.remove_edge(at.ab)
    assert g.incident_edges(at.a) == [at.ba]


@pytest.mark.parametrize(
    "change", ["reverse_direction bc", "set_direction_from bc c", "set_direction_to bc b"]
)
def test_a_turned_edge_is_the_same_edge_and_can_be_removed(g, at, change):
    call(g, at, change)
    assert g.end_vertices(at.bc) == (at.c, at.b)
    assert (g.out_incident_edges(at.c), g.in_degree(at.c)) == ([at.bc], 0)
    g.remove_edge(at.bc)
    assert g.incident_edges(at.c) == [at.cd]


def test_an_edge_made_undirected_is_the_same_edge_and_can_be_removed(g, at):
    g.make_undirected(at.bc)
    assert Counter(g.undirected_edges()) == Counter([at.bc, at.cd])
    assert (g.degree(at.c), g.in_degree(at.c), g.out_degree(at.b)) == (2, 0, 1)
    g.remove_edge(at.bc)
    assert g.incident_edges(at.c) == [at.cd]


@pytest.mark.parametrize(
    "change",
    [
        "make_undirected cd",
        "set_direction_from ab a",
        "set_direction_to ab b",
        "swap_elements a a",
    ],
)
def test_a_call_that_changes_nothing_is_allowed(g, at, change):
    before = snapshot(g)
    call(g, at, change)
    assert snapshot(g) == before


def test_elements_move_between_vertices_and_edges(g, at):
    assert g.replace_element(at.a, None) == "a"
    g.swap_elements(at.a, at.cd)
    assert (at.a.element, at.cd.element) == ("cd", None)


@pytest.mark.parametrize("element", [0, "", None, ["unhashable"]])
def test_equal_elements_are_kept_apart(g, element):
    a, b, c = (g.insert_vertex(element) for _ in range(3))
    g.insert_edge(a, b, element)
    bc = g.insert_edge(b, c, element)
    g.remove_vertex(a)
    assert Counter(g.positions()) == Counter([b, c, bc])
    assert g.elements() == [element] * 3


def test_a_graph_grows_empties_and_refills(g):
    for _ in range(2):
        hub, *spokes = map(g.insert_vertex, range(70))
        for spoke in spokes:
            g.insert_directed_edge(hub, spoke, None)
        while spokes:
            assert Counter(g.out_adjacent_vertices(hub)) == Counter(spokes)
            g.remove_vertex(spokes.pop(0))
        g.remove_vertex(hub)
        assert g.size() == 0


REFUSED = {
    "self-loops": ["insert_edge a a x", "insert_directed_edge a a x"],
    "already joined": [
        "insert_edge b c x", "insert_edge c b x", "insert_edge c d x", "insert_edge d c x",
        "insert_directed_edge b c x", "insert_directed_edge b a x",
        "insert_directed_edge c d x", "insert_directed_edge d c x",
    ],
    "undirected": [
        "origin cd", "destination cd", "reverse_direction cd",
        "set_direction_from cd c", "set_direction_to cd d",
    ],
    "not an end": ["opposite a bc", "set_direction_from bc a", "set_direction_to bc a"],
    "parallel": [
        "make_undirected ab", "reverse_direction ab",
        "set_direction_from ab b", "set_direction_to ab a",
    ],
}  # fmt: skip
ON_A_VERTEX = [
    "degree {}", "in_degree {}", "out_degree {}", "incident_edges {}", "in_incident_edges {}",
    "out_incident_edges {}", "adjacent_vertices {}", "in_adjacent_vertices {}",
    "out_adjacent_vertices {}", "are_adjacent {} c", "are_adjacent c {}", "remove_vertex {}",
    "insert_edge {} d x", "insert_edge d {} x",
    "insert_directed_edge {} d x", "insert_directed_edge d {} x",
]  # fmt: skip
ON_AN_EDGE = [
    "end_vertices {}", "opposite b {}", "origin {}", "destination {}", "is_directed {}",
    "remove_edge {}", "make_undirected {}", "reverse_direction {}",
    "set_direction_from {} c", "set_direction_to {} b",
]  # fmt: skip
ON_EITHER = ["replace_element {} x", "swap_elements {} d", "swap_elements d {}"]


def assert_refused(module, g, at, text, reason):
    before = snapshot(g)
    with pytest.raises(module.PreconditionError, match=reason):
        call(g, at, text)
    assert snapshot(g) == before


@pytest.mark.parametrize(
    ("text", "reason"), [(text, reason) for reason, texts in REFUSED.items() for text in texts]
)
def test_a_broken_precondition_raises_and_changes_nothing(module, g, at, text, reason):
    assert_refused(module, g, at, text, reason)


@pytest.mark.parametrize("text", ON_A_VERTEX + ON_EITHER)
def test_a_removed_or_foreign_vertex_is_refused(module, g, at, text):
    for name in ("gone", "foreign"):
        assert_refused(module, g, at, text.format(name), "not in this graph")


@pytest.mark.parametrize("text", ON_AN_EDGE + ON_EITHER)
def test_a_removed_or_foreign_edge_is_refused(module, g, at, text):
    for name in ("old_bc", "to_gone", "foreign_edge"):
        assert_refused(module, g, at, text.format(name), "not in this graph")
