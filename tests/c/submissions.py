"""The right C solutions, small edits of them, and running a counterexample's script."""

import shutil
import subprocess
import sys

import msgspec
import pytest

from grader.api import grade
from tests.command import ROOT, edited, hand_in

SOLUTIONS = ROOT / "tests" / "solutions" / "c"
needs_compiler = pytest.mark.skipif(
    sys.platform != "linux" or not shutil.which("cc"), reason="C is graded on Linux, with cc"
)


def graded(path, assignment=None):
    """As `tests.command.graded`, without starting the command."""
    return msgspec.json.decode(msgspec.json.encode(grade(path, assignment).assignments[0]))


def solution(name="starter_names"):
    folder = SOLUTIONS / name
    return {p.relative_to(folder).as_posix(): p.read_text() for p in folder.rglob("*.[ch]")}


def changed(*edits, name="starter_names", file="multilist.c"):
    files = solution(name)
    return files | {file: edited(files[file], *edits)}


def item(result, name):
    return next(entry for entry in result["items"] if entry["name"] == name)


def shown(result):
    """The failures that come with a counterexample, by item."""
    failures = {entry["name"]: entry.get("failure") for entry in result["items"]}
    return {name: failure for name, failure in failures.items() if failure and failure["steps"]}


def line_of(files, failure):
    return files[failure["file"]].splitlines()[failure["line"] - 1].strip()


def run_script(folder, files, script):
    """Run the command in its first comment, in a folder with these files."""
    hand_in(folder, files | {"counterexample.c": script})
    command = script.splitlines()[3].removeprefix("//")
    return subprocess.run(
        command, shell=True, cwd=folder, capture_output=True, text=True, timeout=60
    )


def assert_script_tells(folder, script, faulty, mended):
    failing = run_script(folder / "faulty", faulty, script)
    assert failing.returncode and "failed: " in failing.stderr, failing.stderr
    passing = run_script(folder / "mended", mended, script)
    assert (passing.returncode, passing.stdout[-7:]) == (0, "passed\n"), passing.stderr


def extended(folder, settings):
    """The file of an assignment: the multilist with these lines added."""
    text = f"version: 1\nname: own\nextends: multilist\n{settings}\n"
    return hand_in(folder, {"own.yaml": text}) / "own.yaml"
