"""A large empty graph is used again only where nobody could tell it from a new one."""

import copy
import heapq
import pickle
from operator import methodcaller
from types import ModuleType

import pytest

from grader.api import grade
from grader.languages.python.isolation import ModuleState
from grader.languages.python.recycling import Recycler
from grader.languages.python.watched_rows import UnwrittenRow
from grader.sandbox.child.unchanged import PACKAGE
from tests.command import edited, hand_in
from tests.large_matrix import large_matrix
from tests.short_plan import shorten

GRAPH = """
class Edge:
    def __eq__(self, other):
        return True

class Counts:
    __slots__ = ("edges", "later")

class Graph:
    def __init__(self):
        self.rows = [[None] * 200 for _ in range(200)]
        self.numbers = [list(range(400)) for _ in range(100)]
        self.flat = [0] * 40_000
        self.counts = Counts()
        self.counts.edges = 0
        self.names = {}
"""
SCRIBBLES = [
    "g.rows[0][1] = Edge()",
    "g.rows[-1][-1] = Edge()",
    "g.flat[-1] = g.flat[5] = Edge()",
    "g.rows[3].append(None); g.rows[4].pop(); del g.flat[9:]",
    "g.rows[0] = g.rows[1]; g.rows.pop()",
    "g.rows = g.extra = []",
    "g.counts.edges = g.counts.later = 1",
    "del g.counts.edges; g.names['a'] = 1",
    "g.rows[-1] += [1]; g.rows[-2] *= 0; g.rows[-3], g.rows[0] = g.rows[0], g.rows[-3]",
    "add = g.rows[-1].append; add(1); add(2)",
    "list.append(g.rows[-1], 1)",
    "heapq.heappop(g.numbers[-1])",
]
LONG_RUN = 70  # Of cases. By then the spare rows are watched.


def loaded(text):
    module = ModuleType(f"{PACKAGE}.graph")
    exec(text, vars(module))
    classes = [value for value in vars(module).values() if isinstance(value, type)]
    return module, Recycler([module], classes, ModuleState([module]).holds, [text])


def contents(g):
    counts = [getattr(g.counts, name, "unset") for name in ("edges", "later")]
    return repr([{**vars(g), "counts": counts}, len(set(map(id, g.rows)))])


def after_cases(count, module, recycler):
    for _ in range(count):
        recycler.begin()
        g = recycler.graph(module.Graph)
    return g


@pytest.mark.parametrize("cases", [1, LONG_RUN])
@pytest.mark.parametrize("scribble", SCRIBBLES)
def test_a_used_graph_comes_back_as_new(scribble, cases):
    module, recycler = loaded(f"{GRAPH}# {scribble}")
    for _ in range(2):
        g = after_cases(cases, module, recycler)
        exec(scribble, {"g": g, "Edge": module.Edge, "heapq": heapq})
        assert after_cases(1, module, recycler) is g
        assert contents(g) == contents(module.Graph())
    assert module.Edge() == "its own __eq__ is back"


def outcome(action, row):
    try:
        return repr(action(row)), list(row)
    except Exception as error:
        return repr(error), list(row)


@pytest.mark.parametrize("args", [(), (2,), ([7],), (2, 7)], ids=repr)
@pytest.mark.slow
def test_no_method_of_a_list_tells_a_spare_row_apart_or_changes_it_for_good(args):
    module, recycler = loaded(GRAPH)
    about_its_class = {"__class_getitem__", "__init_subclass__", "__new__", "__subclasshook__"}
    about_its_layout = {"__class__", "__dir__", "__doc__", "__getstate__", "__sizeof__"}
    give_an_address = {"__iter__", "__reversed__", "__reduce__", "__reduce_ex__"}
    for name in sorted(set(dir(list)) - about_its_class - about_its_layout - give_an_address):
        row, call = after_cases(LONG_RUN, module, recycler).numbers[-1], methodcaller(name, *args)
        assert type(row) is UnwrittenRow
        assert outcome(call, row) == outcome(call, list(range(400))), name
        assert after_cases(1, module, recycler).numbers[-1] == list(range(400)), name


