"""An edit, and the draft that the search ranks before it makes one."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from grader.languages.python.changes import Action, Change
from grader.languages.python.mending.scopes import Statement


@dataclass(frozen=True)
class Edit:
    """With `missing`, `new` belongs after `line` or `before` it, or replaces a `pass` there.

    `first_line` and `last_line` are those of `function`. `patch` is for a `Patcher`.
    """

    file: str
    line: int
    missing: bool
    function: str
    first_line: int
    last_line: int
    old: str
    new: str
    patch: Any
    before: bool = False


class Draft(NamedTuple):
    """An edit that is cheap to make, as most are never tried."""

    at: Statement
    line: int
    new: str
    changes: tuple[Change, ...] = ()  # Without any, `new` takes the place of the statement's text.
    missing: bool = False
    before: bool = False

    def edit(self) -> Edit:
        at, scope = self.at, self.at.scope
        action = Action.HEAD if at.blocks else Action.REPLACE
        changes = self.changes or (Change(at.number, action, self.new),)
        patch = (scope.file, tuple((c.number, c.action.value, c.text) for c in changes))
        old = "" if self.missing else at.text
        home = (scope.name, scope.first_line, scope.last_line)
        return Edit(scope.file, self.line, self.missing, *home, old, self.new, patch, self.before)
