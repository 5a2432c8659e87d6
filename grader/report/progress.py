"""A result beside the one before it: what was mended, what broke, and what to mend next."""

from collections.abc import Iterator, Mapping

from grader.report import outline, rows
from grader.report.outline import MARKS, Loss
from grader.report.rows import Row
from grader.result import AssignmentResult, Item, Result, Status


def progress_rows(result: Result, before: Mapping[str, AssignmentResult]) -> list[Row]:
    """An assignment that changed comes first, since that is the one being worked on."""
    shown: list[Row] = []
    for graded in sorted(result.assignments, key=lambda graded: graded == before.get(graded.name)):
        shown += _rows(result.submission, graded, before.get(graded.name))
    if len(result.assignments) > 1:
        shown += [rows.heading("total", result.submission, result), Row()]
    return shown


def _rows(submission: str, now: AssignmentResult, before: AssignmentResult | None) -> Iterator[Row]:
    title = rows.heading(now.name, submission, now)
    if before and before.score != now.score:
        title = Row(title.lead, (*title.spans, (f"  (was {before.score})", "dim")))
    earlier = {item.name: item for item in before.items} if before and not now.error else {}
    pairs = [(earlier[item.name], item) for item in now.items if item.name in earlier]
    mended = [new for old, new in pairs if old.status != "passed" and new.status == "passed"]
    broke = [new for old, new in pairs if old.status == "passed" and new.status != "passed"]
    losses = sorted(outline.losses(now), key=lambda loss: _urgency(loss, now, broke))
    blocks = [
        [title, *_named("passed", "mended", mended), *_named("failed", "broke", broke)],
        rows.error_rows(now) or (list(rows.loss_rows(losses[0])) if losses else [_ALL_PASS]),
        [row for loss in losses[1:] if not loss.further for row in rows.summary_rows(loss)],
        rows.by_hand_rows(now) + rows.warning_rows(now.warnings),
    ]
    for block in filter(None, blocks):
        yield from (*block, Row())


_ALL_PASS = Row((f"{MARKS['passed']} ", "green"), (("every item passes", "green"),))


def _named(status: Status, label: str, items: list[Item]) -> list[Row]:
    if not items:
        return []
    lead, colour = f"{MARKS[status]} {label:<8}", "green" if status == "passed" else "red"
    names = "  ".join(map(outline.shown_name, items))
    return [Row((lead, f"bold {colour}"), ((names, colour),), MARKS[status].ljust(len(lead)))]


def _urgency(loss: Loss, graded: AssignmentResult, broke: list[Item]) -> tuple[bool, bool, int]:
    """First what the last save broke, then what blocks the most. Ties keep the report's order."""
    names = {item.name for item in loss.items}
    blocked = [i for i in graded.items if i.status == "blocked" and names.intersection(i.caused_by)]
    return loss.is_echo, not any(item in broke for item in loss.items), -len(blocked)
