"""The files that each platform needs from an instructor."""

import hashlib
import io
import json
import re
import stat
import zipfile
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path

import jinja2

from grader.assignment import BUILT_IN, load
from grader.contract.assignment import Assignment
from grader.contract.language import SetUp
from grader.course.platforms import hosts
from grader.course.platforms.launch import ASSIGNMENT_FILE, PLANS_FOLDER, REQUIREMENTS_FILE, ROOT
from grader.course.starter import starter_files
from grader.course.starter.assignment_file import assignment_files
from grader.errors import UsageError
from grader.languages.registry import LANGUAGES
from grader.plan import plan_files
from grader.system.cache import SHIPPED, SUFFIX
from grader.system.files import write_whole
from grader.system.lifetime import scratch_folder

WORKFLOW = ".github/workflows/classroom.yml"
PUBLIC_ASSIGNMENT = f".github/{ASSIGNMENT_FILE}"
PLACEHOLDER = "REPLACE-WITH-OWNER/graph-grader@main"

_TEMPLATES = Path(__file__).with_name("templates")
_SCRIPTS = ("setup.sh", "run_autograder")
_MADE_ON_UNIX = 3
_DISTRIBUTION = "graph-grader"
_GITHUB_URL = re.compile(r"\w+://(?:[^/]*@)?github\.com/([\w.-]+/[\w.-]+?)(?:\.git)?/?")


def github_template(
    assignment: Assignment, language: str, action: str, reporter: bool
) -> dict[str, str | bytes]:
    """Students read all of this, so it holds neither the reference nor a hidden trace."""
    files = starter_files(assignment, language)
    inputs = {"assignment": built_in_name(assignment) or PUBLIC_ASSIGNMENT}
    if not built_in_name(assignment):
        files |= assignment_files(assignment, PUBLIC_ASSIGNMENT, hidden=False)
    plans = _plans_of_copy(assignment, files, PUBLIC_ASSIGNMENT)
    if plans:
        files |= {f"{PLANS_FOLDER}/{name}": data for name, data in plans.items()}
        inputs["plans"] = " ".join(hashlib.sha256(data).hexdigest() for data in plans.values())
    if packages := _packages(assignment):
        inputs["packages"] = " ".join(packages)
    # Jinja's own braces would clash with the workflow's ${{ }}.
    workflow = jinja2.Environment(
        "<%", "%>", "<<", ">>", trim_blocks=True, keep_trailing_newline=True
    ).from_string(_template("workflow.yml.j2"))
    files[WORKFLOW] = workflow.render(
        action=action,
        placeholder=action == PLACEHOLDER,
        inputs=inputs,
        reporter=reporter,
        set_up=_set_up(assignment),
    )
    return files


def built_in_name(assignment: Assignment) -> str | None:
    """The name under which the action finds this assignment in its own checkout."""
    folder = assignment.files[0].parent
    return folder.name if assignment.files[0] == BUILT_IN / folder.name / ASSIGNMENT_FILE else None


def classroom50_folder(assignment: Assignment) -> dict[str, str | bytes]:
    return {"autograder.py": _template("autograder.py"), **_bundle(assignment, private=False)}


def gradescope_zip(assignment: Assignment) -> bytes:
    files: dict[str, str | bytes] = {name: _template(name) for name in _SCRIPTS}
    opening, step, last = _template("setup.sh").rpartition("python3 -E")
    files["setup.sh"] = opening + _set_up(assignment).shell + step + last
    files["no-grade.json"] = hosts.gradescope_results(0, hosts.NO_GRADE, [])
    files |= _bundle(assignment, private=True)
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, text in files.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system = _MADE_ON_UNIX
            entry.external_attr = (stat.S_IFREG | (0o755 if name in _SCRIPTS else 0o644)) << 16
            archive.writestr(entry, text, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def _bundle(assignment: Assignment, private: bool) -> dict[str, str | bytes]:
    files = assignment_files(assignment, ASSIGNMENT_FILE, hidden=True, private=private)
    plans = _plans_of_copy(assignment, files, ASSIGNMENT_FILE)
    return {
        **files,
        **{f"{SHIPPED}/{name}": data for name, data in plans.items()},
        REQUIREMENTS_FILE: "".join(
            f"{line}\n" for line in (*requirements(), *_packages(assignment))
        ),
        **package_files(),
    }


def _plans_of_copy(
    assignment: Assignment, files: Mapping[str, str | bytes], path: str
) -> dict[str, bytes]:
    """For the assignment as it will be read from the export, which may lack hidden traces."""
    if assignment.contract.recordable or path not in files:
        return plan_files(assignment)
    with scratch_folder() as folder:
        write_whole(Path(folder, path), files[path])
        return plan_files(load(Path(folder, path)))


def _template(name: str) -> str:
    return (_TEMPLATES / name).read_text(encoding="utf-8")


def package_files() -> dict[str, str]:
    """Return the grader's files as a wheel has them, also from an editable install."""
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


def _set_up(assignment: Assignment) -> SetUp:
    return LANGUAGES[assignment.contract.languages[0]].set_up


def _packages(assignment: Assignment) -> list[str]:
    """Return what its language and `imports` need. An import's name is not safe to hand to pip."""
    packages = {*_set_up(assignment).packages}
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
