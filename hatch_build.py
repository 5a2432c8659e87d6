"""Puts the built-in assignments' plans into the wheel, so that no first run has to make them."""

import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_NEEDED = ("hypothesis", "msgspec", "pyyaml")
_WRITE_PLANS = """
import pathlib, sys
from grader.assignment import load
from grader.plan import plan_files
for name, data in plan_files(load(sys.argv[1])).items():
    pathlib.Path(sys.argv[2], name).write_bytes(data)
"""


class Plans(BuildHookInterface):
    def dependencies(self):
        """In the versions that the grader itself asks for."""
        wanted = self.metadata.core.dependencies if _is_wanted() else []
        return [requirement for requirement in wanted if requirement.startswith(_NEEDED)]

    def initialize(self, version, build_data):
        self._scratch = tempfile.TemporaryDirectory()
        if version == "editable" or not _is_wanted():
            return
        plans = Path(self._scratch.name, "plans")
        plans.mkdir()
        names = [file.parent.name for file in Path(self.root).glob("assignments/*/assignment.yaml")]
        with ThreadPoolExecutor() as threads:
            list(threads.map(lambda name: self._write(name, plans), names))
        build_data["force_include"][str(plans)] = "grader/shipped"

    def finalize(self, version, build_data, artifact_path):
        self._scratch.cleanup()

    def _write(self, name, plans):
        environment = os.environ | {"GRAPH_GRADER_CACHE": str(plans.with_name("cache"))}
        command = [sys.executable, "-c", _WRITE_PLANS, name, str(plans)]
        subprocess.run(command, cwd=self.root, env=environment, check=True)


def _is_wanted():
    """An installation that grades once is better off making the one plan that it needs."""
    return not os.environ.get("GRAPH_GRADER_BUILD_WITHOUT_PLANS")
