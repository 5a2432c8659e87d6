"""Finding the one-line edit that mends a slip in Python code.

Nothing here runs the code or knows what it is for. Edits are ranked by which lines ran, by what
looks odd, and by what the student does elsewhere; the caller tries them.
"""

from __future__ import annotations

import ast
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress

from grader.languages.python.mending.clues import Clues, Place
from grader.languages.python.mending.edit import Edit
from grader.languages.python.mending.ranking import Ranking
from grader.languages.python.mending.scopes import Statement
from grader.languages.python.mending.study import Study

__all__ = ["Clues", "Edit", "Place", "edits", "refinements", "rivals", "suspect"]

_HANDING_ON = re.compile(r"return [a-z_]\w*")
_GETTING = re.compile(r"return [a-z_][\w.]*")


def edits(files: Mapping[str, str], clues: Clues, earlier: Sequence[Edit] = ()) -> Iterator[Edit]:
    """The likeliest first. `earlier` are the edits in force when the clues were gathered."""
    return _tolerant(lambda: Ranking(_study(files, clues, earlier)).edits())


def rivals(
    files: Mapping[str, str], clues: Clues, earlier: Sequence[Edit], added: Edit
) -> Iterator[Edit]:
    """Small edits in the function of an added statement, which may only make up for a wrong one."""
    return _tolerant(lambda: Ranking(_study(files, clues, earlier)).rivals(added.function))


def refinements(
    files: Mapping[str, str], clues: Clues, earlier: Sequence[Edit], near: Edit
) -> Iterator[Edit]:
    """Edits that differ a little from one that nearly cures the fault."""
    return _tolerant(lambda: Ranking(_study(files, clues, [*earlier, near])).refinements(near))


def _tolerant(search: Callable[[], Iterator[Edit]]) -> Iterator[Edit]:
    """Code so odd that it trips the search is left unmended, and still gets its grade."""
    with suppress(Exception):
        yield from search()


def suspect(files: Mapping[str, str], clues: Clues, earlier: Sequence[Edit] = ()) -> Place | None:
    """The best guess at the line, for when no edit mends it."""
    if clues.error_at and not clues.later:
        return clues.error_at
    suspicion = _study(files, clues, earlier).suspicion
    if not suspicion.last:
        return clues.error_at
    working = [at for at in suspicion.last if not _is_idle(at, clues)]
    at = min(reversed(working or suspicion.last), key=suspicion.cost)
    return at.scope.file, at.line


def _is_idle(at: Statement, clues: Clues) -> bool:
    """A line that only hands on a value is wrong because of one that set it."""
    is_result_wrong = clues.wrong_result and not clues.later
    if at.is_hollow or (isinstance(at.node, ast.Return) and not is_result_wrong):
        return True
    is_alone = len(at.scope.statements) == 1
    return bool((_GETTING if is_alone else _HANDING_ON).fullmatch(at.text))


def _study(files: Mapping[str, str], clues: Clues, earlier: Sequence[Edit]) -> Study:
    return Study(files, [edit.patch for edit in earlier], clues)
