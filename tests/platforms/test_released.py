"""The starters and exports of the first release run against today's grader."""

import json
import re
import shutil
import subprocess
import sys
from functools import partial

import pytest
import yaml

from grader.api import grade
from grader.course.platforms import export
from tests.command import ROOT, hand_in
from tests.platforms.hosts import ACTION, Runner, clean_environment, in_bash, reported
from tests.platforms.submissions import RIGHT

needs_tools = pytest.mark.skipif(
    not all(map(shutil.which, ("bash", "cc", "make"))), reason="needs bash, make and a C compiler"
)


def released(name):
    folder = ROOT / "tests" / "released" / name
    return {
        path.relative_to(folder).as_posix().removesuffix(".txt"): path.read_bytes()
        for path in folder.rglob("*.txt")
    }


def old_bundle(folder):
    """An old bundle carries its own grader. Here today's takes its place."""
    requirements = {"requirements.txt": "\n".join(export.requirements())}
    return hand_in(folder, released("bundle") | requirements | export.package_files())


def output_of(*command, status=0, **how):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", **how)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout


def test_the_starter_earns_nothing_until_it_is_filled_in(tmp_path):
    (result,) = grade(hand_in(tmp_path, released("starter"))).assignments
    assert (result.score, result.error) == (0, None)
    hand_in(tmp_path, {"multilist.py": RIGHT})
    said = output_of(sys.executable, "-m", "pytest", "-q", cwd=tmp_path)
    assert f"{len(result.items)} passed" in said


@needs_tools
def test_the_makefile_of_the_c_starter_grades(tmp_path):
    hand_in(tmp_path, released("c_starter"))
    assert " 0/100" in output_of("make", "grade", f"GRADE={sys.executable} -m grader", cwd=tmp_path)


@needs_tools
def test_the_github_template_tests_and_grades(tmp_path, sharing_python):
    files = released("github") | {"multilist.py": RIGHT}
    files[".github/assignment.yaml"] = files["tests/assignment.yaml"]
    workflow = files.pop("workflow.yml").decode()
    assert set(re.findall(r"steps\.grade\.outputs\.([\w-]+)", workflow)) <= ACTION["outputs"].keys()
    (job,) = yaml.safe_load(workflow)["jobs"].values()
    (step,) = (step for step in job["steps"] if step.get("id") == "grade")
    runner = Runner(tmp_path)

    done = runner.run(files, step["with"], partial(in_bash, python3=sharing_python))

    assert (done.status, done.outputs["score"]) == (0, "100"), done.log
    result, recorded, displayed = reported(done.outputs["result"])
    assert (result["status"], recorded, displayed) == ("pass", 100, 100)
    assert "10 passed" in output_of(sys.executable, "-m", "pytest", "-q", cwd=runner.workspace)


@needs_tools
def test_the_classroom50_script_grades(tmp_path, sharing_python):
    script = old_bundle(tmp_path / "bundle") / "autograder.py"
    checkout = hand_in(tmp_path / "checkout", {"multilist.py": RIGHT})
    output_of(sharing_python, script, cwd=checkout, env=clean_environment(sharing_python))
    result = json.loads((checkout / "result.json").read_bytes())
    assert (result["score"], result["max-score"]) == (107, 107)


@needs_tools
def test_the_gradescope_scripts_grade(tmp_path, sharing_python):
    old_bundle(tmp_path / "source")
    hand_in(tmp_path, {"submission/multilist.py": RIGHT})
    for script in ("setup.sh", "run_autograder"):
        output_of("bash", f"source/{script}", cwd=tmp_path, env=clean_environment(sharing_python))
    results = json.loads((tmp_path / "results" / "results.json").read_bytes())
    assert (results["score"], results["extra_data"]) == (107, {"graded": True})
