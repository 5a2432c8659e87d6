"""This installation of the grader, as an export needs it: its files, requirements and origin."""

import json
import re
from importlib import metadata
from pathlib import Path

from grader.assignment import BUILT_IN
from grader.contract.assignment import Assignment
from grader.contract.language import SetUp
from grader.course.platforms.launch import ROOT
from grader.errors import UsageError
from grader.languages.registry import LANGUAGES
from grader.system.cache import SUFFIX

_DISTRIBUTION = "graph-grader"
_GITHUB_URL = re.compile(r"\w+://(?:[^/]*@)?github\.com/([\w.-]+/[\w.-]+?)(?:\.git)?/?")


def package_files() -> dict[str, str]:
    """Laid out as in a wheel, whether this is one or an editable install."""
    folders = {
        "grader": ROOT / "grader",
        "reference": ROOT / "reference",
        "grader/assignments": BUILT_IN,
    }
    files = {
        f"{name}/{path.relative_to(folder).as_posix()}": path.read_text(encoding="utf-8")
        for name, folder in folders.items()
        for path in sorted(folder.rglob("*"))
        if path.is_file() and _is_source(path.relative_to(folder))
    }
    if licence := metadata.distribution(_DISTRIBUTION).read_text("licenses/LICENSE"):
        files["LICENSE"] = licence
    return files


def _is_source(path: Path) -> bool:
    if path.suffix == SUFFIX:
        return False  # An export ships the plans of its own assignment.
    return not any(part == "__pycache__" or part.startswith(".") for part in path.parts)


def requirements() -> list[str]:
    return [line for line in metadata.requires(_DISTRIBUTION) or [] if "extra ==" not in line]


def set_up_for(assignment: Assignment) -> SetUp:
    return LANGUAGES[assignment.contract.languages[0]].set_up


def packages_for(assignment: Assignment) -> list[str]:
    """What its language needs, and what provides its `imports` here.

    An import's name is not safe to hand to pip.
    """
    packages = {*set_up_for(assignment).packages}
    for name in assignment.imports:
        found = _providers(name)
        if not found:
            raise UsageError(
                f"The assignment allows `import {name}`, but no package here provides that. "
                "Install it beside the grader, so that the export can name it."
            )
        packages.update(found)
    return sorted(packages)


def _providers(module: str) -> set[str]:
    """By their files: on Python 3.10, `packages_distributions` misses most modern wheels."""
    return {
        distribution.metadata["Name"]
        for distribution in metadata.distributions()
        if any(file.parts[0] in (module, f"{module}.py") for file in distribution.files or ())
    }


def github_origin() -> str | None:
    """`owner/repo@commit`, if the grader was installed from a git URL on GitHub."""
    origin = json.loads(metadata.distribution(_DISTRIBUTION).read_text("direct_url.json") or "{}")
    repository = _GITHUB_URL.fullmatch(origin.get("url", ""))
    commit = origin.get("vcs_info", {}).get("commit_id")
    return f"{repository[1]}@{commit}" if repository and commit else None
