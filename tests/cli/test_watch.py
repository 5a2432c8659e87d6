"""`grade --watch`, with the saves of a student's editor."""

import os
import signal
import subprocess
import sys

import psutil
import pytest

from grader.api import grade
from grader.cli import watch
from grader.contract.options import Options
from grader.report.destination import Destinations
from grader.result import Result
from tests.command import edited, hand_in, listening, reference_text, run_grade
from tests.short_plan import shorten

MODULE = "adjacency_list.py"
RIGHT = reference_text("adjacency_list")
DEGREE = ("return v.degree", "return v.degree + 1")
UNDIRECTED = ("        e.directed = False\n", "")
TINY = "version: 1\nrepresentation: multilist\nrubric: {search_node: %d}\nrandom: {sequences: 0}\n"


def save(file, text):
    """As most editors do it."""
    file.with_suffix(".tmp").write_text(text, encoding="utf-8")
    file.with_suffix(".tmp").replace(file)


@pytest.fixture
def start(tmp_path, monkeypatch, capsys):
    """Gives a function that looks at the files, and returns what was printed."""
    shorten(monkeypatch)

    def begin(files, assignment=None):
        reports = Destinations({"json": hand_in(tmp_path, files) / "result.json"})
        session = watch.Session(tmp_path, assignment, Options(), reports)
        return lambda: session.look() or capsys.readouterr().out

    return begin


def test_it_says_what_changed_and_scores_as_a_plain_run(start, tmp_path):
    look = start({MODULE: edited(RIGHT, UNDIRECTED)})
    assert "mended" not in look()
    assert look() == "", "its own report set it off"

    save(tmp_path / MODULE, "class (:\n")
    assert "broke" not in (shown := look()) and "not graded" in shown

    save(tmp_path / MODULE, edited(RIGHT, UNDIRECTED, DEGREE))
    lines = look().splitlines()
    assert "(was " in lines[0]
    assert lines[1].split()[1:3] == ["broke", "degree"]
    assert lines[3].split()[1] == "degree"
    assert Result.from_json((tmp_path / "result.json").read_bytes()) == grade(tmp_path)

    save(tmp_path / MODULE, RIGHT)
    shown = look()
    assert shown.splitlines()[1].split()[1:4] == ["mended", "make_undirected", "degree"]
    assert "every item passes" in shown


def test_it_outlasts_a_missing_file_and_follows_the_assignment(start, tmp_path):
    files = {"multilist.py": reference_text("multilist"), "a.yaml": TINY % 5}
    look = start(files, str(tmp_path / "a.yaml"))
    assert " 5/5" in look()
    save(tmp_path / "a.yaml", "version: [")
    assert "a.yaml:1:" in look().replace("\n  │ ", "")
    assert look() == ""
    save(tmp_path / "a.yaml", TINY % 7)
    assert " 7/7" in look()
    (tmp_path / "multilist.py").unlink()
    assert "multilist.py is missing" in look()


def test_a_half_written_file_is_not_reported_on(start, tmp_path, monkeypatch):
    look, real = start({MODULE: "class (:\n"}), watch.grade_submission

    def while_the_editor_finishes(*arguments, **named):
        save(tmp_path / MODULE, RIGHT)
        return real(*arguments, **named)

    monkeypatch.setattr(watch, "grade_submission", while_the_editor_finishes)
    shown = look()
    assert shown.count("/100") == shown.count("100/100") == 1


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_a_save_is_graded_and_ctrl_c_leaves_nothing_behind(tmp_path):
    right = reference_text("multilist")
    hand_in(tmp_path, {"ada/multilist.py": "", "a.yaml": TINY % 5, "temp/.keep": ""})
    with psutil.Popen(
        [sys.executable, "-m", "grader", "ada", "--watch", "--assignment", "a.yaml"],
        cwd=tmp_path,
        env=os.environ | {"TMPDIR": str(tmp_path / "temp"), "GRAPH_GRADER_CHILDREN": "2"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        preexec_fn=listening,
    ) as process:
        try:
            assert b" 0/5" in process.stdout.readline()
            save(tmp_path / "ada/multilist.py", right)
            assert any(b" 5/5" in line for line in process.stdout)
            save(tmp_path / "ada/multilist.py", f"{right}while True: pass\n")
            while not (children := process.children()):
                assert process.poll() is None
        finally:
            process.send_signal(signal.SIGINT)
        assert b"Traceback" not in process.stdout.read()
    assert process.returncode == 130
    assert not any(child.is_running() for child in children)
    assert os.listdir(tmp_path / "temp") == [".keep"]


def test_it_refuses_what_needs_an_end(tmp_path):
    done = run_grade(tmp_path, "--watch", "--fail-under", 5)
    assert (done.returncode, "--fail-under" in done.stderr) == (2, True)
