"""Installing the grader into a virtual environment, and running it there."""

import hashlib
import os
import subprocess
import sys
import traceback
from collections.abc import Collection, Sequence
from pathlib import Path

from grader.course.platforms.hosts import emit
from grader.errors import GraderError
from grader.system.files import write_whole

# The action's checkout, or an exported bundle.
ROOT = Path(__file__).resolve().parents[3]
ASSIGNMENT_FILE = "assignment.yaml"
REQUIREMENTS_FILE = "requirements.txt"
PLANS_FOLDER = ".github/plans"
UNDER = 99  # The status with which `marking` ends if the score is under `fail-under`.

_OLDEST_PYTHON = (3, 10)
_SHOWN_CHARACTERS = 4000
_LARGEST_PLAN = 32 << 20
_PURELIB = "import sysconfig; print(sysconfig.get_path('purelib'))"


def install(home: Path, requirements: Sequence[str]) -> None:
    """Make a new environment in `home`, with these arguments to `pip install`."""
    if sys.version_info < _OLDEST_PYTHON:
        found = sys.version.split()[0]
        raise GraderError(f"The grader needs Python 3.10 or newer, and this is {found}.")
    home.mkdir(parents=True, exist_ok=True)
    _run("Making a virtual environment", sys.executable, ["-m", "venv", "--clear", "venv"], home)
    pip = ["-m", "pip", "install", "--quiet", "--no-input", "--disable-pip-version-check"]
    _run("Installing the grader", python_in(home), [*pip, "--no-compile", *requirements], home)


def install_bundle(home: Path) -> None:
    """A bundle's packages stay where they are, as in an editable install."""
    install(home, ["--requirement", str(ROOT / REQUIREMENTS_FILE)])
    packages = _run("Finding site-packages", python_in(home), ["-c", _PURELIB], home)
    Path(packages.stdout.strip(), "graph-grader.pth").write_text(f"{ROOT}\n", encoding="utf-8")


def python_in(home: Path) -> str:
    return str(home / "venv" / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))


def adopt_plans(home: Path, folder: Path, digests: Collection[str]) -> None:
    """Students can write to the folder, so a plan is taken only if its SHA-256 is one of these."""
    for file in folder.glob("*.plan") if digests else ():
        if file.is_file() and file.stat().st_size < _LARGEST_PLAN:
            data = file.read_bytes()
            if hashlib.sha256(data).hexdigest() in digests:
                write_whole(_cache(home) / file.name, data)


def _cache(home: Path) -> Path:
    return home / os.environ.get("GRAPH_GRADER_CACHE", "cache")


def mark(home: Path, task: str, folder: Path) -> int:
    """Run a task of `marking`, pass on its log, and return its status."""
    arguments = ["-m", "grader.course.platforms.marking", task, str(folder)]
    done = _run("Grading", python_in(home), arguments, home)
    emit(done.stdout)
    return done.returncode


def explain(error: Exception) -> str:
    """Why no grade was given, for the instructor."""
    if isinstance(error, (GraderError, OSError)):
        return str(error)
    return "".join(traceback.format_exception(type(error), error, error.__traceback__))


def _run(
    doing: str, python: str, arguments: list[str], home: Path
) -> subprocess.CompletedProcess[str]:
    # -I does not reach the Pythons that pip starts, so their variables are dropped as well.
    environment = {k: v for k, v in os.environ.items() if not k.startswith("PYTHON")}
    environment["GRAPH_GRADER_CACHE"] = str(_cache(home))
    environment["GRAPH_GRADER_BUILD_WITHOUT_PLANS"] = "1"
    done = subprocess.run(
        [python, "-I", "-X", "utf8", *arguments],
        cwd=home,
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if done.returncode not in (0, UNDER):
        said = (done.stdout + done.stderr).strip()[-_SHOWN_CHARACTERS:]
        raise GraderError(f"{doing} stopped with exit status {done.returncode}.\n{said}".strip())
    return done
