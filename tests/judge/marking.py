"""Grading an edited reference in this process."""

from grader.api import grade
from tests.command import ACROSS, edited, hand_in, reference_text


def marked(folder, name, *edits, tail="", assignment=None, **options):
    hand_in(folder, {f"{name}.py": edited(reference_text(name), *edits) + tail})
    (result,) = grade(folder / f"{name}.py", assignment, **options).assignments
    return result


def item(result, name):
    return next(item for item in result.items if item.name == name)


def lost(result):
    return {item.name: item.status for item in result.items if item.status != "passed"}


def lost_operations(result):
    return {name: status for name, status in lost(result).items() if name not in ACROSS}


def shown(result):
    """The failures that have steps, by item."""
    return {i.name: i.failure for i in result.items if i.failure and i.failure.steps}
