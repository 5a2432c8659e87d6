"""What builds, what is said when it does not, and the ways in which a C submission arrives."""

import csv
import glob
import io
import os
import shutil
import zipfile

import pytest

from tests.c.submissions import (
    SOLUTIONS,
    assert_script_tells,
    changed,
    graded,
    item,
    line_of,
    needs_compiler,
    shown,
    solution,
)
from tests.command import edited, hand_in, lost, run_grade

pytestmark = needs_compiler
CLANG = shutil.which("clang") or max(glob.glob("/usr/bin/clang-[0-9][0-9]"), default="")
# Each line is a warning for GCC 12, and an error for GCC 14, Clang 16 or C23.
OLD_C = """
typedef int bool;
typedef struct tLink *link;
static count = 0;
link none() { return 1; }
int unknown(x) { return; }
void quiet(void) { return 0; }
int open_ended(int x) { if (x) return puts(unused); }
void early(void) { later(1); }
void later(int x) { int (*f)(char *) = unknown; }
void main() { PrintGraph(); beep(); }
"""


def compiler_that(folder, commands):
    """The environment in which `cc` is this shell script."""
    script = hand_in(folder, {"bin/cc": f"#!/bin/sh\n{commands}\n"}) / "bin" / "cc"
    script.chmod(0o755)
    return {"PATH": f"{script.parent}:{os.environ['PATH']}"}


def untidy():
    """As from Windows and an old compiler, among broken files that no operation needs."""
    files = solution("older_names")
    code = edited(
        files["graph.c"],
        ('"graph.h"', '"..\\ADT\\GRAPH.H"\n' + OLD_C),
        ("adrNode Last = First(*G);", "adrSuccNode Was = First(*G); adrNode Last = Was; early();"),
        ("Next(Last) = *Pn;", "connect(Last, *Pn); open_ended(0);"),
    )
    zipped = io.BytesIO()
    with zipfile.ZipFile(zipped, "w") as archive:
        archive.writestr("adt/stack.h", "")
    return {
        "my src/graph.c": code,
        "my src/links.c": "#include <Graph.h>\nconnect(adrNode P, adrNode Q) { Next(P) = Q; }\n"
        "void main() { draw(); }",
        "adt/Graph.h": edited(files["graph.h"], ("#include <stdlib.h>", "#include <stddef.h>"))
        + "char *unused;\n",
        "shared/boolean.h": files["boolean.h"],
        "shared/sound.c": "#include <windows.h>\nvoid beep(void) { Beep(440, 9); }",
        "old.zip": zipped.getvalue(),
        "my src/driver.c": "int main() { this is not C }",
        "test/mgraph.c": files["mgraph.c"],
    }


@pytest.mark.parametrize("compiler", ["cc", "clang"])
def test_headers_are_found_anywhere_and_warnings_and_drivers_do_no_harm(
    tmp_path, monkeypatch, compiler
):
    if compiler == "clang":
        (tmp_path / "cc").symlink_to(CLANG or pytest.skip("needs clang"))
        monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    right = untidy()
    files = right | {"my src/graph.c": edited(right["my src/graph.c"], ("NPred(Q)--;", ""))}
    result = graded(hand_in(tmp_path / "work", files))
    failures = shown(result)
    assert list(failures) == ["delete_node"], result.get("error")
    assert failures["delete_node"]["steps"][-1].startswith("DeleteNode(&g, ")
    assert_script_tells(tmp_path, failures["delete_node"]["script"], files, right)


def test_a_compile_error_outside_functions_has_the_first_messages_and_its_line(tmp_path):
    files = changed(
        ("AdrNode last = g->first;", "bool in_c23 = true; AdrNode last = g->first;"),
        ("void insertEdge(", "int spare = lats;\nvoid insertEdge("),
        ("prev = t;", "prev = u;"),
    )
    result = graded(hand_in(tmp_path, files))
    assert result["score"] == 0
    assert "lats" in result["error"]["message"].partition("'u'")[0]
    assert "'u'" in result["error"]["message"]
    assert line_of(files, result["error"]) == "int spare = lats;"


