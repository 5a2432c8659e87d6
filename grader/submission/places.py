"""Turning the places in a finished result into those that the student sees in a notebook."""

from __future__ import annotations

import re

from msgspec.structs import replace

from grader.result import AssignmentResult, Failure, Item
from grader.submission.notebook import Notebook


def in_cells(result: AssignmentResult, notebook: Notebook) -> AssignmentResult:
    return replace(
        result,
        file=_worded(result.file, notebook),
        warnings=[_worded(warning, notebook) for warning in result.warnings],
        items=[_item(item, notebook) for item in result.items],
        error=_failure(result.error, notebook) if result.error else None,
    )


def _item(item: Item, notebook: Notebook) -> Item:
    failure = _failure(item.failure, notebook) if item.failure else None
    is_here = not failure or failure.file in ("", notebook.path)
    return replace(item, failure=failure, note=_worded(item.note, notebook, is_here))


def _failure(failure: Failure, notebook: Notebook) -> Failure:
    is_here = failure.file in ("", notebook.python_path)
    message, hint = (_worded(text, notebook, is_here) for text in (failure.message, failure.hint))
    failure = replace(failure, message=message, hint=hint)
    if failure.file != notebook.python_path:
        return failure
    cell, line = notebook.place(failure.line)
    return replace(failure, file=notebook.path, cell=cell, line=line)


def _worded(text: str, notebook: Notebook, is_here: bool = False) -> str:
    """With `is_here`, a bare "line 12" is one of the notebook's too."""

    def place(found: re.Match[str]) -> str:
        file = notebook.path if found["file"] else ""
        cell, line = notebook.place(int(found["after_file"] or found["bare"] or 0))
        if not cell or not (file or is_here):
            return file or found[0]
        return ", ".join(filter(None, [file, f"cell {cell}", f"line {line}"]))

    with_file = rf"(?P<file>{re.escape(notebook.python_path)})(?::(?P<after_file>\d{{1,9}}))?"
    return re.sub(rf"{with_file}|\b[Ll]ine (?P<bare>\d{{1,9}})\b", place, text)
