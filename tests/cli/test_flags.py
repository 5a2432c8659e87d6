"""Calls that end before any grading."""

from importlib.metadata import version
from pathlib import Path

import pytest

from grader.api import UsageError, grade
from grader.cli import SUBCOMMANDS
from grader.cli.grade import command
from grader.contract.options import protections
from grader.contract.specification import PROTECTIONS
from tests.command import hand_in, run_grade


def test_help_names_every_subcommand():
    text = run_grade("--help").stdout
    assert [name for name in SUBCOMMANDS if f"grade {name}" not in text] == []


def test_version_needs_no_path():
    done = run_grade("--version")
    assert (done.returncode, done.stdout) == (0, f"graph-grader {version('graph-grader')}\n")


def test_require_all_means_every_protection():
    assert protections(["files", "all"]) == PROTECTIONS
    assert protections(["network", "files", "files"]) == ("files", "network")
    with pytest.raises(UsageError, match="Did you mean 'network'"):
        grade(".", require=["netwrok"])


@pytest.mark.parametrize(
    ("path", "reports", "cause"),
    [
        (".", {"junit": "."}, "it is a folder"),
        (".", {"html": "notes/deep/report.html"}, "notes is not a folder"),
        (".", {"json": "x" * 300}, "cannot be written"),
        (".", {"json": "multilist.py"}, "a report never replaces"),
        (".", {"json": "Graph.PY.txt"}, "a report never replaces"),
        (".", {"json": "work.tar.gz"}, "a report never replaces"),
        (".", {"html": "work.7z"}, "a report never replaces"),
        ("notes", {"json": "./notes"}, "the submission itself"),
        (".", {"json": "out", "junit": "./out"}, "--json and --junit both name out"),
    ],
)
def test_a_report_that_cannot_be_written_is_refused(tmp_path, monkeypatch, path, reports, cause):
    files = {"multilist.py": "first = None\n", "notes": "mine\n"}
    monkeypatch.chdir(hand_in(tmp_path, files))
    with pytest.raises(UsageError, match=cause):
        command(Path(path), **{kind: Path(file) for kind, file in reports.items()})
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == files


def test_a_wrong_call_exits_with_2_and_names_its_cause():
    done = run_grade(".", "--require", "netwrok")
    assert (done.returncode, done.stdout) == (2, "")
    assert "Did you mean 'network'?" in done.stderr
