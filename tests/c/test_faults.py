"""One small edit of a right solution is blamed on one item, with a script that shows it."""

import re
from typing import NamedTuple

import pytest

from tests.c.submissions import (
    assert_script_tells,
    changed,
    graded,
    line_of,
    needs_compiler,
    run_script,
    shown,
    solution,
)
from tests.command import hand_in, lost

pytestmark = needs_compiler
OPERATIONS = {
    "create_graph", "search_node", "search_edge", "insert_node", "insert_edge", "delete_node",
}  # fmt: skip
FIND_SUCC = "    AdrNode pSucc = searchNode(*g, succ);\n"
FIND_PREC = "    AdrNode pPrec = searchNode(*g, prec);\n"
FREE_TRAILER = "deallocSuccNode(t);"
UNRETURNED = "\tp->trail = NIL; p->next = NIL; }\t}"
COUNT_DOWN = "t->succ->nPred--;"


class Fault(NamedTuple):
    edits: list
    item: str
    message: str
    line: str = ""


FAULTS = {
    "a self-loop on a new id": Fault(
        [(FIND_SUCC, ""), (FIND_PREC, FIND_PREC + FIND_SUCC)], "insert_edge", "has two leaders"
    ),
    "a missed duplicate arc": Fault(
        [("if (searchEdge(*g, prec, succ) != NIL)", "if (0)")], "insert_edge", "of 1 twice"
    ),
    "an end node not created": Fault(
        [("insertNode(g, succ, &pSucc);", "")], "insert_edge", "is not in the list of leaders"
    ),
    "incoming arcs kept": Fault(
        [("p == del || t->succ == del", "p == del")], "delete_node", "an arc to deleted node"
    ),
    "nPred wrong after a delete": Fault([(COUNT_DOWN, "")], "delete_node", "has nPred 1, not 0"),
    "a crash on deleting the first node": Fault(
        [("if (before == NIL)", "if (0)")],
        "delete_node",
        "deleteNode crashed: it follows a NULL pointer",
        "before->next = del->next;",
    ),
    "a delete that hangs": Fault(
        [("prev = t;", "continue;")], "delete_node", "does not finish in time", "while (t != NIL) {"
    ),
    "a leaked trailer": Fault([(FREE_TRAILER, "")], "memory", "deleteNode leaks a trailer"),
    "a double free": Fault(
        [(FREE_TRAILER, FREE_TRAILER + "\nfree(t);")], "memory", "frees a trailer twice", "free(t);"
    ),
    "a use after free": Fault(
        [("  t = after;", "  t = t->next;")],
        "memory",
        "uses a trailer after freeing",
        "t = t->next;",
    ),
    "a live record freed": Fault(
        [("prev = t;", "prev = t;\ndeallocSuccNode(prev);")],
        "memory",
        "frees a trailer that is still in the graph",
        "deallocSuccNode(prev);",
    ),
    "the size of a pointer allocated": Fault(
        [("sizeof(SuccNode)", "sizeof(AdrSuccNode)")],
        "memory",
        "goes past the end of a trailer",
        "p->next = NIL;",
    ),
    "a failed allocation followed": Fault(
        [("if (t != NIL) {", "{")],
        "allocation_failure",
        "when an allocation fails, insertEdge crashed: it follows a NULL pointer",
        "t->next = pPrec->trail;",
    ),
    "an arc counted though it was not made": Fault(
        [("        pSucc->nPred++;\n    }", "    }\n    pSucc->nPred++;")],
        "allocation_failure",
        "has nPred 1, not 0",
    ),
    "an unset local": Fault(
        [("AdrSuccNode prev = NIL;", "AdrSuccNode prev;")],
        "delete_node",
        "follows a pointer that was never set",
        "prev->next = after;",
    ),
    "exit": Fault(
        [("g->first = del->next;", "exit(0);")], "delete_node", "ended the program", "exit(0);"
    ),
    "a callee's fault": Fault(
        [("p == NIL ? NIL : p->trail", "p->trail")], "search_edge", "follows a NULL pointer"
    ),
    "a wrong result": Fault(
        [("    return t;", "    return t && t->succ == p ? NIL : t;")],
        "search_edge",
        "searchEdge returned NULL, not the trailer of",
    ),
}


