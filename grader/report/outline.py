"""What the reports for people say, and in which order, whatever they look like."""

import re
from dataclasses import dataclass, field

from grader.result import (
    AssignmentResult,
    Certainty,
    Change,
    Failure,
    Item,
    Result,
    Status,
    TraceVerdict,
    rounded,
)
from grader.text import listing, plural

MARKS: dict[Status, str] = {
    "passed": "✓",
    "failed": "✗",
    "partial": "~",
    "blocked": "?",
    "missing": "-",
    "pending": "·",
}
_HOW_SURE: dict[Certainty, str] = {
    "mended": "A small change to this line fixes it.",
    "missing": "A statement is missing {side} this line: with one added, the tests pass.",
    "stopped": "The call stopped on this line.",
    "suspect": "This line is only a suspect: the fault may lie elsewhere.",
}
_ORDER = ("failed", "partial", "missing", "blocked")


@dataclass(frozen=True)
class Loss:
    """An item that lost points, or several that are missing or blocked for one reason.

    With `further`, it is a fault of the item that was hidden behind its first.
    """

    items: list[Item]
    spellings: dict[str, str] = field(default_factory=dict)
    further: Failure | None = None

    @property
    def status(self) -> Status:
        return self.items[0].status

    @property
    def failure(self) -> Failure:
        return self.further or failure_of(self.items[0])

    @property
    def points(self) -> str:
        if self.further:
            return "also"
        return f"{sum(i.score for i in self.items)}/{sum(i.max_score for i in self.items)}"

    @property
    def title(self) -> str:
        if len(self.items) == 1:
            return shown_name(self.items[0])
        return f"{plural(len(self.items), 'item')} {self.status}"

    @property
    def message(self) -> str:
        if len({failure_of(item).message for item in self.items}) == 1:
            return self.failure.message
        return f"{self.failure.message}, and likewise for the others"

    @property
    def hints(self) -> list[str]:
        """One of each kind: hints that differ only in the item's name count as one."""
        if self.further:
            return [self.further.hint] if self.further.hint else []
        kinds: dict[str, str] = {}
        for item in self.items:
            if hint := failure_of(item).hint:
                kinds.setdefault(_without_name(hint, item), hint)
        return list(kinds.values())

    @property
    def causes(self) -> str:
        """The items to mend first, unless the message names them in some spelling."""
        causes = dict.fromkeys(name for item in self.items for name in item.caused_by)
        names = [self.spellings.get(name, name) for name in causes]
        said = re.findall(r"\w+", self.message.replace("_", "").lower())
        return "" if any(n.replace("_", "").lower() in said for n in names) else listing(names)

    @property
    def is_echo(self) -> bool:
        """Whether it only points at a fault that another item shows."""
        return all(item.caused_by for item in self.items) and not _has_evidence(self.failure)


def losses(assignment: AssignmentResult) -> list[Loss]:
    """Faults first, since mending them may free the rest. An `error` stands for all items."""
    groups: dict[object, list[Item]] = {}
    if not assignment.error:
        for item in assignment.tested:
            if item.status != "passed":
                groups.setdefault(_reason(item), []).append(item)
    spellings = {item.name: shown_name(item) for item in assignment.items}
    found = [
        Loss(items, spellings, further)
        for items in groups.values()
        for further in (None, *(failure for item in items for failure in item.further))
    ]
    return sorted(found, key=lambda loss: (loss.is_echo, _ORDER.index(loss.status)))


def failure_of(item: Item) -> Failure:
    return item.failure or Failure(item.status)


def shown_name(item: Item) -> str:
    return item.spelling or item.name


def place(failure: Failure) -> str:
    if failure.cell:
        return f"{failure.file}, cell {failure.cell}, line {failure.line}"
    return f"{failure.file}:{failure.line}" if failure.file and failure.line else failure.file


def anchor(assignment: str, item: str) -> str:
    """Where a page shows the item's fault."""
    return re.sub(r"\s", "-", f"{assignment}.{item}")


def change_title(change: Change) -> str:
    return (change.item or "total") if change.kind == "adjustment" else change.kind


def difference(change: Change) -> str:
    return f"{rounded(change.after - change.before):+}"


def change_text(change: Change) -> str:
    points = f"{change.before} to {change.after} ({difference(change)})"
    return f"{change_title(change)}: {points}, {change.reason}"


def by_hand_text(item: Item) -> str:
    if item.status == "pending":
        text = f"pending: {plural(item.max_score, 'point')} to be marked by hand"
    else:
        text = f"{item.score}/{item.max_score}, marked by hand"
    return f"{text}. {item.note}" if item.note else text


def still_to_mark(result: Result) -> list[str]:
    """Say so if the score leaves out items that a person has yet to mark."""
    items = [item for assignment in result.assignments for item in assignment.items]
    names = listing([item.name for item in items if item.status == "pending"])
    if names and (points := sum(item.max_score for item in items) - result.max_score):
        return [f"This score leaves out {names}: {plural(points, 'point')} to be marked by hand."]
    return []


def about_the_line(failure: Failure) -> list[str]:
    """How sure the line is, and who else a helper's fault touches."""
    sentences = []
    if how_sure := _HOW_SURE.get(failure.certainty):
        sentences.append(how_sure.format(side="before" if failure.before else "after"))
    if failure.helper:
        users = f", which serves {listing(failure.touches, 12)}" if failure.touches else ""
        # Without a patch, only the likeness of its users' failures points at the helper.
        lies = "may lie" if failure.certainty in ("", "stopped") else "lies"
        sentences.append(f"It {lies} in {failure.helper}{users}. It is charged once, here.")
    return sentences


def notes(items: list[Item]) -> list[tuple[str, str]]:
    """Each note once, with the items that it is about."""
    about: dict[str, list[str]] = {}
    for item in items:
        if item.note:
            about.setdefault(item.note, []).append(shown_name(item))
    return [(listing(names), note) for note, names in about.items()]


def hidden_traces(items: list[Item]) -> list[TraceVerdict]:
    return [trace for item in items for trace in item.traces if trace.hidden]


def footnotes(assignment: AssignmentResult) -> list[tuple[str, str]]:
    """How the grade was reached, as (label, text)."""
    if assignment.error:
        return []
    protections = listing(assignment.protections, most=len(assignment.protections))
    return [
        ("checked", f"{plural(assignment.checked_steps, 'step')}, seed {assignment.seed}"),
        *([("covered", "; ".join(assignment.coverage))] if assignment.coverage else []),
        ("protected", protections or "nothing"),
    ]


def _has_evidence(failure: Failure) -> bool:
    return bool(failure.steps or failure.expected or failure.actual)


def _reason(item: Item) -> object:
    failure = failure_of(item)
    if item.status in ("missing", "blocked") and not _has_evidence(failure):
        return item.status, _without_name(failure.message, item)
    return item.name


def _without_name(text: str, item: Item) -> str:
    names = "|".join(re.escape(name) for name in (item.name, shown_name(item)))
    return re.sub(rf"\b(?:{names})\b(\([^()]*\))?", "", text)
