"""Grading the solution against its own draft, and giving way until it earns full marks."""

import re
from pathlib import Path
from typing import NamedTuple

from grader.api import grade
from grader.course.draft.records import Draft, Operation
from grader.course.draft.sources import Sources
from grader.course.draft.writing import FILE_NAME, assignment_lines, assignment_text, module_names
from grader.errors import UsageError
from grader.system.files import write_new
from grader.system.lifetime import scratch_folder

# A small plan comes first. It finds most objections, at a tenth of the cost of each.
_PLANS = ("random: {sequences: 8}\n", "")
_FEW_VERTICES = 8
_SLOW = re.compile(r"at_most|never finishes|did not finish")


class Objection(NamedTuple):
    """`about` is an operation, a section of the file, or empty."""

    about: Operation | str
    reason: str


def prove(draft: Draft, sources: Sources) -> None:
    """Change `draft`, each time by as little as may answer the grader's objection."""
    for extra in _PLANS:
        while objection := _objection(draft, sources, extra):
            if not _give_way(draft, objection):
                raise UsageError(
                    "No draft was found that gives the solution full marks, so nothing was "
                    f"written. The last one was refused: {objection.reason}"
                )


def _objection(draft: Draft, sources: Sources, extra: str) -> Objection | None:
    files = {FILE_NAME: assignment_text(draft, sources) + extra}
    renamed = dict(zip(draft.modules, module_names(draft, sources), strict=True))
    handed_in = {renamed.get(name, name): data for name, data in sources.files.items()}
    with scratch_folder() as scratch:
        course, student = Path(scratch, "course"), Path(scratch, "student")
        write_new(course, {**sources.files, **files})
        write_new(student, handed_in)
        try:
            result = grade(student, course / FILE_NAME).assignments[0]
        except UsageError as error:
            return _located(str(error).replace(f"{course}/", ""), draft, sources)
    lost = [item for item in result.items if item.score < item.max_score]
    for item in sorted(lost, key=lambda item: item.status != "failed"):
        operations = {operation.name: operation for operation in draft.graded}
        reason = item.failure.message if item.failure else f"{item.name} is {item.status}"
        return Objection(operations.get(item.name, "fields"), reason)
    return None


def _located(message: str, draft: Draft, sources: Sources) -> Objection:
    place = re.search(rf"{re.escape(FILE_NAME)}:(\d+): *", message)
    lines = assignment_lines(draft, sources)
    if not place or int(place[1]) > len(lines):
        return Objection("", message)
    return Objection(lines[int(place[1]) - 1].about, message[place.end() :])


def _give_way(draft: Draft, objection: Objection) -> bool:
    about, reason = objection.about, _cause(objection.reason)
    if _SLOW.search(objection.reason):
        if "at_most" not in draft.vertices:
            draft.vertices["at_most"] = _FEW_VERTICES
            draft.review["vertices"] = "the solution is too slow for larger graphs"
            return True
        if isinstance(about, Operation) and about.name not in draft.builders:
            # Smaller graphs did not help it, so the other operations get the large ones back.
            del draft.vertices["at_most"], draft.review["vertices"]
            about.left_out = reason
            return True
    if isinstance(about, Operation):
        return _loosen(about, reason, about.name in draft.builders)
    if about == "fields" and draft.fields:
        del draft.fields[max(draft.fields, key=lambda name: name in reason)]
        return True
    if about == "vertices":
        return draft.vertices.pop("listed_by", None) is not None
    return about == "edges" and draft.edges.pop("listed_by", None) is not None


def _cause(message: str) -> str:
    """Return its first sentence. The whole message comes again if the line is put back."""
    return re.split(r"(?<=[\w\])])[.:]\s", " ".join(message.split()), maxsplit=1)[0].rstrip(".")


def _loosen(operation: Operation, reason: str, builds: bool) -> bool:
    is_odd = not builds and any(kind.startswith("any_") for kind in operation.kinds)
    if operation.check and operation.may_take:
        operation.drop_optional(0)
    elif operation.raises or is_odd:
        operation.raises = False
        for kinds in (operation.takes, operation.may_take) if is_odd else ():
            kinds[:] = [kind.removeprefix("any_") for kind in kinds]
        stale = ("must raise", "also called")
        operation.review = [note for note in operation.review if not note.startswith(stale)]
    elif not builds:
        operation.left_out = reason
    elif operation.returns != "ignored":
        operation.returns = "ignored"
    else:
        return False
    return True
