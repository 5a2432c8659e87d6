"""The stand-ins in C serve the replay and the student's own callers, however those are declared."""

import re

import pytest

from tests.c.styles import BARE_LIST, HANDLE
from tests.c.submissions import changed, needs_compiler, solution
from tests.command import edited
from tests.stand_ins.trial import first_difference_in_c

pytestmark = needs_compiler
OPS = ["create_graph", "search_node", "search_edge", "insert_node", "insert_edge", "delete_node"]
SOME = 60
STYLES = {name: solution(name) for name in ("free_style", "older_names", "successor_ids")}
STYLES |= {"a pointer": {"hw.c": HANDLE}, "a bare list": {"hw.c": BARE_LIST}}


@pytest.mark.parametrize(
    "style", [s if s.startswith("a ") else pytest.param(s, marks=pytest.mark.slow) for s in STYLES]
)
def test_each_stand_in_works_among_the_students_other_functions(style):
    found = list(first_difference_in_c(STYLES[style], [[op] for op in OPS] + [OPS], SOME))
    if style == "successor_ids":  # A known limit: its deleteNode needs trailers in leader order.
        calls, _ = found.pop(OPS.index("insert_edge"))
        assert calls[-1].op == "delete_node"
    assert set(map(repr, found)) == {"None"}


def test_a_caller_in_the_same_file_gets_the_stand_in():
    files = changed(("p->id != x", "p->id == x"), ("last->next = *pn;", ""))
    both = ["search_node", "insert_node"]
    without, with_one, with_both, undone = first_difference_in_c(
        files, [[], both[:1], both, []], SOME
    )
    assert without and with_one and undone
    assert with_both is None


def test_a_function_that_is_only_declared_gets_its_callers_arguments():
    files = solution()
    files["multilist.c"] = re.sub(
        r"(?s)AdrNode searchNode.*(?=void insertEdge)", "", files["multilist.c"]
    )
    files["multilist.h"] = edited(
        files["multilist.h"], ("Edge(Graph g, int prec, int succ)", "Edge(Graph, int, int)")
    )
    assert list(first_difference_in_c(files, [OPS[1:4]], SOME)) == [None]


def test_a_tail_and_a_count_are_kept_up():
    files = changed(
        ("g->first = newGraphNode(x);", "g->last = g->first = newGraphNode(x), g->count = 1;"),
        ("AdrNode last = g->first;", "AdrNode last = g->last; g->last = *pn, g->count++;"),
        ("last = last->next;", "abort();"),
        (
            "if (before == NIL)",
            "if (!--g->count) abort(); if (g->last == del) g->last = before;\nif (!before)",
        ),
    )
    files["multilist.h"] = edited(
        files["multilist.h"], ("AdrNode first;", "AdrNode last, first; int count;")
    )
    assert list(first_difference_in_c(files, [[op] for op in OPS], SOME)) == [None] * 6
