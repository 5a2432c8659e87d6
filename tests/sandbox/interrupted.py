"""A program that interrupts a piece of work at each of its lines, and prints what is left behind.

Arguments: the name of the work, and an empty folder.
"""

import atexit
import os
import signal
import sys
import tempfile
from contextlib import suppress

import psutil

from grader.assignment import load
from grader.languages.building import Builder, waiting
from grader.sandbox.runner import Runner
from grader.system.python import start_worker

ASSIGNMENT = load("multilist")
SETTINGS = {"subject": ASSIGNMENT.contract.dialect("python").subject, "memory_mb": 64}
SETTINGS |= {"files": {}, "site": [], "extra": None}
WORK = {
    "child": lambda: Runner(SETTINGS, ASSIGNMENT),
    "worker": lambda: start_worker(None),
    "compiler": lambda: waiting(Builder("grader.languages.java.builder", "", "", []), [], ()),
}
WATCHED = ("lifetime.py", "process.py", "sandbox.py", "runner.py", "building.py")


def run(work, on_line):
    def trace(frame, event, _):
        if os.path.basename(frame.f_code.co_filename) in WATCHED:
            on_line((frame.f_code.co_filename, frame.f_lineno, event))
            return trace
        return None

    sys.settrace(trace)
    try:
        with work():
            pass
    finally:
        sys.settrace(None)


def interrupt_at(place, work, folder):
    def on_line(here):
        if here == place and not sent:
            sent.append(here)
            signal.raise_signal(signal.SIGINT)

    sent = []
    tempfile.tempdir = tempfile.mkdtemp(dir=folder)
    with suppress(KeyboardInterrupt):
        run(work, on_line)
        if sent:
            print("lost", place, flush=True)
    atexit._run_exitfuncs()
    if left := psutil.Process().children() + os.listdir(tempfile.tempdir):
        print("left", place, left, flush=True)


def main(name, folder):
    signal.signal(signal.SIGINT, signal.default_int_handler)
    tempfile.tempdir, seen = folder, []
    run(WORK[name], seen.append)
    places = [place for place in dict.fromkeys(seen) if place[-1] == "line"]
    for place in places:
        if not os.fork():
            interrupt_at(place, WORK[name], folder)
            os._exit(0)
        assert os.wait()[1] == 0
    print(len(places))


if __name__ == "__main__":
    main(*sys.argv[1:])
