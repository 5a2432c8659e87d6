"""Assignment files: finding, reading and checking them."""

from __future__ import annotations

import os
from pathlib import Path

import yaml

import grader
from grader.assignment.spec import Assignment, RubricItem
from grader.errors import UsageError, suggest

_PACKAGE = Path(grader.__file__).parent
BUILT_IN = (_PACKAGE if (_PACKAGE / "assignments").is_dir() else _PACKAGE.parent) / "assignments"


def builtin_names() -> list[str]:
    return sorted(path.parent.name for path in BUILT_IN.glob("*/assignment.yaml"))


def load(name_or_path: str | os.PathLike[str]) -> Assignment:
    name = os.fspath(name_or_path)
    if name not in builtin_names():
        raise UsageError(f"No assignment {name!r}. {suggest(name, builtin_names())}")
    path = BUILT_IN / name / "assignment.yaml"
    rubric = yaml.safe_load(path.read_bytes())["rubric"]
    return Assignment(
        name=name,
        representation=name,
        module=f"{name}.py",
        rubric={item: RubricItem(points) for item, points in rubric.items()},
        files=(path,),
    )
