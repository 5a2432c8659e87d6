"""An interrupt ends the program and all that it made, wherever it falls."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from grader.assignment import load
from grader.contract.calls import Call
from grader.kinds.multilist.reader import MultilistReader

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs signals and fork")

IN_A_FINALIZER = """
import signal, time, weakref
from grader.system.lifetime import stoppable

signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    with stoppable():
        weakref.finalize(set(), signal.raise_signal, signal.SIGINT)
        for _ in range(2000):
            time.sleep(0.01)
except KeyboardInterrupt:
    signal.raise_signal(signal.SIGINT)
    print("stopped once")
"""


TWICE = """
import signal
from grader.system.lifetime import stoppable

try:
    with stoppable():
        try:
            signal.raise_signal(signal.SIGTERM)
        finally:
            signal.raise_signal(signal.SIGTERM)
            print("unwound")
            raise RuntimeError("release unlocked lock")
except KeyboardInterrupt:
    print("stopped")
"""


def python(*arguments):
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


@pytest.mark.parametrize("work", ["child", "worker", "compiler"])
@pytest.mark.sampled(3)
def test_an_interrupt_at_any_line_leaves_no_process_or_folder(work, tmp_path):
    *problems, lines = python(Path(__file__).with_name("interrupted.py"), work, tmp_path)
    assert problems == []
    assert int(lines) > 20


def test_an_interrupt_inside_a_finalizer_still_stops_the_program():
    assert python("-c", IN_A_FINALIZER) == ["stopped once"]


def test_neither_a_second_interrupt_nor_an_error_spoils_the_unwinding():
    assert python("-c", TWICE) == ["unwound", "stopped"]


def test_an_interrupt_inside_the_reference_is_not_taken_for_its_fault(monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(MultilistReader, "state", interrupted)
    assignment = load("multilist")
    oracle = assignment.contract.oracle(assignment, blind=False)
    with pytest.raises(KeyboardInterrupt):
        oracle.case([], [Call("create_graph", (1,), 0)])
