"""The engine knows contracts, and no kind by name."""

import re
import shutil
import subprocess
import sys

import pytest

from tests.command import KINDS, NAMES, ROOT

# Such words as `size` and `edges` are operations too, but also plain English.
TELLING = {op for kind in KINDS for op in (*kind.operations, *kind.allocators) if "_" in op}
GRADE_ALL = """
import sys
from grader.api import grade
from grader.assignment import builtin_names, load
print(*builtin_names(), *(load(name).max_score for name in builtin_names()))
print(grade(f"reference/{sys.argv[1]}.py", "tiny.yaml").score)
"""


def test_no_file_outside_kinds_names_a_built_in_operation():
    spellings = "|".join(
        name.replace("_", "_?") for name in sorted(TELLING - {"a_vertex", "is_empty"})
    )
    named = re.compile(rf"\b(?:{spellings})\b", re.IGNORECASE)
    found = {
        str(path.relative_to(ROOT)): match[0]
        for path in (ROOT / "grader").rglob("*.*")
        if path.suffix != ".pyc" and "kinds" not in path.parts
        if (match := named.search(path.read_text(encoding="utf-8")))
    }
    assert found == {}


@pytest.mark.parametrize("absent", NAMES)
def test_the_engine_works_with_a_kinds_folder_absent(absent, tmp_path):
    for folder in ("grader", "reference", "assignments"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.rmtree(tmp_path / "grader" / "kinds" / absent)
    others = sorted(set(NAMES) - {absent})
    tiny = f"representation: {others[0]}\nrubric: {{insert_edge: 7}}\nrandom: {{sequences: 0}}\n"
    (tmp_path / "tiny.yaml").write_text(tiny)
    done = subprocess.run(
        [sys.executable, "-c", GRADE_ALL, others[0]], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.stdout.split() == [*others, "100", "100", "7"], done.stderr
