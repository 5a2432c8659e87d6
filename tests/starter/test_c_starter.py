import os
import shutil
import subprocess

import pytest

from tests.command import hand_in

pytestmark = pytest.mark.skipif(
    not all(map(shutil.which, ("cc", "make", "nm"))), reason="needs a C toolchain"
)

MEMORY = {"newGraphNode", "deallocGraphNode", "newSuccNode", "deallocSuccNode"}
OPERATIONS = {"CreateGraph", "searchNode", "searchEdge", "insertNode", "insertEdge", "deleteNode"}


def run(folder, *command):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done


def defined(object_file):
    lines = run(object_file.parent, "nm", object_file.name).stdout.splitlines()
    return {line.split()[-1].lstrip("_") for line in lines if " T " in line}


def test_it_builds_without_warnings_and_defines_no_operation(start):
    folder = start("multilist", "c")
    assert run(folder, "make").stderr == ""
    assert defined(folder / "multilist.o") == MEMORY


def test_stubs_that_are_switched_on_agree_with_the_header(start):
    folder = start("multilist", "c")
    code = folder / "multilist.c"
    code.write_text(code.read_text().replace("#if 0", "#if 1"))
    run(folder, "make", "CFLAGS=-Werror=missing-prototypes")
    assert defined(folder / "multilist.o") == MEMORY | OPERATIONS


def test_its_files_take_the_stem_of_the_assignments_module(start, tmp_path):
    text = "version: 1\nname: lab\nextends: multilist\nmodule: graph.py\n"
    folder = start(hand_in(tmp_path, {"lab.yaml": text}) / "lab.yaml", "c")
    run(folder, "make")
    assert {"graph.c", "graph.h", "graph.o"} < set(os.listdir(folder))
    assert "grade . --assignment tests/assignment.yaml" in run(folder, "make", "-n", "grade").stdout
