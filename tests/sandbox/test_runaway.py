"""Runaway code costs only the items that it touches."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest

from grader.api import grade
from grader.sandbox.runner import Runner
from tests.command import ROOT, edited, graded, hand_in, listening, lost, reference_text

MULTILIST = reference_text("multilist")
FIRST_LINE = "    doomed = search_node(g, x)\n"
QUICK = "version: 1\nname: quick\nextends: multilist\nlimits: {seconds: 0.3, memory_mb: 64}\n"
ONLY_DELETE = {"delete_node": "failed"} | dict.fromkeys(
    ("representation", "sequences", "memory"), "partial"
)
PLAIN = {"GRAPH_GRADER_PLAIN": "1"}
SWALLOWING = "while True:\n    try:\n        while True: pass\n    except BaseException: pass"
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals")


def with_delete_node(folder, code):
    lines = "".join(f"    {line}\n" for line in code.splitlines())
    text = edited(MULTILIST, (FIRST_LINE, lines + FIRST_LINE))
    hand_in(folder, {"ada/multilist.py": text, "quick.yaml": QUICK})
    return folder / "ada", "--assignment", folder / "quick.yaml"


RUNAWAYS = {
    "loop": ("while True: pass", "does not finish in time"),
    "loop in a built-in": ("import itertools; sum(itertools.repeat(0))", "does not finish in time"),
    "loop under except": (SWALLOWING, "does not finish in time"),
    "sleep": ("import time; time.sleep(999)", "does not finish in time"),
    "output": ("while True: print('x' * 9999)", "does not finish in time"),
    "recursion": ("delete_node(g, x)", "recurses without end"),
    "memory": ("hog = [b'x' * 2**26 for _ in range(12)]; import time; time.sleep(9)", "64 MB"),
    "exit": ("raise SystemExit(0)", "ended the program"),
    "os._exit": ("import os; os._exit(0)", "ended the program"),
    "segfault": ("import ctypes; ctypes.string_at(0)", "crashed"),
    "thread": (
        "import threading, time; threading.Thread(target=time.sleep, args=[999]).start()",
        "left a thread running",
    ),
}


@pytest.mark.parametrize(("code", "message"), RUNAWAYS.values(), ids=RUNAWAYS)
@pytest.mark.sampled(6)
def test_runaway_code_fails_its_own_item(code, message, tmp_path):
    result = graded(*with_delete_node(tmp_path, code))
    assert lost(result) == ONLY_DELETE
    failure = next(item for item in result["items"] if item["name"] == "delete_node")["failure"]
    assert message in failure["message"]
    start = MULTILIST[: MULTILIST.index("def delete_node")].count("\n") + 1
    assert failure["file"] == "multilist.py"
    # A thread is noticed only after the call, so no line is to blame.
    assert failure["line"] in ([0] if "thread" in message else range(start, start + 7))


@pytest.mark.parametrize("kind", ["memory", "loop", "os._exit"])
@pytest.mark.slow
def test_the_portable_path_stops_it_too(kind, tmp_path):
    result = graded(*with_delete_node(tmp_path, RUNAWAYS[kind][0]), env=PLAIN)
    assert (lost(result), result["protections"]) == (ONLY_DELETE, [])


@pytest.mark.parametrize("example", ["notes_multilist", "notes_list", "notes_matrix"])
@pytest.mark.slow
def test_the_portable_path_gives_the_same_grades(example):
    folder = ROOT / "examples" / example
    assert graded(folder, env=PLAIN) == graded(folder) | {"protections": []}


@posix
@pytest.mark.parametrize("env", [{}, PLAIN], ids=["confined", "portable"])
@pytest.mark.sampled(2)
def test_no_process_that_it_starts_outlives_the_grading(env, tmp_path):
    mark = f"#{tmp_path}"
    start = f"subprocess.Popen([sys.executable, '-c', 'import time; time.sleep(99) {mark}'])"
    once = f"if not os.path.exists('once'): open('once', 'w'); {start}"
    code = f"import os, subprocess, sys\n{once}\nraise KeyError"
    result = graded(*with_delete_node(tmp_path, code), env=env)
    assert lost(result) == ONLY_DELETE
    commands = (" ".join(p.info["cmdline"] or ()) for p in psutil.process_iter(["cmdline"]))
    assert [command for command in commands if mark in command] == []


def start_grading(arguments, **env):
    command = [sys.executable, "-m", "grader", *map(str, arguments)]
    return psutil.Popen(command, env=os.environ | env, stdout=subprocess.PIPE, preexec_fn=listening)


def child_of(grader):
    while grader.poll() is None:
        for child in grader.children():
            with suppress(psutil.Error):
                if "grader.sandbox.child" in " ".join(child.cmdline()):
                    return child
        time.sleep(0.01)
    pytest.fail("the grader ended without a child")


@posix
@pytest.mark.parametrize("stop", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_an_interrupt_leaves_no_process_folder_or_report(stop, tmp_path):
    temporary = tmp_path / "temporary"
    temporary.mkdir()
    arguments = [*with_delete_node(tmp_path, SWALLOWING), "--json", tmp_path / "result.json"]
    with start_grading(arguments, TMPDIR=str(temporary)) as grader:
        child = child_of(grader)
        grader.send_signal(getattr(signal, stop))
        assert grader.wait() == 130
    assert not child.is_running()
    assert list(temporary.iterdir()) == []
    assert not (tmp_path / "result.json").exists()


@posix
@pytest.mark.slow
def test_a_frozen_machine_does_not_time_right_code_out(tmp_path):
    arguments = [*with_delete_node(tmp_path, "pass"), "--fail-under", 100]
    with start_grading(arguments) as grader:
        child = child_of(grader)
        for _ in range(3):
            time.sleep(0.05)
            for process in (grader, child):
                with suppress(psutil.NoSuchProcess):
                    process.suspend()
            time.sleep(0.5)
            for process in (child, grader):
                with suppress(psutil.NoSuchProcess):
                    process.resume()
        assert grader.wait() == 0


@pytest.mark.slow
def test_one_stall_that_does_not_repeat_costs_nothing(tmp_path):
    once = "import os, time\nif not os.path.exists('once'): open('once', 'w'); time.sleep(9)"
    assert lost(graded(*with_delete_node(tmp_path, once))) == {}


@pytest.mark.slow
def test_memory_that_fills_by_degrees_is_not_filled_again_for_each_shorter_program(
    monkeypatch, tmp_path
):
    rubric = "representation: adjacency_list\nrubric: {insert_vertex: 1}\n"
    old = "        v = Vertex(element)\n"
    hoarding = f"{old}        self.hoard = [vars(self).get('hoard'), bytes(300_000)]\n"
    hand_in(
        tmp_path,
        {
            "ada/adjacency_list.py": edited(reference_text("adjacency_list"), (old, hoarding)),
            "small.yaml": f"version: 1\nname: small\n{rubric}limits: {{memory_mb: 64}}\n",
        },
    )
    deaths, accident = [], Runner.accident
    monkeypatch.setattr(Runner, "accident", lambda *given: deaths.append(1) or accident(*given))
    (result,) = grade(tmp_path / "ada", tmp_path / "small.yaml").assignments
    assert "64 MB" in result.items[0].failure.message
    assert len(deaths) <= 4
