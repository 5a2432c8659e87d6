"""Right work earns its points however it was handed in, and a fault is shown where it stands."""

import re
import shutil
import subprocess
import sys

import pytest

from grader.api import grade
from grader.report import html, junit, plain
from tests.command import ROOT, edited, hand_in, reference_text
from tests.submission.samples import notebook

FUTURE = "from __future__ import annotations\n"
EAGER = reference_text("multilist").replace(FUTURE, "")
RECORDS, OPERATIONS = EAGER.split("def new_graph_node")
OPERATIONS = "def new_graph_node" + OPERATIONS
DELETING = "    doomed = search_node(g, x)\n"


def failure_of(result, name):
    return next(item.failure for item in result.items if item.name == name)


def script_status(script, folder, files):
    hand_in(folder, files)
    return subprocess.run([sys.executable, "-B", "-c", script], cwd=folder).returncode


def cells(operations):
    return notebook(
        "# Week 11",
        "!pip install matplotlib\n%matplotlib inline\nimport matplotlib.pyplot as plt",
        RECORDS,
        "%%bash\nls",
        "print(create_graph(1))  # Too early.",
        f"%%time\n{operations}",
        "g = create_graph(1)\n%timeit insert_edge(g, 1, 2)\ndisplay(g)\ninput()",
    )


def test_a_notebook_with_magics_and_demos_earns_all_points(result_of):
    result = result_of({"multilist.ipynb": cells(OPERATIONS)})
    assert (result.score, result.file) == (100, "multilist.ipynb")
    assert result.warnings[1].startswith("multilist.ipynb, cell 2, line 3 raised ModuleNotFound")


def test_a_fault_in_a_notebook_is_placed_in_its_cell_in_every_report(tmp_path):
    faulty = edited(OPERATIONS, (DELETING, f"    x = x.id\n{DELETING}"))
    line = faulty.splitlines().index("    x = x.id") + 2
    result = grade(hand_in(tmp_path, {"my work.ipynb": cells(faulty)}), only=["delete_node"])
    failure = failure_of(result.assignments[0], "delete_node")
    assert (failure.file, failure.cell, failure.line) == ("my work.ipynb", 6, line)
    for report in (plain.result_text(result), html.render(result), junit.render(result)):
        assert f"my work.ipynb, cell 6, line {line}" in str(report)
    assert b".ipynb.py" not in result.to_json()
    assert script_status(failure.script, tmp_path, {}) == 1
    assert script_status(failure.script, tmp_path, {"my work.ipynb": cells(OPERATIONS)}) == 0


def test_a_notebook_that_does_not_load_names_the_cell(result_of):
    error = result_of({"multilist.ipynb": notebook("x = 1", "class Node:\n    next = Nod")}).error
    assert (error.file, error.cell, error.line) == ("multilist.ipynb", 2, 2)


@pytest.mark.parametrize(
    "top",
    [
        "import networkx as nx, math, matplotlib.pyplot as plt\nfrom pylab import *",
        "from typing import Any, NoSuchName\nimport msvcrt, fcntl",
        "import numpy as np\nFAR = -np.inf\ndef far(a: np.ndarray, b=np.zeros(3)[0]): pass",
        "from numba import jit\nclass Art:\n    import cv2\n    @jit(cache=1)\n    def f(s): pass",
        "import networkx as nx\nclass Drawing(nx.DiGraph): pass",
    ],
)
def test_an_import_that_no_operation_uses_costs_only_a_warning(top, result_of):
    result = result_of({"multilist.py": f"{top}\n{EAGER}"})
    assert result.score == 100
    assert re.match(r"multilist.py:\d raised (Import|ModuleNotFound)Error", result.warnings[0])


def test_an_import_that_the_student_guards_fails_as_usual(result_of):
    top = "try:\n    from fast import FAST\nexcept ImportError:\n    FAST = 1\nassert FAST == 1\n"
    result = result_of({"multilist.py": top + EAGER})
    assert (result.score, result.warnings) == (100, [])


