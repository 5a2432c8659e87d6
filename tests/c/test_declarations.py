"""Layout and signatures come from the student's own declarations."""

import re

import pytest

from tests.c.submissions import (
    SOLUTIONS,
    assert_script_tells,
    changed,
    extended,
    item,
    needs_compiler,
    shown,
    solution,
)
from tests.command import edited, graded, hand_in, lost

pytestmark = needs_compiler

# The graph is a pointer that the constructor returns, and has an index that is no record. Some
# functions are static, one takes succ first, freeing is a macro, and a link's name has a suffix.
# It works for two graphs only, unless its globals start afresh in every case.
HANDLE = """
#include <stdlib.h>
typedef struct arc { struct arc *nextArc; struct vertex *succ; } *Arc;
typedef struct vertex { double x; struct { long id; short n_pred; }; Arc trail; struct vertex *next; } *V;
typedef struct { char name[9]; V first; int *scratch; } *Graph;
#define drop(p) free(p)
int graphs = 0, table[1 << 20];

static V search_node(const Graph g, long x) {
    V p = g->first;
    while (p && p->id != x) p = p->next;
    return p;
}
static inline Arc search_edge(long succ, long prec, Graph g) {
    V p = search_node(g, prec);
    Arc t = p ? p->trail : 0;
    while (t && t->succ->id != succ) t = t->nextArc;
    return t;
}
V insert_node(Graph g, long x) {
    V *link = &g->first;
    while (*link) link = &(*link)->next;
    if ((*link = calloc(1, sizeof **link))) (*link)->id = x;
    return *link;
}
Graph create_graph(long x) {
    Graph g = calloc(1, sizeof *g);
    g->scratch = realloc(malloc(4), 16);
    insert_node(g, x + (table[99999]++ | graphs++) / 2);
    return g;
}
int insert_edge(Graph g, long prec, long succ) {
    V p, q;
    Arc t;
    if (!(p = search_node(g, prec)) && !(p = insert_node(g, prec))) return 0;
    if (!(q = search_node(g, succ)) && !(q = insert_node(g, succ))) return 0;
    for (t = p->trail; t; t = t->nextArc) if (t->succ == q) return 1;
    if (!(t = malloc(sizeof *t))) return 0;
    *t = (struct arc){p->trail, q};
    p->trail = t;
    return ++q->n_pred;
}
void delete_node(Graph *g, long x) {
    V gone = search_node(*g, x), *link = &(*g)->first;
    for (V p = *link; p; p = p->next)
        for (Arc *at = &p->trail, t; (t = *at);)
            if (p != gone && t->succ != gone) at = &t->nextArc;
            else *at = t->nextArc, t->succ->n_pred--, drop(t);
    while (*link != gone) link = &(*link)->next;
    *link = gone->next;
    drop(gone);
}
"""  # noqa: E501


def renamed(old, new, name="starter_names"):
    return {path: re.sub(rf"\b{old}\b", new, text) for path, text in solution(name).items()}


@pytest.mark.parametrize("folder", sorted(SOLUTIONS.iterdir()), ids=lambda folder: folder.name)
def test_a_right_solution_earns_everything(folder):
    result = graded(folder)
    assert (result["score"], result["language"], result["warnings"]) == (100, "c", [])


@pytest.mark.parametrize(
    ("right", "file", "edit", "blamed", "step"),
    [
        (
            solution("older_names"),
            "graph.c",
            ("NPred(Q)--;", ""),
            "delete_node",
            "DeleteNode(&g, ",
        ),
        (
            solution("successor_ids"),
            "src/multilist.c",
            ("s->trail = buangBusur(s->trail, x);", ""),
            "delete_node",
            "Graph g; CreateGraph(&g, 1);",
        ),
        (solution("free_style"), "records.c", ("free(arc);", ""), "memory", "delete_node(&g, "),
        ({"hw.c": HANDLE}, "hw.c", ("drop(gone);", ""), "memory", "Graph g = create_graph(1);"),
    ],
    ids=["older names", "successor ids", "two files", "a pointer"],
)
def test_steps_and_script_are_in_the_students_spelling(tmp_path, right, file, edit, blamed, step):
    files = right | {file: edited(right[file], edit)}
    result = graded(hand_in(tmp_path / "work", files))
    failures = shown(result)
    assert list(failures) == [blamed]
    assert blamed != "memory" or list(lost(result)) == ["memory"]
    assert step in "\n".join(failures[blamed]["steps"])
    assert_script_tells(tmp_path, failures[blamed]["script"], files, right)


def test_a_field_that_cannot_be_mapped_is_named_and_an_alias_maps_it(tmp_path):
    work = hand_in(tmp_path / "work", renamed("nPred", "masuk"))
    result = graded(work)
    assert lost(result) == {"representation": "failed"}
    assert "struct Node has no field n_pred" in shown(result)["representation"]["message"]
    assert graded(work, *extended(tmp_path, "aliases: {n_pred: [masuk]}"))["score"] == 100


def test_wrong_parameters_and_a_near_name_are_named(tmp_path):
    files = renamed("searchEdge", "searchEdges")
    for path in files:
        files[path] = edited(
            files[path], ("deleteNode(Graph *g, int x", "deleteNode(Graph *g, int x, int y")
        )
    result = graded(hand_in(tmp_path, files))
    assert "Is searchEdges meant to be it?" in item(result, "search_edge")["failure"]["hint"]
    failure = item(result, "delete_node")["failure"]
    assert failure["actual"] == ["deleteNode(Graph *g, int x, int y)"]
    assert item(result, "insert_edge")["status"] == "passed"


def test_an_unwritten_function_is_missing_and_its_caller_is_not_blamed(tmp_path):
    files = changed(
        ("AdrSuccNode searchEdge(", "#if 0\nAdrSuccNode searchEdge("),
        ("void insertNode(", "#endif\nvoid insertNode("),
    )
    result = graded(hand_in(tmp_path, files))
    assert item(result, "search_edge")["failure"]["message"] == "searchEdge is not written yet"
    assert (lost(result)["search_edge"], lost(result)["insert_edge"]) == ("missing", "blocked")
    assert item(result, "insert_edge")["caused_by"] == ["search_edge"]
    assert lost(result).keys().isdisjoint({"create_graph", "search_node", "insert_node"})


def test_an_unwritten_function_of_the_students_own_fails_its_caller(tmp_path):
    files = changed(("deallocGraphNode(del);", "dispose(del);"))
    failure = shown(graded(hand_in(tmp_path / "work", files)))["delete_node"]
    assert failure["message"] == "deleteNode calls dispose, which is not written"
    mended = files | {"multilist.c": files["multilist.c"] + "int dispose(void *p) { free(p); }"}
    assert_script_tells(tmp_path, failure["script"], files, mended)


def test_what_c_cannot_express_in_a_trace_costs_nothing(tmp_path):
    traces = """traces:
  - name: wide ids
    item: insert_edge
    steps:
      - create_graph: 0
      - insert_edge: [4294967296, -9223372036854775807]
      - insert_edge: [4294967296, -16843010]
      - insert_edge: [4294967296, 2052718592]
      - search_edge: [4294967296, -9223372036854775807]
      - delete_node: 4294967296
  - name: an absent node
    item: delete_node
    steps: [{create_graph: 1}, {delete_node: 7, raises: ValueError}]"""
    assert graded(SOLUTIONS / "older_names", *extended(tmp_path, traces))["score"] == 100
