"""What the parent knows of a language: how to write a counterexample in it."""

from __future__ import annotations

from grader.language.dialect import Dialect
from grader.language.python import PythonDialect


def dialect_for(language: str) -> type[Dialect]:
    if language == "c":
        from grader.language.c import CDialect

        return CDialect
    return PythonDialect
