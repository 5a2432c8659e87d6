"""The terminal's report as plain text, unwrapped. It is safe to print in a CI log."""

from collections.abc import Iterable, Sequence

from grader.report.outline import Loss
from grader.report.rows import Row, inert, loss_rows, result_rows
from grader.result import Item, Result


def failure_text(item: Item) -> str:
    """Points, message, steps, difference and hint. Empty for an item that passed."""
    if item.status == "passed":
        return ""
    return "\n".join(loss_text(Loss([item], further=each)) for each in (None, *item.further))


def loss_text(loss: Loss) -> str:
    return _text(loss_rows(loss))


def result_text(result: Result, remarks: Sequence[str] = ()) -> str:
    return _text(result_rows(result, remarks))


def _text(rows: Iterable[Row]) -> str:
    lines = (row.lead[0] + "".join(inert(text) for text, _ in row.spans) for row in rows)
    return "\n".join(line.rstrip() for line in lines)
