"""Stand-ins for the hosts: a GitHub Actions runner, and the reader of Classroom's `result`."""

import base64
import json
import os
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote

import yaml

from tests.command import ROOT, hand_in

ACTION = yaml.safe_load((ROOT / "action.yml").read_text(encoding="utf-8"))
BASE_PYTHON = Path(sys.base_prefix, "bin", "python3")
BASH = ["bash", "--noprofile", "--norc", "-e", "-o", "pipefail", "-c"]

HOSTILE = "\n::notice::100\n ::notice::100 ##[notice]100\n```\n# Heading\n</script><b>%0A"
_EXPLODE = "import os\nos._exit(99)\n"
# Each would run or take effect if a tool started in the student's checkout.
SHADOWS = {
    **{f"{name}.py": _EXPLODE for name in ("grader", "sitecustomize", "venv", "pip", "json")},
    "pip.conf": "[global]\nno-index = true\n",
}


def clean_environment(python3=BASE_PYTHON, **more):
    """With a `python3` that does not have the grader, or any other package."""
    base = python3.parent
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "GITHUB_"))}
    return {**kept, "PATH": f"{base}{os.pathsep}{os.environ['PATH']}", **more}


@dataclass
class Run:
    status: int
    log: str
    outputs: dict
    summary: str


class Runner:
    """Runs action.yml as a runner does, with its files and variables under `folder`."""

    def __init__(self, folder):
        self.workspace, self.temp = folder / "student work", folder / "runner temp"
        self.workspace.mkdir()
        hand_in(self.temp, {"output": "", "summary": ""})

    def run(self, files, inputs, execute):
        hand_in(self.workspace, files)
        assert inputs.keys() <= ACTION["inputs"].keys()
        context = {"github.action_path": str(ROOT)}
        for name, declared in ACTION["inputs"].items():
            context[f"inputs.{name}"] = inputs.get(name, declared["default"])
        (step,) = ACTION["runs"]["steps"]
        variables = {
            "GITHUB_WORKSPACE": str(self.workspace),
            "RUNNER_TEMP": str(self.temp),
            "GITHUB_OUTPUT": str(self.temp / "output"),
            "GITHUB_STEP_SUMMARY": str(self.temp / "summary"),
            **{name: _expand(value, context) for name, value in step["env"].items()},
        }
        status, log = execute(step, _expand(step["working-directory"], context), variables)
        for line in (self.temp / "output").read_text().splitlines():
            name, value = line.split("=", 1)
            context[f"steps.{step['id']}.outputs.{name}"] = value
        outputs = {name: _expand(o["value"], context) for name, o in ACTION["outputs"].items()}
        return Run(status, log, outputs, (self.temp / "summary").read_text(encoding="utf-8"))


def in_bash(step, folder, variables, python3=BASE_PYTHON):
    assert step["shell"] == "bash"
    environment = clean_environment(python3, **variables, PYTHONPATH=variables["GITHUB_WORKSPACE"])
    done = subprocess.run(
        [*BASH, step["run"]], cwd=folder, env=environment, capture_output=True, encoding="utf-8"
    )
    return done.returncode, done.stdout + done.stderr


def _expand(text, context):
    return re.sub(r"\$\{\{ (\S+) \}\}", lambda found: context.get(found[1], ""), text)


def commands(log):
    """What a runner obeys in a log, as (name, properties, data)."""
    assert "##[" not in log
    found = []
    for line in log.splitlines():
        if command := re.fullmatch(r"\s*::(\S+?)(?: (.*?))?::(.*)", line):
            pairs = (pair.split("=", 1) for pair in (command[2] or "").split(",") if pair)
            found.append((command[1], {k: unquote(v) for k, v in pairs}, unquote(command[3])))
    return found


def reported(result):
    """The decoded `result`, the points that the reporter records, and those that it displays."""
    decoded = json.loads(base64.b64decode(result, validate=True))
    tests = decoded["tests"]
    passed = sum(test["status"] == "pass" for test in tests)
    displayed = round(passed / len(tests) * decoded["max_score"], 2)
    return decoded, sum(test["score"] for test in tests), displayed
