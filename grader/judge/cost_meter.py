"""Asking the child's meter for the work of probes, and the rule for work that grows too fast."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice, pairwise
from typing import Annotated

import msgspec

from grader.child import wire
from grader.judge.answer import Accident, typed
from grader.judge.cost_probes import Probe, Star, program
from grader.sandbox.process import Death
from grader.sandbox.runner import Runner

# A scan to the middle of a list takes half a step for each member; right code takes none.
SLOPE = 0.1
BYTES_PER_STEP = 8

Count = Annotated[int, msgspec.Meta(ge=0, le=1 << 60)]


class Work(msgspec.Struct):
    """`inside` has the steps within each operation that ran. The place is of the hottest line."""

    steps: Count
    memory: Count
    inside: dict[str, Count] = {}
    file: str = ""
    line: Count = 0


class Reading(msgspec.Struct):
    works: list[Work] = []
    accident: Accident | None = None


def grows(sizes: Sequence[int], amounts: Sequence[float], linear: bool) -> bool:
    """Whether the work, for each unit that is allowed, rises with n from every size to the next."""
    points = [
        (n, amount / n if linear else amount) for n, amount in zip(sizes, amounts, strict=False)
    ]
    return all(
        more - less > SLOPE * (big - small) for (small, less), (big, more) in pairwise(points)
    )


def measure(
    runner: Runner, star: Star, n: int, probes: list[Probe], explain: bool = False
) -> list[Work] | Accident:
    """The typical work of each probe, all made on one star."""
    steps, measured = program(star, n, probes)
    mode = wire.METER + wire.WATCH * explain
    request = b"\t".join((mode.encode(), *map(msgspec.json.encode, (steps, measured))))
    (answer,) = runner.run([request])
    if isinstance(answer, Death):
        return Accident(answer.kind, answer.text, deadly=True)
    reading = typed(answer, Reading, Reading(accident=Accident("garbled")))
    if reading.accident or len(reading.works) != len(measured):
        return reading.accident or Accident("garbled")
    works = iter(reading.works)
    return [_typical(list(islice(works, len(probe.quarters)))) for probe in probes]


def _typical(works: list[Work]) -> Work:
    """A table that is enlarged now and then costs one call much, and leaves the others alone."""
    median = sorted(works, key=lambda work: work.steps)[len(works) // 2]
    return msgspec.structs.replace(median, memory=min(work.memory for work in works))
