"""What users stored with a release opens whole. The files beside this are never edited."""

import json
import shutil
from pathlib import Path

from grader.api import Result
from grader.assignment import load
from tests.batch.classes import KEEPS_ARCS, in_process
from tests.command import ROOT, hand_in, run_grade

V1 = Path(__file__).parent / "v1"


def contains(new, old):
    if isinstance(old, dict):
        return all(contains(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(contains, new, old))
    return new == old


def test_a_result_of_version_1_loses_nothing():
    stored = (V1 / "batch" / "ada" / "result.json").read_bytes()
    assert contains(json.loads(Result.from_json(stored).to_json()), json.loads(stored))


def test_an_assignment_of_version_1_keeps_its_meaning():
    assignment = load(V1 / "assignment.yaml")
    assert (assignment.name, assignment.module, assignment.seed) == ("week-11", "graph.py", 7)
    assert (assignment.limits.seconds, assignment.random.steps) == (2, 30)
    assert assignment.aliases["remove_vertex"] == ("delete_vertex",)
    assert assignment.rubric["remove_vertex"].points == 20
    assert "swap_elements" not in assignment.rubric
    assert [len(trace.calls) for trace in assignment.traces if trace.hidden] == [6]


def test_a_batch_folder_of_version_1_can_be_used_again(tmp_path):
    out = shutil.copytree(V1 / "batch", tmp_path / "out")
    shutil.copytree(ROOT / "examples" / "notes_multilist", tmp_path / "class" / "ada")
    done = run_grade("batch", tmp_path / "class", "--out", out, "--only", "delete_node")
    assert done.returncode == 0, done.stderr
    assert "ada" in (out / "grades.csv").read_text(encoding="utf-8-sig")
    assert Result.from_json((out / "ada" / "result.json").read_bytes()).max_score == 20


def test_a_term_begun_with_version_1_goes_on_with_its_scores_kept(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(V1 / "canvas", tmp_path / "term"))
    files = {
        "class/ada_LATE_101_9001_multilist.py": KEEPS_ARCS,
        "week.yaml": Path("week.yaml").read_text().replace("60", "50").replace("40", "50"),
        "late.yaml": "flat: 10%",
    }
    hand_in(Path(), files)
    options = {"assignment": "week.yaml", "gradebook": Path("export.csv")}
    printed = in_process(Path("class"), Path("out"), **options, late=Path("late.yaml"))
    assert "DROPPED (1):\n  - ada (101): 60/100 to 50/100, after a change to the grader" in printed
    assert "Ada,101,A,4.00" in Path("out/gradebook.csv").read_text()
    for folder in ("ada_101", "bob_102"):
        old = json.loads((V1 / "canvas/out" / folder / "result.json").read_bytes())
        first = json.loads(Path("out", folder, "history.json").read_bytes())["gradings"][0]
        assert [i[2] for i in first["items"]] == [
            i["score"] for i in old["assignments"][0]["items"]
        ]
    assert "2 unchanged" in in_process(Path("class"), Path("out"), **options)
