import contextlib
import io
import json
import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile
import zlib
from importlib import metadata
from types import SimpleNamespace

import pytest
import yaml

from grader.assignment import load
from grader.cli.export import command
from grader.course.platforms import launch
from grader.course.platforms.export import PLACEHOLDER, WORKFLOW, github_origin
from grader.errors import UsageError
from grader.plan import plan_files
from tests.command import ROOT, hand_in, run_grade
from tests.platforms.hosts import ACTION
from tests.platforms.submissions import RIGHT


def export(platform, assignment, out, **options):
    """Gives the warnings."""
    with contextlib.redirect_stderr(io.StringIO()) as warnings:
        command(platform, str(assignment), out, **options)
    return warnings.getvalue()


def grading_step(template):
    (job,) = yaml.safe_load((template / WORKFLOW).read_text())["jobs"].values()
    return next(step for step in job["steps"] if step.get("id") == "grade")


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def check(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("reporter", [["--reporter"], []])
@pytest.mark.sampled(2)
def test_the_action_and_the_workflow_pass_their_schemas_and_actionlint(tmp_path, reporter):
    options = ["--action", "uni/graph-grader@v1", *reporter]
    done = run_grade("export", "github", "multilist", tmp_path, *options)
    assert (done.returncode, done.stderr) == (0, "")
    step = grading_step(tmp_path)
    assert (step["uses"], step["with"]["assignment"]) == ("uni/graph-grader@v1", "multilist")
    assert step["with"].keys() == {"assignment", "plans"}
    schema = [sys.executable, "-m", "check_jsonschema", "--builtin-schema"]
    check(*schema, "vendor.github-actions", ROOT / "action.yml")
    check(*schema, "vendor.github-workflows", tmp_path / WORKFLOW)

    # As a local action, its inputs and outputs are checked against the workflow too.
    text = (tmp_path / WORKFLOW).read_text().replace(step["uses"], "./action")
    hand_in(tmp_path, {WORKFLOW: text, ".git/HEAD": ""})
    hand_in(tmp_path, {"action/action.yml": (ROOT / "action.yml").read_bytes()})
    check(shutil.which("actionlint", path=sysconfig.get_path("scripts")), tmp_path / WORKFLOW)


def test_the_reporter_runs_only_if_it_is_asked_for(tmp_path):
    export("github", "multilist", tmp_path / "plain")
    assert "reporter" not in (tmp_path / "plain" / WORKFLOW).read_text()
    assert "fail-under" not in grading_step(tmp_path / "plain")["with"]
    export("github", "multilist", tmp_path / "asked", reporter=True)
    (job,) = yaml.safe_load((tmp_path / "asked" / WORKFLOW).read_text())["jobs"].values()
    step = job["steps"][-1]
    assert step["uses"] == "classroom-resources/autograding-grading-reporter@v1"
    variable = f"{step['with']['runners'].upper()}_RESULTS"
    assert step["env"] == {variable: "${{ steps.grade.outputs.result }}"}
    with pytest.raises(UsageError, match="--reporter is for the github export"):
        export("gradescope", "multilist", tmp_path, reporter=True)


def test_no_expression_is_pasted_into_the_actions_shell():
    assert all("${{" not in step["run"] for step in ACTION["runs"]["steps"])


def test_a_template_holds_no_secret_and_says_what_is_left_to_do(tmp_path, course):
    out = tmp_path / "out"
    warnings = export("github", course, out, language="c")
    assert (out / "multilist.c").is_file()
    assert not any(b"424242" in data for data in contents(out).values())
    plans = [zlib.decompress(plan.read_bytes()[4:]) for plan in out.rglob("*.plan")]
    assert plans and not any(b"424242" in plan for plan in plans)
    assert not list(out.rglob("reference"))
    step = grading_step(out)
    assert load(out / step["with"]["assignment"]).name == "week-11"
    assert step["uses"] == PLACEHOLDER
    assert "cannot run yet" in warnings
    assert "without your 1 hidden trace" in warnings


@pytest.mark.parametrize(
    ("url", "expected"),
    [
        ("https://github.com/uni/graph-grader", "uni/graph-grader@abc"),
        ("ssh://git@github.com/uni/graph-grader.git", "uni/graph-grader@abc"),
        ("https://example.org/github.com/uni/graph-grader", None),
        ("file:///home/uni/graph-grader", None),
    ],
)
def test_the_action_is_by_default_the_commit_that_was_installed(monkeypatch, url, expected):
    origin = json.dumps({"url": url, "vcs_info": {"vcs": "git", "commit_id": "abc"}})
    distribution = SimpleNamespace(read_text={"direct_url.json": origin}.get)
    monkeypatch.setattr(metadata, "distribution", lambda name: distribution)
    assert github_origin() == expected


def test_a_bundle_carries_the_grader_and_the_whole_assignment(tmp_path, course):
    out = tmp_path / "out"
    assert "1 hidden trace" in export("classroom50", course, out)
    assert load(out / "assignment.yaml").digest() == load(course).digest()
    assert (out / "grader/assignments/multilist/assignment.yaml").is_file()
    assert (out / "reference/multilist.py").is_file()
    assert not list(out.rglob("*.pyc"))
    requirements = (out / "requirements.txt").read_text()
    assert "hypothesis==" in requirements
    assert "playwright" not in requirements


def test_a_bundle_grades_without_making_a_plan(tmp_path, course):
    out, cache = tmp_path / "out", tmp_path / "cache"
    export("classroom50", course, out)
    work = hand_in(tmp_path / "ada", {"multilist.py": RIGHT})
    variables = {"GRAPH_GRADER_CACHE": str(cache), "PYTHONPATH": str(out)}
    done = run_grade(work, "--assignment", out / "assignment.yaml", cwd=work, env=variables)
    assert (done.returncode, cache.exists()) == (0, False)


def test_the_action_takes_a_templates_plans_unless_they_were_changed(tmp_path, course, monkeypatch):
    out, cache = tmp_path / "out", tmp_path / "cache"
    export("github", course, out)
    inputs = grading_step(out)["with"]
    needed = sorted(plan_files(load(out / inputs["assignment"])))
    (out / launch.PLANS_FOLDER / needed[0]).write_bytes(b"a plan with no tests")
    monkeypatch.setenv("GRAPH_GRADER_CACHE", str(cache))
    launch.adopt_plans(tmp_path, out / launch.PLANS_FOLDER, inputs["plans"].split())
    assert os.listdir(cache) == needed[1:]


@pytest.mark.slow
def test_allowed_imports_are_installed_under_their_packages_names(tmp_path):
    hand_in(tmp_path, {"a.yaml": "version: 1\nextends: adjacency_matrix\nimports: [numpy, yaml]\n"})
    export("github", tmp_path / "a.yaml", tmp_path / "template")
    assert grading_step(tmp_path / "template")["with"]["packages"] == "PyYAML numpy"
    export("gradescope", tmp_path / "a.yaml", tmp_path)
    with zipfile.ZipFile(tmp_path / "autograder.zip") as archive:
        assert b"numpy" in archive.read("requirements.txt").split()
        assert archive.getinfo("run_autograder").external_attr >> 16 & os.X_OK


def test_an_import_that_no_package_provides_is_refused(tmp_path):
    hand_in(tmp_path, {"a.yaml": "version: 1\nextends: multilist\nimports: [no_such_thing]\n"})
    with pytest.raises(UsageError, match="no_such_thing"):
        export("gradescope", tmp_path / "a.yaml", tmp_path / "out.zip")


@pytest.mark.parametrize(
    ("platform", "out", "taken"),
    [
        ("github", "", WORKFLOW),
        ("classroom50", "", "autograder.py"),
        ("gradescope", "a.zip", "a.zip"),
    ],
)
@pytest.mark.sampled(3)
def test_nothing_is_overwritten(tmp_path, platform, out, taken):
    before = contents(hand_in(tmp_path, {taken: "mine"}))
    with pytest.raises(UsageError, match=taken):
        export(platform, "multilist", tmp_path / out)
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("platform", "options", "cause"),
    [
        ("gradscope", {}, "Did you mean 'gradescope'"),
        ("github", {"action": "uni/grader"}, "OWNER/REPO@REF"),
        ("gradescope", {"action": "uni/grader@v1"}, "carries the grader"),
        ("gradescope", {"language": "c"}, "Only the multilist"),
    ],
)
def test_a_wrong_call_names_its_cause(tmp_path, platform, options, cause):
    with pytest.raises(UsageError, match=cause):
        export(platform, "adjacency_list", tmp_path / "out", **options)
    assert not (tmp_path / "out").exists()
