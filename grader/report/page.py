"""The Jinja environment for every HTML page. A page extends "base.html"."""

from __future__ import annotations

import functools
from pathlib import Path

import jinja2
from markupsafe import Markup

from grader.report.outline import MARKS
from grader.text import plural, printable

_LONGEST_TEXT = 2000


@functools.cache
def environment(*folders: Path) -> jinja2.Environment:
    """Finds templates in `folders`, then here. Every value is escaped and made printable."""
    made = jinja2.Environment(
        loader=jinja2.FileSystemLoader([*folders, Path(__file__).with_name("templates")]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=_shown,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    made.globals.update(marks=MARKS, plural=plural)
    return made


def _shown(value: object) -> object:
    if isinstance(value, str) and not isinstance(value, Markup):
        return "\n".join(printable(line, _LONGEST_TEXT) for line in value.split("\n"))
    return value
