import json
import os
import re
import subprocess
import sys

from tests.command import hand_in, reference_text, run_grade
from tests.report.readers import properties, valid_suites

WRONG_DELETE = "\n\ndef delete_node(g, x):\n    g.first = g.first.next\n"


def test_every_report_gives_the_same_points(tmp_path):
    ada = hand_in(tmp_path / "ada", {"multilist.py": reference_text("multilist") + WRONG_DELETE})
    out = tmp_path / "new" / "folder"
    done = run_grade(ada, "--json", out / "r.json", "--junit", out / "r.xml", "--html", out / "r")
    assert (done.returncode, done.stderr) == (0, "")
    result = json.loads((out / "r.json").read_bytes())
    suites = [properties(s) for s in valid_suites((out / "r.xml").read_text(encoding="utf-8"))]
    items = result["assignments"][0]["items"]
    assert 0 < result["score"] < 100
    assert [int(suite["score"]) for suite in suites] == [item["score"] for item in items]
    assert {int(suite["total_score"]) for suite in suites} == {result["score"]}
    assert done.stdout.startswith(f"multilist  ·  ada  ·  {result['score']}/100\n")
    assert re.search(r"^✗ delete_node  0/\d+ ", done.stdout, re.MULTILINE)
    assert f"<title>ada: {result['score']}/100<" in (out / "r").read_text(encoding="utf-8")
    assert sorted(path.name for path in out.iterdir()) == ["r", "r.json", "r.xml"]


def test_a_starters_assignment_file_is_mentioned_and_not_used(tmp_path):
    hand_in(tmp_path / "ada", {"work.py": "x = 1\n", "tests/assignment.yaml": "not: [read"})
    done = run_grade("ada", cwd=tmp_path)
    advice, error = done.stderr.splitlines()[:2]
    assert advice.endswith(f"add --assignment {os.path.join('ada', 'tests', 'assignment.yaml')}")
    assert (done.returncode, "nothing to grade in ada" in error) == (2, True)
    assert run_grade("ada", "--assignment", "multilist", cwd=tmp_path).stderr == ""


def test_fail_under_exits_with_1_only_below_the_mark(tmp_path):
    call = [tmp_path, "--assignment", "multilist", "--json", tmp_path / "r.json", "--fail-under"]
    assert run_grade(*call, 1).returncode == 1
    assert json.loads((tmp_path / "r.json").read_bytes())["score"] == 0
    assert run_grade(*call, 0).returncode == 0


def test_a_closed_pipe_is_no_error_and_loses_no_report(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    call = [sys.executable, "-m", "grader", ".", "--assignment", "multilist", "--json", "r.json"]
    done = subprocess.run(call, cwd=tmp_path, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")
    assert json.loads((tmp_path / "r.json").read_bytes())["submission"] == tmp_path.name


def test_a_report_on_standard_output_stands_alone(tmp_path):
    options = ["--assignment", "multilist", "--json", "-"]
    done = run_grade(tmp_path, *options, env={"PYTHONIOENCODING": "ascii"})
    assert json.loads(done.stdout)["submission"] == tmp_path.name
    assert "x not graded" in done.stderr


def test_a_missing_module_is_a_zero_with_its_reason_in_every_report(tmp_path):
    empty = hand_in(tmp_path / "ada", {"notes.txt": "soon"})
    flags = ["--json", "r.json", "--junit", "r.xml", "--html", "r.html"]
    done = run_grade(empty, "--assignment", "multilist", *flags, cwd=tmp_path)
    assert done.returncode == 0
    [assignment] = json.loads((tmp_path / "r.json").read_bytes())["assignments"]
    reason = assignment["error"]["message"]
    assert assignment["score"] == 0
    assert reason[:20] in done.stdout
    assert reason[:20] in (tmp_path / "r.html").read_text(encoding="utf-8")
    for [case] in valid_suites((tmp_path / "r.xml").read_text(encoding="utf-8")):
        assert reason in case.result[0].message
