"""`grade init` from start to end."""

from __future__ import annotations

import os
from pathlib import Path
from typing import NamedTuple

from grader.course.draft.proof import prove
from grader.course.draft.records import Draft, Order
from grader.course.draft.sources import read_sources
from grader.course.draft.study import study
from grader.course.draft.writing import FILE_NAME, draft_files
from grader.course.starter.writing import write_new
from grader.errors import UsageError


class Initialised(NamedTuple):
    draft: Draft
    written: list[str]
    missing_imports: tuple[str, ...]


def initialise(solution: Path, folder: Path, class_name: str = "") -> Initialised:
    sources = read_sources(solution)
    copies = {name: data for name, data in sources.files.items() if not _holds(folder / name, data)}
    for name in (FILE_NAME, *copies):
        if os.path.lexists(folder / name):
            raise UsageError(
                f"{folder} already holds {name}. Nothing was written. "
                "Name another folder, or move what is in the way."
            )
    draft = study(Order(sources.main, sources.texts(), sources.imports, class_name))
    prove(draft, sources)
    files: dict[str, str | bytes] = {**draft_files(draft, sources), **copies}
    write_new(folder, files)
    return Initialised(draft, list(files), sources.missing)


def _holds(path: Path, data: bytes) -> bool:
    try:
        return path.is_file() and path.read_bytes() == data
    except OSError:
        return False
