import os
import re
import signal
import subprocess
import sys

import psutil
import pytest

from grader.assignment import load
from grader.course.audit import run
from grader.course.audit.report import report_lines
from tests.audit.assignments import IGNORES_EDGES, WEAK, written
from tests.command import ROOT, edited, listening, reference_text, run_grade

COUNTS = {
    "representation": "adjacency_list",
    "rubric": {"size": 3, "num_vertices": 1, "num_edges": 1},
    "random": {"sequences": 0},
}


def figures(text):
    return {name: int(n) for name, n in re.findall(r"(killed|equivalent|holes) +(\d+)\n", text)}


def test_a_sound_assignment_exits_with_0_and_logs_plain_progress(tmp_path):
    done = run_grade("audit", written(tmp_path / "a.yaml", **COUNTS))
    assert done.returncode == 0, done.stdout + done.stderr
    assert "reference   5/5\n  starter     0/5\n" in done.stdout
    assert re.search(r"left out +\d+ in operations outside the rubric", done.stdout)
    killed = figures(done.stdout)["killed"]
    assert killed >= 8
    assert done.stderr.endswith(f"grading {killed}/{killed}\n")
    assert "\x1b" not in done.stdout + done.stderr


@pytest.mark.slow
def test_a_weak_trace_is_a_hole_until_its_survivors_have_reasons(tmp_path):
    path = written(tmp_path / "a.yaml", **WEAK, random={"sequences": 0})
    done = run_grade("audit", path)
    assert done.returncode == 1, done.stderr
    assert f"-        {IGNORES_EDGES['old']}\n+        {IGNORES_EDGES['new']}\n" in done.stdout
    holes = figures(done.stdout)["holes"]

    pasted = re.findall(r"  - function:.*?reason:", done.stdout, re.DOTALL)
    pasted.append("  - function: gone\n    old: a\n    new: b\n    reason:")
    entries = "".join(f"{entry} Only empty graphs this week.\n" for entry in pasted)
    (tmp_path / "equivalent.yaml").write_text(f"version: 1\nmutants:\n{entries}")
    done = run_grade("audit", path, "--jobs", 1)
    assert done.returncode == 0, done.stdout + done.stderr
    assert figures(done.stdout)["equivalent"] == holes
    assert done.stdout.count("reason: Only empty graphs this week.") == len(pasted) - 1
    assert len(pasted) - 1 == holes + done.stdout.count("no test reaches these lines")
    assert done.stdout.count("the reference has no such mutant") == 1


def test_a_bad_assignment_exits_with_2():
    done = run_grade("audit", "multilst")
    assert (done.returncode, done.stdout) == (2, "")
    assert "Did you mean 'multilist'?" in done.stderr


def test_a_reference_that_loses_and_a_starter_that_earns_are_holes(tmp_path, monkeypatch):
    right = reference_text("adjacency_list")
    wrong = edited(right, (IGNORES_EDGES["old"], IGNORES_EDGES["new"]))
    assignment = load(written(tmp_path / "a.yaml", **COUNTS))
    monkeypatch.setattr(type(assignment.contract), "solution", wrong)
    monkeypatch.setattr(run, "starter_texts", lambda _: {"adjacency_list.py": right})
    audit = run.Audit(assignment, jobs=1)
    report = "\n".join(report_lines(audit))
    assert (audit.holes, audit.verdicts) == (2, {})
    assert "HOLE: it loses points in size" in report
    assert "HOLE: it earns 3 points in size" in report


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
@pytest.mark.slow
def test_ctrl_c_leaves_no_process_or_folder(tmp_path):
    with psutil.Popen(
        [sys.executable, "-m", "grader", "audit", "adjacency_matrix"],
        env={**os.environ, "TMPDIR": str(tmp_path)},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=listening,
    ) as parent:
        assert parent.stderr.readline().startswith(b"grading")
        workers = parent.children()
        os.killpg(parent.pid, signal.SIGINT)
        output, errors = parent.communicate()
    assert (parent.returncode, output) == (130, b"")
    assert b"Traceback" not in errors
    assert workers
    assert not any(worker.is_running() for worker in workers)
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
@pytest.mark.parametrize("name", sorted(p.name for p in ROOT.glob("examples/courses/*")))
def test_each_example_course_has_no_hole_and_no_stale_entry(name):
    done = run_grade("audit", ROOT / "examples/courses" / name)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "warning:" not in done.stdout
