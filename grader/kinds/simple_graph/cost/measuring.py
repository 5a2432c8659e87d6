"""The `cost` item: which operations do more work on larger graphs than their cost allows.

All probes are first made together on two small stars, and right code is done with that. A probe
that looks bad there is made again on its own, at three sizes, and only that can fail it.
"""

from collections.abc import Collection, Iterable, Mapping
from itertools import islice
from typing import Annotated, Literal, NamedTuple

import msgspec

from grader.contract.contract import Meter
from grader.contract.observation import Accident
from grader.kinds.simple_graph.cost import Bound
from grader.kinds.simple_graph.cost import probes as stars
from grader.kinds.simple_graph.cost.probes import Probe, Star, Step
from grader.languages.python.meter.growth import grows
from grader.sandbox.messages import typed

Count = Annotated[int, msgspec.Meta(ge=0, le=1 << 60)]


class Order(msgspec.Struct):
    """With `lean`, the submission is loaded without its top-level calls and loops."""

    steps: list[Step]
    explain: bool
    lean: bool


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


class Violation(NamedTuple):
    """`kind` says what grew, or that the `accident` happened at the last of the `sizes`."""

    star: Star
    probe: Probe
    sizes: tuple[int, ...]
    works: list[Work]
    kind: Literal["steps", "memory", "accident", "set-up"]
    accident: Accident | None = None

    def callees(self, among: Iterable[str]) -> list[str]:
        inside = self.works[-1].inside if self.works else {}
        return [op for op in among if op in inside and op != self.probe.op]

    def is_due_to(self, callee: str) -> bool:
        """Whether the work outside that operation is within bounds."""
        rest = [work.steps - work.inside.get(callee, 0) for work in self.works]
        counted = self.kind == "steps" or (self.kind == "accident" and len(rest) > 1)
        return counted and not grows("steps", self.sizes, rest, self.probe.linear)


class Measuring:
    """`used` are the operations that the assignment calls, and `broken` those with a fault."""

    def __init__(
        self,
        meter: Meter,
        costs: Mapping[str, Bound],
        used: Collection[str],
        broken: Collection[str],
    ) -> None:
        self._meter, self._costs, self._broken = meter, costs, broken
        self._sizes = stars.sizes_for(costs)
        self._stars = [star for star in stars.STARS if star.builder in used]
        self._warm = False
        # The second copy has less time to load than the first, which a slow demo may need.
        self._lean = isinstance(meter.ask(Order([Step("Graph", ())], False, False)), Accident)

    def violations(self, operations: list[str]) -> dict[str, Violation]:
        found: dict[str, Violation] = {}
        unbuilt: dict[str, Violation] = {}
        judged: set[str] = set()
        for star in sorted(self._stars, key=lambda star: star.builder in self._broken):
            # A broken insert builds a star only for an operation that no other star can judge.
            done = judged if star.builder in self._broken else found
            probes = stars.probes_for(
                star, self._costs, [op for op in operations if op not in done]
            )
            suspects = self._suspects(star, probes)
            n = self._sizes[1]
            if suspects and isinstance(accident := self._measure(star, n, []), Accident):
                lost = {p.op: Violation(star, p, (n,), [], "set-up", accident) for p in probes}
                unbuilt = lost | unbuilt
                if star.builder in lost:
                    found[star.builder] = lost[star.builder]
                continue
            judged.update(probe.op for probe in probes)
            for probe in suspects:
                if probe.op not in found and (violation := self._confirmed(star, probe)):
                    found[probe.op] = violation
        found = {op: violation for op, violation in unbuilt.items() if op not in judged} | found
        return {op: found[op] for op in operations if op in found}

    def _suspects(self, star: Star, probes: list[Probe]) -> list[Probe]:
        """After an accident, any of them may be the cause."""
        if not probes:
            return []
        readings: list[list[Work]] = []
        # The first time that a function is traced takes memory, so that reading is not used.
        first = [] if self._warm else [self._sizes[0]]
        self._warm = True
        for n in (*first, *self._sizes[:2]):
            reading = self._measure(star, n, probes)
            if isinstance(reading, Accident):
                return probes
            readings.append(reading)
        return [
            probe
            for probe, *works in zip(probes, *readings[-2:], strict=True)
            if _violation_in(star, probe, self._sizes, works)
        ]

    def _confirmed(self, star: Star, probe: Probe) -> Violation | None:
        works: list[Work] = []
        for count, n in enumerate(self._sizes, 1):
            reading = self._measure(star, n, [probe], closely=True)
            if isinstance(reading, Accident):
                if count == len(self._sizes) and reading.kind != "laborious":
                    # The graph may be too large to build: the smaller two have shown the growth.
                    break
                return Violation(star, probe, self._sizes[:count], works, "accident", reading)
            works += reading
            if count > 1 and not _violation_in(star, probe, self._sizes, works):
                return None
        return _violation_in(star, probe, self._sizes, works)

    def _measure(
        self, star: Star, n: int, probes: list[Probe], closely: bool = False
    ) -> list[Work] | Accident:
        """The work of each probe, all on one star. `closely` takes several calls, and explains."""
        answer = self._meter.ask(
            Order(stars.program(star, n, probes, closely), closely, self._lean)
        )
        if isinstance(answer, Accident):
            return answer
        reading = typed(answer, Reading, Reading(accident=Accident("garbled")))
        counts = [len(probe.quarters(closely)) for probe in probes]
        if reading.accident or len(reading.works) != sum(counts):
            return reading.accident or Accident("garbled")
        works = iter(reading.works)
        return [_typical(list(islice(works, count))) for count in counts]


def _violation_in(
    star: Star, probe: Probe, sizes: tuple[int, ...], works: list[Work]
) -> Violation | None:
    sizes = sizes[: len(works)]
    if grows("steps", sizes, [work.steps for work in works], probe.linear):
        return Violation(star, probe, sizes, works, "steps")
    if grows("memory", sizes, [work.memory for work in works], probe.linear):
        return Violation(star, probe, sizes, works, "memory")
    return None


def _typical(works: list[Work]) -> Work:
    """A table that is enlarged now and then costs one call much, and leaves the others alone."""
    median = sorted(works, key=lambda work: work.steps)[len(works) // 2]
    return msgspec.structs.replace(median, memory=min(work.memory for work in works))
