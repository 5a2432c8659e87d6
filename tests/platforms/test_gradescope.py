import json
import shutil
import subprocess
import zipfile

import pytest

from grader.cli.export import command as export
from tests.command import hand_in
from tests.platforms.hosts import SHADOWS, clean_environment
from tests.platforms.submissions import FAULTY, RIGHT, RIGHT_IN_C

# Without these, setup.sh would call the system's package manager.
pytestmark = pytest.mark.skipif(
    not (shutil.which("bash") and shutil.which("cc")), reason="needs bash and a C compiler"
)


@pytest.fixture
def autograder(tmp_path, course):
    """The folder /autograder, as it is before setup.sh runs."""
    export("gradescope", str(course), tmp_path / "upload.zip")
    root = tmp_path / "autograder"
    with zipfile.ZipFile(tmp_path / "upload.zip") as archive:
        archive.extractall(root / "source")
    shutil.copy(root / "source" / "run_autograder", root)
    (root / "run_autograder").chmod(0o755)
    return root


def call(root, *command, **variables):
    environment = clean_environment(**variables)
    return subprocess.run(command, cwd=root, env=environment, capture_output=True, text=True)


def submit(root, files):
    shutil.rmtree(root / "submission", ignore_errors=True)
    hand_in(root / "submission", files)
    done = call(root, root / "run_autograder")
    assert done.returncode == 0, done.stderr
    results = json.loads((root / "results" / "results.json").read_bytes())
    assert results["score"] == sum(test["score"] for test in results["tests"])
    assert {part["output_format"] for part in [results, *results["tests"]]} == {"text"}
    return results


@pytest.mark.slow
def test_the_zip_sets_up_and_grades_from_its_own_entry_points(autograder, python3):
    done = call(autograder, "bash", "source/setup.sh", python3=python3)
    assert done.returncode == 0, done.stderr

    results = submit(autograder, RIGHT_IN_C)
    assert (results["score"], results["extra_data"]) == (107, {"graded": True}), results["output"]

    results = submit(autograder, {**SHADOWS, "multilist.py": FAULTY})
    (test,) = (test for test in results["tests"] if test["name"] == "delete_node")
    assert (test["status"], test["score"]) == ("failed", 0)
    assert "multilist.py:" in test["output"]
    assert "424242" not in json.dumps(results)


def test_setup_installs_a_compiler_where_there_is_none(autograder, tmp_path):
    # This apt-get only records its call, and ends the script once it is asked to install.
    scripts = {"cc": "exit 1", "apt-get": 'echo "$@"; [ "$1" = update ]'}
    tools = hand_in(tmp_path / "bin", {n: f"#!/bin/sh\n{s}\n" for n, s in scripts.items()})
    for tool in tools.iterdir():
        tool.chmod(0o755)
    done = call(
        autograder, "bash", "source/setup.sh", PATH=f"{tools}:{clean_environment()['PATH']}"
    )
    assert {"install", "gcc", "libc6-dev", "python3-venv"} <= set(done.stdout.split())
    assert done.returncode != 0


def test_without_a_working_install_the_result_says_that_it_is_no_grade(autograder):
    hand_in(autograder, {"results/results.json": '{"score": 107}'})
    results = submit(autograder, {"multilist.py": RIGHT})
    assert results["extra_data"] == {"graded": False}
    assert results["output"].startswith("No grade was given")
