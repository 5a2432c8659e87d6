import pytest

from grader.errors import Unloadable
from grader.languages.python.cell_code import plain_python
from grader.result import Failure, Item
from grader.submission import limits, open_submission
from tests.command import hand_in
from tests.report.samples import result_of
from tests.submission.samples import OTHER, RIGHT, notebook, source_of


@pytest.mark.parametrize(
    ("cell", "code"),
    [
        ("%matplotlib inline\nx = 1", "pass\nx = 1"),
        ("!pip install a \\\n  b\nx = 1", "pass\n\nx = 1"),
        ("pip install networkx", "pass"),
        ("if x:\n    !echo it's (\n    y = 2", "if x:\n    pass\n    y = 2"),
        ("files = !ls\nhere = %pwd\nlen?\n??len", "pass\npass\npass\npass"),
        ("a, b = !ls\ndef f(): pass", "pass\ndef f(): pass"),
        ("def f(): pass\nx = await g(\n1)\ny = 2", "def f(): pass\npass\n\ny = 2"),
        ("%time g = make(1)", "g = make(1)"),
        ("%timeit make(1)", "pass"),
        ("%run records.py", "from records import *"),
        ("%%time\nx = 1", "pass\nx = 1"),
        ("%%writefile multilist.py\nx = 1", "pass\nx = 1"),
        ("%%writefile notes.txt\nx = 1", ""),
        ("%%timeit\nx = 1", ""),
        ("\n%%bash\nls", ""),
        ("  x = 1\n  y = 2", "x = 1\ny = 2"),
        ("!ls\nx = (a\n  % b\n  != c)", "pass\nx = (a\n  % b\n  != c)"),
        ('x = """\n!a\n%b"""', 'x = """\n!a\n%b"""'),
    ],
)
def test_a_cell_becomes_python_line_for_line(cell, code):
    assert plain_python(cell) == code


@pytest.mark.parametrize("name", ["multilist.ipynb", "Week 11 (1).ipynb", "hw/a.ipynb.json"])
def test_a_notebook_is_found_by_name_or_contents_whatever_its_outputs(tmp_path, name):
    text = notebook("# Title", RIGHT, "what next?!", output="x" * limits.FILE_BYTES)
    source = source_of(hand_in(tmp_path, {name: text}))
    assert RIGHT in source.files[source.main]
    assert source.warnings == [
        f"graded {name} as multilist.py",
        f"{name}, cell 3 is not Python, and was left out",
    ]


@pytest.mark.parametrize("main", ["multilist.py", "graph.py"])
def test_a_python_file_beats_a_notebook(tmp_path, main):
    source = source_of(hand_in(tmp_path, {main: RIGHT, "multilist.ipynb": notebook(OTHER)}))
    assert (list(source.files), source.warnings[-1]) == (
        [main],
        f"graded {main}, not multilist.ipynb",
    )


@pytest.mark.parametrize("text", [notebook("import graph"), "{"])
def test_a_demo_or_a_damaged_notebook_does_not_hide_the_solution(tmp_path, text):
    hand_in(tmp_path, {"graph.py": RIGHT, "multilist.ipynb": text})
    assert source_of(tmp_path).main == "graph.py"


def test_a_notebook_beats_an_untouched_starter_and_brings_its_imports(tmp_path):
    work = notebook("import records", RIGHT)
    stub = "def insert_edge(g, a, b):\n    raise NotImplementedError\n"
    hand_in(tmp_path, {"multilist.py": stub, "work.ipynb": work, "records.py": ""})
    assert source_of(tmp_path).notebook == "work.ipynb"
    assert "records.py" in source_of(tmp_path / "work.ipynb").files


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (notebook(RIGHT)[:-9], "is damaged"),
        ('{"worksheets": [], "nbformat": 3}', "format 4"),
        ('{"cells": [{"cell_type": "code", "source": [1]}]}', "is damaged"),
        ("[" * 100_000, "is damaged"),
        (notebook("x <- 1", language="R"), "is a notebook in R"),
        (notebook("#" * limits.FILE_BYTES), "1 MB for one file"),
        (" " * (limits.NOTEBOOK_BYTES + 1), "25 MB for one notebook"),
    ],
    ids=range(7),
)
def test_a_notebook_that_cannot_be_read_says_why(tmp_path, text, words):
    with pytest.raises(Unloadable, match=f"multilist.ipynb .*{words}"):
        source_of(hand_in(tmp_path, {"multilist.ipynb": text}))


def test_a_guess_at_the_encoding_is_mentioned(tmp_path):
    data = notebook(f"{RIGHT}name = 'XX'").replace("XX", "é").encode("cp1252")
    source = source_of(hand_in(tmp_path, {"multilist.ipynb": data}))
    assert "name = 'é'" in source.files[source.main]
    assert source.warnings[-1] == "read multilist.ipynb as Windows-1252; save code as UTF-8"


def test_every_failure_of_an_item_is_placed_in_its_cell_once(tmp_path):
    hand_in(tmp_path, {"a.ipynb": notebook("x = 1", "y = 2\nz = 3")})
    first, second = (Failure(f"at line {n}", file="a.ipynb.py", line=n) for n in (2, 4))
    items = Item("p", "failed", 0, 1, first, further=[second]), Item("q", "failed", 0, 1, first)
    open_submission(tmp_path).notebook("a.ipynb").show_cells_in(*result_of(*items).assignments)
    assert [(f.file, f.cell, f.line, f.message) for f in (first, second)] == [
        ("a.ipynb", 1, 1, "at cell 1, line 1"),
        ("a.ipynb", 2, 2, "at cell 2, line 2"),
    ]
