import ast
import builtins
import keyword
import re

import pytest

from grader.course.batch.copies import likeness
from tests.command import NAMES, ROOT, reference_text

SOLUTIONS = [
    *(reference_text(name) for name in NAMES),
    *(p.read_text(encoding="utf-8") for p in sorted(ROOT.glob("examples/courses/*/solution.py"))),
]


def disguised(code):
    """Other names, no comments, docstrings or annotations, and the methods turned round."""
    tree = ast.parse(code)
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
            if ast.get_docstring(node):
                node.body[0] = ast.Pass()
            if not isinstance(node, ast.FunctionDef):
                node.body.reverse()
        for field in ("returns", "annotation"):
            if hasattr(node, field) and not isinstance(node, ast.AnnAssign):
                setattr(node, field, None)

    def renamed(found):
        is_kept = keyword.iskeyword(found[0]) or hasattr(builtins, found[0]) or found[0] == "f"
        return found[0] if is_kept else f"my_{found[0][::-1]}"

    return "# All my own work\n" + re.sub(r"(?<![!\\])\b[A-Za-z_]\w*", renamed, ast.unparse(tree))


@pytest.mark.parametrize("solution", SOLUTIONS, ids=range(len(SOLUTIONS)))
def test_the_solution_is_known_in_disguise(solution):
    assert "all of the solution" in likeness(solution, ["", solution])
    assert likeness(solution, [disguised(solution)])


@pytest.mark.parametrize("name", NAMES)
def test_no_other_right_solution_is_taken_for_it(name):
    folders = [*(ROOT / "tests/solutions" / name).iterdir(), *ROOT.glob("examples/notes_*")]
    for folder in folders:
        files = [path.read_text(encoding="utf-8") for path in folder.glob("*.py")]
        assert not likeness(reference_text(name), files), folder


@pytest.mark.parametrize("text", ["", "def f(:\n\t'''", "def f():\n  a\n b\0", "(" * 9999])
def test_what_is_not_code_is_like_nothing(text):
    assert likeness(SOLUTIONS[0], [text]) == likeness("", [text]) == ""