def test_a_header_that_was_left_at_home_is_named(tmp_path):
    files = solution("older_names")
    del files["boolean.h"]
    error = graded(hand_in(tmp_path, files))["error"]
    assert error["message"] == "graph.h includes boolean.h, which was not handed in"
    assert line_of(files, error) == '#include "boolean.h"'


def test_a_compile_error_in_a_needed_file_is_shown(tmp_path):
    files = changed(("free(arc);", "free(arc)"), name="free_style", file="records.c")
    failures = shown(graded(hand_in(tmp_path, files)))
    assert list(failures) == ["delete_node"]
    assert line_of(files, failures["delete_node"]) == "free(arc)"


def test_a_lacking_field_that_many_functions_use_is_one_error(tmp_path):
    files = changed(("AdrNode next;", ""), file="multilist.h")
    files["multilist.c"] += "AdrNode second(Graph g) { return g.first->next; }"
    error = graded(hand_in(tmp_path, files))["error"]
    assert line_of(files, error) == "p->next = NIL;"


@pytest.mark.parametrize("present", [False, True], ids=["absent", "broken"])
def test_without_a_working_compiler_it_says_what_to_install(tmp_path, present):
    env = compiler_that(tmp_path, "echo no stdio.h; exit 1") if present else {"PATH": str(tmp_path)}
    done = run_grade(SOLUTIONS / "starter_names", "--assignment", "multilist", env=env)
    assert done.returncode == 3
    assert "apt-get install gcc libc6-dev" in " ".join(done.stderr.split())
    assert "/100" not in done.stdout


def test_a_compiler_without_sanitizers_still_finds_the_line_and_the_leak(tmp_path, monkeypatch):
    refusing = f'case "$*" in *-fsanitize*) exit 1;; esac; exec {shutil.which("cc")} "$@"'
    files = changed(("if (t != NIL) {", "{"), ("deallocSuccNode(t);", ""))
    monkeypatch.setenv("PATH", compiler_that(tmp_path, refusing)["PATH"])
    failures = shown(graded(hand_in(tmp_path / "work", files)))
    assert "leaks a trailer" in failures["memory"]["message"]
    assert line_of(files, failures["allocation_failure"]) == "t->next = pPrec->trail;"


def test_the_starter_builds_and_earns_nothing_until_it_is_written(tmp_path):
    assert run_grade("starter", "multilist", tmp_path, "--language", "c").returncode == 0
    result = graded(tmp_path, "multilist")
    assert (result["score"], lost(result)["delete_node"]) == (0, "missing")
    code = (tmp_path / "multilist.c").read_text()
    stub = line_of({"multilist.c": code}, item(result, "delete_node")["failure"])
    assert stub == "void deleteNode(Graph *g, int x)"
    code = code.replace("#if 0", "#if 1")
    code = code.replace("/* Your code. */", "g->first = newGraphNode(x);", 1)
    result = graded(hand_in(tmp_path, {"multilist.c": code}))
    assert "create_graph" not in lost(result)
    assert lost(result)["insert_edge"] == "missing"


@pytest.mark.slow
def test_a_batch_takes_c_beside_python(tmp_path):
    pile = tmp_path / "pile"
    shutil.copytree(SOLUTIONS.parent / "multilist" / "camel_case", pile / "ada")
    shutil.make_archive(pile / "bo", "zip", SOLUTIONS / "successor_ids")
    hand_in(pile / "cy", changed(("void insertEdge(", "viod insertEdge(")))
    done = run_grade("batch", pile, "--out", tmp_path / "out", "--assignment", "multilist")
    assert done.returncode == 0, done.stderr
    with open(tmp_path / "out" / "grades.csv", encoding="utf-8-sig") as file:
        assert [row["score"] for row in csv.DictReader(file)] == ["100", "100", "0"]
