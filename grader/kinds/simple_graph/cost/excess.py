"""The evidence that an operation costs too much."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, NamedTuple

from grader.contract.observation import Accident
from grader.kinds.simple_graph.cost.gauge import Work
from grader.kinds.simple_graph.cost.probes import Probe, Star
from grader.languages.python.meter.growth import grows


class Excess(NamedTuple):
    """`kind` says what grew, or that the `accident` happened at the last of the `sizes`.

    `broken` are the operations, with faults shown elsewhere, that the accident is put down to.
    """

    star: Star
    probe: Probe
    sizes: tuple[int, ...]
    works: list[Work]
    kind: Literal["steps", "memory", "accident", "set-up"]
    accident: Accident | None = None
    broken: tuple[str, ...] = ()

    def callees(self, among: Iterable[str]) -> list[str]:
        inside = self.works[-1].inside if self.works else {}
        return [op for op in among if op in inside and op != self.probe.op]

    def is_due_to(self, callee: str) -> bool:
        """Whether the work outside that operation is within bounds."""
        rest = [work.steps - work.inside.get(callee, 0) for work in self.works]
        counted = self.kind == "steps" or (self.kind == "accident" and len(rest) > 1)
        return counted and not grows("steps", self.sizes, rest, self.probe.linear)


def excess_in(star: Star, probe: Probe, sizes: tuple[int, ...], works: list[Work]) -> Excess | None:
    sizes = sizes[: len(works)]
    if grows("steps", sizes, [work.steps for work in works], probe.linear):
        return Excess(star, probe, sizes, works, "steps")
    if grows("memory", sizes, [work.memory for work in works], probe.linear):
        return Excess(star, probe, sizes, works, "memory")
    return None
