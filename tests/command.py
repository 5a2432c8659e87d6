"""Running the real `grade` command from a test."""

import json
import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from grader.kinds.registry import built_in

KINDS = list(built_in().values())
ACROSS = {item for kind in KINDS for item in kind.across}
ROOT = Path(__file__).parent.parent
NAMES = ("multilist", "adjacency_list", "adjacency_matrix")


def run_grade(*arguments, cwd=None, env=None):
    return subprocess.run(
        [sys.executable, "-m", "grader", *map(str, arguments)],
        cwd=cwd,
        env={**os.environ, "PYTHONIOENCODING": "utf-8", **(env or {})},
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        stdin=subprocess.DEVNULL,
    )


def listening():
    """Under nohup or in a shell's background, the tests inherit these signals as ignored."""
    for stop in (signal.SIGINT, signal.SIGHUP):
        signal.signal(stop, signal.SIG_DFL)


def graded(path, *arguments, **how):
    """The JSON of the first assignment, from a run that must exit with 0."""
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "result.json")
        done = run_grade(path, "--json", report, *arguments, **how)
        assert done.returncode == 0, done.stderr
        return json.loads(report.read_bytes())["assignments"][0]


def lost(assignment):
    """The status of each item that did not pass."""
    return {i["name"]: i["status"] for i in assignment["items"] if i["status"] != "passed"}


def reference_text(name):
    return (ROOT / "reference" / f"{name}.py").read_text(encoding="utf-8")


def edited(text, *edits):
    """Apply each (old, new) pair. The old text must stand exactly once."""
    for old, new in edits:
        assert text.count(old) == 1, f"{old!r} stands {text.count(old)} times"
        text = text.replace(old, new)
    return text


def hand_in(folder, files):
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return folder
