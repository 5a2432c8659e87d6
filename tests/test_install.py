"""Installed outside the checkout, it grades as it does inside."""

import shutil
import subprocess
import sys

import pytest

from tests.command import ROOT, run_grade

SHIPPED = (
    "grader",
    "reference",
    "assignments",
    "pyproject.toml",
    "hatch_build.py",
    "README.md",
    "LICENSE",
)


@pytest.mark.install
@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
@pytest.mark.slow
def test_a_wheel_built_from_a_git_url_gives_the_same_result(tmp_path):
    def run(*command, cwd=tmp_path, **how):
        return subprocess.run(command, cwd=cwd, check=True, capture_output=True, **how).stdout

    clone = tmp_path / "clone"
    clone.mkdir()
    for name in SHIPPED:
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, clone / name)
    shutil.copy(ROOT / ".gitignore", clone)
    git = ("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for step in (("init",), ("add", "."), ("commit", "-m", "test")):
        run(*git, *step, cwd=clone)
    pip = (sys.executable, "-m", "pip")
    run(*pip, "install", "--no-deps", "--target", "site", f"git+{clone.as_uri()}")

    example = ROOT / "examples" / "notes_list"
    env = {"PYTHONPATH": str(tmp_path / "site"), "GRAPH_GRADER_CACHE": str(tmp_path / "cache")}
    where = run(sys.executable, "-c", "import grader; print(grader.__file__)", env=env, text=True)
    assert where.startswith(str(tmp_path / "site"))
    installed = run_grade(example, "--json", "-", cwd=tmp_path, env=env)
    assert installed.returncode == 0, installed.stderr
    assert not (tmp_path / "cache").exists(), "the plan was made, not shipped"
    assert installed.stdout == run_grade(example, "--json", "-").stdout
