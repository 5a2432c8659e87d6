"""Grading the solution against its own draft, and giving way until it earns full marks."""

import re
from pathlib import Path

from grader.api import grade
from grader.course.draft.targets import Operation
from grader.course.draft.writing import FILE_NAME, Draft
from grader.errors import UsageError
from grader.result import Failure
from grader.system.files import write_new
from grader.system.lifetime import scratch_folder

# A small plan comes first. It finds most objections, at a tenth of the cost of each.
_PLANS = ("random: {sequences: 8}\n", "")
_FEW_VERTICES = 8
_ABOUT_ODD_CALLS = ("must raise", "also called")
_SLOW = re.compile(r"at_most|does not finish in time|did not finish")


def prove(draft: Draft) -> None:
    """Change `draft`, each time by as little as may answer the grader's objection."""
    for extra in _PLANS:
        while objection := _objection(draft, draft.text() + extra):
            if not _give_way(draft, *objection):
                raise UsageError(
                    "No draft was found that gives the solution full marks, so nothing was "
                    f"written. The last one was refused: {objection[1]}"
                )


def _objection(draft: Draft, text: str) -> tuple[str, str] | None:
    """Return the key that it is about, which is indented for an operation, and its words."""
    files, renamed = (
        draft.sources.files,
        dict(zip(draft.modules, draft.module_names(), strict=True)),
    )
    with scratch_folder() as scratch:
        course, student = Path(scratch, "course"), Path(scratch, "student")
        write_new(course, {**files, FILE_NAME: text})
        write_new(student, {renamed.get(name, name): data for name, data in files.items()})
        try:
            items = grade(student, course / FILE_NAME).assignments[0].items
        except UsageError as error:
            message = str(error).replace(f"{course}/", "")
            if place := re.search(rf"{FILE_NAME}:(\d+): *", message):
                return text.split("\n")[int(place[1]) - 1].partition(":")[0], message[place.end() :]
            return "", message
    for item in sorted(items, key=lambda item: item.status != "failed"):
        if item.score < item.max_score:
            key = f"  {item.name}" if any(op.name == item.name for op in draft.graded) else "fields"
            failure = item.failure or Failure(f"{item.name} is {item.status}")
            blame = f"`{failure.source}` in the solution looks wrong, as " if failure.line else ""
            return key, blame + failure.message
    return None


def _give_way(draft: Draft, key: str, message: str) -> bool:
    # The whole message comes again if the line is put back.
    reason = re.split(r"(?<=[\w\])])[.:]\s", " ".join(message.split()), maxsplit=1)[0].rstrip(".")
    optional = [op for op in draft.graded if not op.builds]
    about = next((op for op in draft.graded if key == f"  {op.name}"), None)
    if _SLOW.search(message) and "at_most" not in draft.vertices:
        draft.vertices["at_most"] = _FEW_VERTICES
        draft.review["vertices"] = "the solution is too slow for larger graphs"
    elif _SLOW.search(message) and about and not about.builds:
        # Smaller graphs did not help it, so the other operations get the large ones back.
        del draft.vertices["at_most"], draft.review["vertices"]
        about.left_out = reason
    elif "edge" in reason and (waiting := [op for op in optional if op.when == "has_edge"]):
        waiting[0].when = ""
        waiting[0].review = [note for note in waiting[0].review if "`when`" not in note]
    elif about and _loosen(about):
        about.review = [note for note in about.review if not note.startswith(_ABOUT_ODD_CALLS)]
    elif about and not about.builds:
        about.left_out = reason
    elif key == "fields" and draft.fields:
        del draft.fields[max(draft.fields, key=lambda name: name in reason)]
    elif named := [op for op in optional if re.search(rf"^{op.name}\b|\b{op.name}\(", message)]:
        max(named, key=lambda op: message.rfind(f"{op.name}(")).left_out = reason
    elif about and about.returns != "ignored":
        about.returns = "ignored"
    else:
        return bool((draft.edges if key == "edges" else draft.vertices).pop("listed_by", None))
    return True


def _loosen(operation: Operation) -> bool:
    """Take away its odd calls and exceptions, and say whether it had any."""
    before = (operation.kinds, operation.raises)
    operation.raises = False
    if operation.check:
        operation.drop_optional(0)
    for kinds in () if operation.builds else (operation.takes, operation.may_take):
        kinds[:] = [kind.removeprefix("any_") for kind in kinds]
    return before != (operation.kinds, False)
