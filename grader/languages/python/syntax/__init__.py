"""Getting past syntax errors, so that one inside a function costs that function alone."""

from grader.languages.python.syntax.salvaging import Slip, salvage

__all__ = ["Slip", "salvage"]
