"""One self-contained page: the score, the rubric, and each fault step by step."""

from __future__ import annotations

from dataclasses import dataclass

from grader.report import drawing, outline
from grader.report.page import environment
from grader.result import Failure, Frame, Picture, Result


@dataclass(frozen=True)
class Side:
    """One graph as it should be or as it is. Without a picture, `absence` says why."""

    title: str
    tone: str
    picture: Picture | None
    drawing: drawing.Drawing | None
    absence: str


@dataclass(frozen=True)
class Step:
    """`graphs` maps each live graph to its two sides. It is empty for a step with no frame."""

    number: int
    code: str
    graphs: dict[str, tuple[Side, Side]]


def render(result: Result) -> str:
    template = environment().get_template("report.html")
    return template.render(result=result, outline=outline, steps_of=_steps, radius=drawing.RADIUS)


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
            _side("Expected", "passed", expected.get(graph), rings[graph]),
            _side("Yours", "failed", actual.get(graph), rings[graph]),
        )
        for graph in expected | actual
    }


def _side(title: str, tone: str, picture: Picture | None, ring: drawing.Ring) -> Side:
    if picture is None:
        return Side(title, tone, None, None, "Nothing to draw: the call did not return.")
    if picture.problem:
        return Side(title, tone, None, None, picture.problem)
    return Side(title, tone, picture, ring.draw(picture), "")