# Faults of different items share a submission, which saves a grading.
PAIRS = [
    ("a double free", "a failed allocation followed"),
    ("a use after free", "an arc counted though it was not made"),
    ("a live record freed", "a wrong result"),
    ("exit", "the size of a pointer allocated"),
]
ALONE = [(name,) for name in FAULTS if not any(name in pair for pair in PAIRS)]


@pytest.mark.parametrize("names", ALONE + PAIRS, ids=" and ".join)
@pytest.mark.sampled(7)
def test_a_fault_is_blamed_on_its_item_and_its_script_shows_it(names, tmp_path):
    faults = {FAULTS[name].item: FAULTS[name] for name in names}
    files = changed(*(edit for fault in faults.values() for edit in fault.edits))
    result = graded(hand_in(tmp_path / "work", files))
    failures = shown(result)
    assert failures.keys() == faults.keys()
    assert lost(result).keys() & OPERATIONS <= faults.keys()
    for fault in faults.values():
        failure = failures[fault.item]
        assert fault.message in failure["message"]
        assert failure["steps"][0].startswith("Graph g; CreateGraph(")
        assert not fault.line or line_of(files, failure) == fault.line
        others = (edit for other in faults.values() if other is not fault for edit in other.edits)
        assert_script_tells(tmp_path, failure["script"], files, changed(*others))


def test_an_unset_field_fails_the_same_way_on_every_run(tmp_path):
    files = changed(("p->trail = NIL;", ""))
    first, second = (graded(hand_in(tmp_path / "work", files))["items"] for _ in range(2))
    assert first == second
    [failure] = shown({"items": first}).values()
    assert re.search("the field trail of node . was never set", failure["message"])
    assert failure["helper"] == "newGraphNode"
    assert_script_tells(tmp_path, failure["script"], files, solution())


@pytest.mark.parametrize(
    ("edit", "blamed", "message"),
    [
        (
            (
                "        p->trail = NIL;\n        p->next = NIL;\n    }\n    return p;\n}",
                UNRETURNED,
            ),
            "insert_node",
            "after CreateGraph, the field first of the graph holds junk "
            "(newGraphNode ends without return)",
        ),
        (
            ("    return t;", "    if (t != NIL)\n\t\treturn t;"),
            "search_edge",
            "searchEdge returned junk (searchEdge ends without return), not NULL",
        ),
    ],
    ids=["stored", "returned"],
)
def test_a_missing_return_is_named_whatever_a_register_holds(tmp_path, edit, blamed, message):
    files = changed(edit)
    failures = shown(graded(hand_in(tmp_path / "work", files)))
    assert {name: failure["message"] for name, failure in failures.items()} == {blamed: message}
    script = failures[blamed]["script"]
    assert "return-type" in run_script(tmp_path / "faulty", files, script).stderr
    assert run_script(tmp_path / "mended", solution(), script).stdout == "passed\n"


def test_each_way_of_not_coming_back_costs_only_its_item(tmp_path):
    files = changed(
        ("#include <stdlib.h>", "#include <stdlib.h>\n#include <assert.h>"),
        ("    return t;", "    assert(p != NIL);\n    return t;"),
        ("AdrNode before = NIL;", "AdrNode before = NIL;\n    if (del->trail) deleteNode(g, x);"),
    )
    failures = shown(graded(hand_in(tmp_path, files)))
    assert failures.keys() == {"search_edge", "delete_node"}
    assert failures["search_edge"]["message"] == "searchEdge fails its assertion p != NIL"
    assert "overflows the stack" in failures["delete_node"]["message"]