@pytest.mark.parametrize(
    "copied",
    [copy.copy, copy.deepcopy, lambda r: pickle.loads(pickle.dumps(r)), lambda r: type(r)(r)],
)
def test_a_copy_of_a_spare_row_is_a_plain_list(copied):
    row = after_cases(LONG_RUN, *loaded(GRAPH)).numbers[-1]
    assert (type(row), type(copied(row)), copied(row)) == (UnwrittenRow, list, list(range(400)))


@pytest.mark.parametrize(
    "more",
    [
        "        assert all(type(row) is list for row in self.rows)",
        "        assert set(map(type, self.rows)) == {list}",
        "        assert self.rows[-1].__class__ is list",
        "        self.last = self.rows[-1]",
    ],
)
def test_a_row_stays_the_students_own_where_the_code_could_tell(more):
    g = after_cases(LONG_RUN, *loaded(GRAPH + more))
    assert type(g.rows[-1]) is list
    assert getattr(g, "last", g.rows[-1]) is g.rows[-1]


@pytest.mark.parametrize(("patched", "is_kept"), [("Edge.__eq__", True), ("Graph.__init__", False)])
def test_a_patch_costs_a_new_graph_only_if_the_constructor_runs_it(patched, is_kept):
    module, _ = loaded(GRAPH)
    recycler = Recycler([module], [], lambda: True, [GRAPH])
    first = recycler.graph(module.Graph)
    function = eval(patched, vars(module))
    function.__code__ = function.__code__.replace(co_firstlineno=99)
    recycler.begin()
    assert (recycler.graph(module.Graph) is first) == is_kept


def test_two_graphs_of_one_case_are_two():
    module, recycler = loaded(GRAPH)
    for _ in range(2):
        recycler.begin()
        assert recycler.graph(module.Graph) is not recycler.graph(module.Graph)


@pytest.mark.parametrize(
    "more",
    [
        "        Graph.made = self",
        "        self.number = next(NUMBERS)\nimport itertools\nNUMBERS = itertools.count()",
        "        self.bytes = bytearray(9)",
        "        self.members = {Counts()}",
        "        self.rows = self.flat = self.numbers = []",
    ],
)
def test_what_cannot_be_put_back_or_is_small_is_made_anew(more):
    module, recycler = loaded(GRAPH + more)
    first = recycler.graph(module.Graph)
    recycler.begin()
    assert recycler.graph(module.Graph) is not first


@pytest.mark.parametrize(
    "text",
    [
        "n = 0\ndef call():\n    global n\n    n += 1",
        "def call(seen=[]):\n    seen.append(1)",
        "def call():\n    call.count = 1",
        "class A:\n    def __init__(self, seen={}):\n        seen[1] = 1\ncall = A",
        "class A:\n    @staticmethod\n    def f(seen=[[]]):\n        seen[0] += [1]\ncall = A.f",
        "class A:\n    __slots__ = ['n']\na = A()\ndef call():\n    a.n = 1",
        "def outer():\n    n = 0\n    def f():\n        nonlocal n\n        n += 1\n    return f\n"
        "call = outer()",
    ],
)
def test_a_trace_that_a_call_leaves_in_the_module_is_seen(text):
    module, _ = loaded(text)
    snapshot = ModuleState([module])
    assert snapshot.holds()
    module.call()
    assert not snapshot.holds()


@pytest.mark.parametrize(
    "slip", [None, pytest.param(("            row[last] = None\n", ""), marks=pytest.mark.slow)]
)
def test_a_large_matrix_gets_the_result_that_new_graphs_give(slip, tmp_path, monkeypatch):
    shorten(monkeypatch)
    text = edited(large_matrix(capacity=200), *filter(None, [slip]))
    opaque = "import itertools\nNEVER_USED = itertools.count()\n"
    recycled, anew = (
        grade(hand_in(tmp_path, {"adjacency_matrix.py": text + tail})) for tail in ("", opaque)
    )
    assert recycled == anew
    assert (recycled.score == 100) == (slip is None)