def test_a_failed_import_overwrites_nothing(result_of):
    assert result_of({"multilist.py": f"{EAGER}from solution import insert_edge"}).score == 100


def test_only_the_operation_that_uses_a_disallowed_package_fails(tmp_path):
    top = f"import pytest as plt\n{RECORDS}"
    using = edited(OPERATIONS, (DELETING, f"    plt.approx(x)\n{DELETING}"))
    (result,) = grade(hand_in(tmp_path, {"multilist.py": top + using})).assignments
    assert [item.name for item in result.items if item.status == "failed"] == ["delete_node"]
    failure = failure_of(result, "delete_node")
    assert "No module named 'pytest'" in failure.message
    assert (top + using).splitlines()[failure.line - 1] == "    plt.approx(x)"
    assert script_status(failure.script, tmp_path, {}) == 1
    assert script_status(failure.script, tmp_path, {"multilist.py": top + OPERATIONS}) == 0


ANNOTATED = """
import dataclasses, typing

@dataclasses.dataclass
class Pair:
    made: typing.ClassVar[Pair | None]
    size: int
    next: "Pair" | None = None
    def of(self, *others: Pair, key: Optional[Later] = None) -> Pair:
        def inner(x: Unknown) -> Unknown: return x
        return inner(self)

class Row(typing.NamedTuple):
    below: Row | None

HEAD: Later = Pair(1).of()
assert [field.name for field in dataclasses.fields(HEAD)] == ["size", "next"]
assert dataclasses.fields(HEAD)[0].type is int
"""


def test_annotations_may_name_what_comes_later(result_of):
    result = result_of({"multilist.py": ANNOTATED + EAGER})
    assert (result.score, result.warnings) == (100, [])


def test_such_annotations_pass_cost_too(tmp_path):
    hand_in(tmp_path, {"adjacency_list.py": reference_text("adjacency_list").replace(FUTURE, "")})
    result = grade(tmp_path)
    assert result.score == result.max_score == 100


def test_the_script_runs_with_such_annotations_in_a_sibling(tmp_path):
    right = f"from records import *\n{OPERATIONS}"
    hand_in(tmp_path, {"records.py": RECORDS})
    hand_in(tmp_path, {"multilist.py": edited(right, (DELETING, f"    return\n{DELETING}"))})
    script = grade(tmp_path, only=["delete_node"]).assignments[0].items[0].failure.script
    assert script_status(script, tmp_path, {}) == 1
    assert script_status(script, tmp_path, {"multilist.py": right}) == 0


BY_PATH = """\
import importlib.util, pathlib, sys
spec = importlib.util.spec_from_file_location("adt", {})
found = sys.modules["adt"] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(found)
from adt import Node
"""


@pytest.mark.parametrize(
    "loading",
    [
        "import importlib\nfound = importlib.import_module('lib.records')",
        "from importlib import import_module\nfound = import_module('.records', 'lib')",
        "found = __import__('lib.records', fromlist=['Node'])",
        "import importlib.util as u\nassert u.find_spec('lib') and not u.find_spec('nope')\n"
        "found = __import__('lib.records').records",
        BY_PATH.format("pathlib.Path(__file__).resolve().parent / 'lib' / 'records.py'"),
        BY_PATH.format(r"r'C:\Users\ada\hw\lib\records.py'"),
    ],
)
def test_a_sibling_is_found_through_importlib(loading, result_of):
    names = "globals().update({n: v for n, v in vars(found).items() if n[0] != '_'})"
    files = {"lib/records.py": RECORDS, "old/records.py": ""}
    result = result_of({"multilist.py": f"{loading}\n{names}\n{OPERATIONS}", **files})
    assert (result.score, result.warnings) == (100, [])


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_old_copies_of_c_files_are_not_built(result_of):
    files = {p.name: p.read_text() for p in (ROOT / "tests/solutions/c/free_style").iterdir()}
    old = {f"old/{name}": f"{text}\nnot C at all" for name, text in files.items()}
    result = result_of({**files, **old, "records (1).c": old["old/records.c"]})
    assert (result.score, result.warnings) == (100, ["graded multilist.c, not old/multilist.c"])
