"""Small classes, and reading what a batch made of them."""

import contextlib
import csv
import io
import json

from grader.cli.batch import command
from tests.command import ROOT, reference_text, run_grade

RIGHT = reference_text("multilist")
KEEPS_ARCS = (ROOT / "examples/notes_multilist/multilist.py").read_text(encoding="utf-8")
QUICK = {"assignment": "multilist", "only": ["delete_node"]}


def batch(path, out, *arguments, status=0, **how):
    done = run_grade("batch", path, "--out", out, *arguments, **how)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


def in_process(path, out, **options):
    """What the command prints. It spares the start of a Python, and the workers are as real."""
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        command(path, out, jobs=1, **options)
    return printed.getvalue()


def grades(out):
    with (out / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
        return {row["student"]: row for row in csv.DictReader(file)}


def full_marks(out):
    return {name: row["score"] == row["max_score"] != "" for name, row in grades(out).items()}


def result(out, folder):
    return json.loads((out / folder / "result.json").read_bytes())
