"""Stands in for `pip install`: a folder is linked, and other requirements must be met already."""

import sys
import sysconfig
from importlib.metadata import version
from pathlib import Path

from packaging.requirements import Requirement

wanted = [word for word in sys.argv[2:] if not word.startswith("--")]
if "--requirement" in sys.argv:
    wanted = Path(wanted[0]).read_text(encoding="utf-8").splitlines()
for line in wanted:
    if Path(line).is_dir():
        Path(sysconfig.get_path("purelib"), "graph-grader.pth").write_text(f"{line}\n")
        continue
    requirement = Requirement(line)
    if not requirement.marker or requirement.marker.evaluate():
        assert version(requirement.name) in requirement.specifier, line
