"""What the parent knows of a language: how to write a counterexample in it."""

from __future__ import annotations

from grader.languages.dialect import Dialect
from grader.languages.python.dialect import PythonDialect


def dialect_for(language: str) -> type[Dialect]:
    if language == "c":
        from grader.kinds.multilist.c.dialect import CDialect

        return CDialect
    return PythonDialect
