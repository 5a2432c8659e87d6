"""Finding the one-line edit that mends a slip in Python code."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from grader.languages.python.mending.clues import Clues, Place
from grader.languages.python.mending.edit import Draft, Edit
from grader.languages.python.mending.layout import layouts
from grader.languages.python.mending.operators import rewrites
from grader.languages.python.mending.program import Program

__all__ = ["Clues", "Edit", "Place", "edits", "suspect"]


def edits(files: Mapping[str, str], clues: Clues, earlier: Sequence[Edit] = ()) -> Iterator[Edit]:
    program = Program(files, [edit.patch for edit in earlier])
    found: list[tuple[float, Draft]] = []
    for at in program.statements:
        place = (at.scope.file, at.line)
        if at.number and at.text and (place in clues.last or place in clues.earlier):
            cost = 0 if place in clues.last else 3
            found += [(cost + more, draft) for more, draft in layouts(at)]
            for node in at.parents:
                found += [
                    (cost + more, Draft(at, at.line_of(node), text))
                    for more, text in rewrites(at, node)
                    if text != at.text
                ]
    for draft in dict.fromkeys(draft for _, draft in sorted(found, key=lambda pair: pair[0])):
        yield draft.edit()


def suspect(files: Mapping[str, str], clues: Clues, earlier: Sequence[Edit] = ()) -> Place | None:
    return clues.error_at or (clues.last[-1] if clues.last else None)
