"""A result as rows of text, for the terminal and for plain text alike.

A CI log takes a line that starts with "::" as a command, even after spaces. So each row opens
with a mark of ours, which a wrapped row repeats, and a student's text only ever follows it.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from grader.report import outline
from grader.report.outline import MARKS, Loss
from grader.result import AssignmentResult, Failure, Item, Result, Status
from grader.text import printable

MOST_STEPS = 25
MOST_HINTS = 4
_FIRST_STEPS = 8
_LONGEST_TEXT = 2000
_LABEL_WIDTH = 11
_GUTTER = "  │ "
_DEEPEST_HANG = 30
_LOG_COMMAND = re.compile(r"(##\w*)\[")

Span = tuple[str, str]
"""Text and its Rich style."""


@dataclass(frozen=True)
class Row:
    """`lead` opens the row, and `hang` each further line if `spans` must be wrapped."""

    lead: Span = ("", "")
    spans: tuple[Span, ...] = ()
    hang: str = _GUTTER


def inert(text: str) -> str:
    """One printable line, without the "##[" that a CI log obeys wherever it stands."""
    return _LOG_COMMAND.sub(r"\1\\[", printable(text, _LONGEST_TEXT))


def result_rows(result: Result, remarks: Sequence[str] = ()) -> Iterator[Row]:
    """Yield the whole report. `remarks` are about its score, and stand under the first line."""
    unmarked = outline.still_to_mark(result)
    notes = list(_labelled("note", [*unmarked, *remarks]))
    if result.adjusted:
        yield heading("so far" if unmarked else "grade", result.submission, result)
        yield from _labelled("computed", [f"{result.adjusted.computed_score}, by the tests below"])
        yield from _labelled("changed", list(map(outline.change_text, result.adjusted.changes)))
        yield from (*notes, Row())
    for number, assignment in enumerate(result.assignments):
        if number:
            yield Row()
        name = f"{assignment.name}, as computed" if result.adjusted else assignment.name
        yield heading(name, result.submission, assignment)
        if not number and not result.adjusted:
            yield from notes
        for block in _blocks(assignment):
            if block:
                yield from (Row(), *block)
    if len(result.assignments) != 1 and not result.adjusted:
        yield from (Row(), heading("total", result.submission, result))


def loss_rows(loss: Loss) -> Iterator[Row]:
    yield from summary_rows(loss)
    yield from _evidence(loss.failure, loss.hints)
    if loss.further:
        return
    yield from _labelled("mend first", [loss.causes] if loss.causes else [])
    yield from _labelled("note", list(dict.fromkeys(i.note for i in loss.items if i.note)))
    yield from _hidden(loss.items)


def summary_rows(loss: Loss) -> Iterator[Row]:
    yield _headline(loss.status, f"{loss.title}  {loss.points}", loss.message)
    if len(loss.items) > 1:
        yield Row((_GUTTER, "dim"), ((_names(loss.items), "yellow"),))


def warning_rows(warnings: list[str]) -> list[Row]:
    return [Row(("! ", "yellow"), ((warning, "yellow"),)) for warning in warnings]


def by_hand_rows(assignment: AssignmentResult) -> list[Row]:
    return [_headline(i.status, i.name, outline.by_hand_text(i)) for i in assignment.by_hand]


def error_rows(assignment: AssignmentResult) -> list[Row]:
    if not (error := assignment.error):
        return []
    title = _headline("failed", "not graded", error.message)
    return [title, *_evidence(error, [error.hint] if error.hint else [])]


def heading(name: str, submission: str, scored: Result | AssignmentResult) -> Row:
    colour = "green" if scored.score >= scored.max_score else "yellow"
    points = (f"{scored.score}/{scored.max_score}", f"bold {colour}")
    title = inert(name).strip().replace("::", ":\\:")
    return Row((f"{title}  ·  ", "bold"), ((f"{submission}  ·  ", ""), points))


def _headline(status: Status, title: str, message: str) -> Row:
    colour = {"failed": "red", "passed": "green"}.get(status, "yellow")
    spans = ((f"{title}   ", f"bold {colour}"), (message, ""))
    hang = _GUTTER.ljust(min(len(f"x {title}   "), _DEEPEST_HANG))
    return Row((f"{MARKS[status]} ", colour), spans, hang)


def _names(items: list[Item]) -> str:
    return "  ".join(map(outline.shown_name, items))


def _blocks(assignment: AssignmentResult) -> Iterator[list[Row]]:
    yield warning_rows(assignment.warnings)
    yield error_rows(assignment)
    yield list(_passed([item for item in assignment.tested if item.status == "passed"]))
    losses = outline.losses(assignment)
    yield from (list(loss_rows(loss)) for loss in losses if not loss.is_echo)
    yield [row for loss in losses if loss.is_echo for row in loss_rows(loss)]
    yield by_hand_rows(assignment)
    yield [
        Row((f"· {label:<{_LABEL_WIDTH}}", "dim"), ((text, "dim"),), "·".ljust(_LABEL_WIDTH + 2))
        for label, text in outline.footnotes(assignment)
    ]


def _passed(items: list[Item]) -> Iterator[Row]:
    if items:
        yield Row(("✓ ", "green"), ((_names(items), "green"),), "✓ ")
    yield from _labelled("note", [f"{names}: {note}" for names, note in outline.notes(items)])
    yield from _hidden(items)


def _hidden(items: list[Item]) -> Iterator[Row]:
    verdicts = [f"{trace.status}: {trace.name}" for trace in outline.hidden_traces(items)]
    return _labelled("hidden", verdicts)


def _evidence(failure: Failure, hints: list[str]) -> Iterator[Row]:
    place = outline.place(failure)
    if len(hints) > MOST_HINTS:
        hints = [*hints[: MOST_HINTS - 1], f"… and {len(hints) - MOST_HINTS + 1} more hints"]
    verdict = [
        *_labelled("expected", failure.expected, "green"),
        *_labelled("then" if failure.behind else "yours", failure.actual, "red"),
        *_labelled("at", [f"{place}   {failure.source}".strip()] if place else [], "bold"),
        *_labelled("", outline.about_the_line(failure)),
        *_labelled("edit", failure.edit),
        *_labelled("hint", hints),
    ]
    yield from _steps(failure.steps)
    if failure.steps and verdict:
        yield Row((_GUTTER, "dim"))
    yield from verdict


def _steps(steps: list[str]) -> Iterator[Row]:
    lines = [(step, "cyan") for step in steps]
    if len(lines) > MOST_STEPS:
        left_out = len(lines) - (MOST_STEPS - 1)
        notice = f"… {left_out} steps left out here: --html and --json have them all"
        lines[_FIRST_STEPS : _FIRST_STEPS + left_out] = [(notice, "dim")]
    for line in lines:
        yield Row((_GUTTER, "dim"), (line,), f"{_GUTTER}  … ")


def _labelled(label: str, lines: list[str], style: str = "") -> Iterator[Row]:
    blank = _GUTTER + " " * _LABEL_WIDTH
    for number, line in enumerate(lines):
        lead = blank if number else f"{_GUTTER}{label:<{_LABEL_WIDTH}}"
        yield Row((lead, "dim"), ((line, style),), blank)
