"""A short round of the real command, for a new system. `.ci/wine` runs it under Windows Python."""

import csv
import subprocess
import sys

import pytest

from tests.command import ROOT, edited, graded, hand_in, lost, reference_text, run_grade
from tests.submission.samples import notebook, seven_zipped, tarred, zipped

pytestmark = pytest.mark.slow

RIGHT = reference_text("multilist")
FIRST_LINE = "    doomed = search_node(g, x)\n"


def deleting_after(code):
    return edited(RIGHT, (FIRST_LINE, f"    {code}\n{FIRST_LINE}"))


def only_failure(result):
    assert [name for name, status in lost(result).items() if status != "partial"] == ["delete_node"]
    return next(item for item in result["items"] if item["name"] == "delete_node")["failure"]


@pytest.mark.parametrize("name", ["multilist", "adjacency_list", "adjacency_matrix"])
def test_right_code_earns_all_points_and_every_report(tmp_path, name):
    text = reference_text(name).replace("\n", "\r\n")
    folder = hand_in(tmp_path / "Zoë's wörk", {f"{name}.py": text})
    reports = ["--html", tmp_path / "r.html", "--junit", tmp_path / "r.xml"]
    assert graded(folder, *reports)["score"] == 100
    assert all("Zoë" in path.read_text(encoding="utf-8") for path in reports[1::2])


def test_a_course_s_own_solution_earns_all_points(tmp_path):
    course = ROOT / "examples" / "courses" / "adjacency_map"
    result = graded(course / "solution.py", "--assignment", course)
    assert result["score"] == result["max_score"]


def test_wrong_code_gets_a_script_that_fails_until_it_is_mended(tmp_path):
    failure = only_failure(graded(hand_in(tmp_path, {"multilist.py": deleting_after("return")})))
    hand_in(tmp_path, {"script.py": failure["script"]})
    script = [sys.executable, "-B", "script.py"]
    assert subprocess.run(script, cwd=tmp_path, capture_output=True).returncode == 1
    hand_in(tmp_path, {"multilist.py": RIGHT})
    assert subprocess.run(script, cwd=tmp_path, capture_output=True).returncode == 0


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("while True: pass", "does not finish in time"),
        ("import time; time.sleep(60)", "does not finish in time"),
        ("import ctypes; ctypes.c_int.from_address(8).value", "crashed"),
        ("import os; os._exit(-1)", "ended the program"),
        ("delete_node(g, x)", "recurses without end"),
        ("hog = [b'x' * 2**26 for _ in range(4)]; import time; time.sleep(9)", "64 MB"),
    ],
    ids=["loop", "sleep", "crash", "exit", "recursion", "memory"],
)
def test_runaway_code_fails_its_own_item_and_leaves_nothing(tmp_path, code, message):
    folder = hand_in(tmp_path / "ada", {"multilist.py": deleting_after(code)})
    (temporary := tmp_path / "temporary").mkdir()
    hand_in(tmp_path, {"assignment.yaml": "extends: multilist\nlimits: {memory_mb: 64}\n"})
    env = dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(temporary))
    result = graded(folder, "--assignment", tmp_path, env=env)
    assert message in only_failure(result)["message"]
    assert list(temporary.iterdir()) == []


def test_a_batch_grades_every_kind_of_hand_in_and_resumes(tmp_path):
    files = {
        "ada/multilist.py": RIGHT,
        "bob.zip": zipped({"hw/multilist.py": deleting_after("return")}),
        "cem.tar.gz": tarred({"multilist.py": RIGHT}),
        "dee.7z": seven_zipped({"hw/multilist.py": RIGHT}),
        "éva.ipynb": notebook("%matplotlib inline", RIGHT),
    }
    command = ["batch", hand_in(tmp_path / "class", files), "--out", tmp_path / "out", "--jobs", 2]
    for _ in range(2):
        done = run_grade(*command, "--assignment", "multilist")
        assert done.returncode == 0, done.stderr
        with open(tmp_path / "out" / "grades.csv", encoding="utf-8-sig", newline="") as sheet:
            full = {row["student"]: row["score"] == "100" for row in csv.DictReader(sheet)}
        assert full == {"ada": True, "bob": False, "cem": True, "dee": True, "éva": True}
