"""One self-contained page: the score, the rubric, and each fault step by step."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import jinja2
from markupsafe import Markup

from grader.report import drawing, outline
from grader.result import Failure, Frame, Picture, Result
from grader.text import plural, printable

_LONGEST_TEXT = 2000
_NO_PICTURE = Picture("", problem="Nothing to draw: the call did not return.")


@dataclass(frozen=True)
class Side:
    """One graph as it should be or as it is. It is drawn unless the picture has a `problem`."""

    title: str
    tone: str
    picture: Picture
    ring: drawing.Ring


@dataclass(frozen=True)
class Step:
    """`graphs` maps each live graph to its two sides. It is empty for a step with no frame."""

    number: int
    code: str
    graphs: dict[str, tuple[Side, Side]]


def render(result: Result, remarks: Sequence[str] = ()) -> str:
    template = environment().get_template("report.html")
    notes = [*outline.still_to_mark(result), *remarks]
    return template.render(result=result, score_notes=notes, steps_of=_steps, radius=drawing.RADIUS)


def _steps(failure: Failure) -> list[Step]:
    pictures = [p for frame in failure.frames for p in (*frame.expected, *frame.actual)]
    rings = {
        graph: drawing.Ring([p for p in pictures if p.graph == graph])
        for graph in {p.graph for p in pictures}
    }
    frames = {frame.step: _graphs(frame, rings) for frame in failure.frames}
    return [Step(n + 1, code, frames.get(n, {})) for n, code in enumerate(failure.steps)]


def _graphs(frame: Frame, rings: dict[str, drawing.Ring]) -> dict[str, tuple[Side, Side]]:
    expected, actual = ({p.graph: p for p in side} for side in (frame.expected, frame.actual))
    return {
        graph: (
            Side("Expected", "passed", expected.get(graph, _NO_PICTURE), rings[graph]),
            Side("Yours", "failed", actual.get(graph, _NO_PICTURE), rings[graph]),
        )
        for graph in expected | actual
    }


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
    made.globals.update(marks=outline.MARKS, outline=outline, plural=plural)
    return made


def _shown(value: object) -> object:
    if isinstance(value, str) and not isinstance(value, Markup):
        return "\n".join(printable(line, _LONGEST_TEXT) for line in value.split("\n"))
    return value
