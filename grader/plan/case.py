"""A plan: calls in the child's wire format, with the reference's answers."""

from __future__ import annotations

from collections.abc import Iterable

import msgspec

from grader.contract.calls import Call

_CALLS = msgspec.json.Decoder(list[Call])


def encode_calls(calls: Iterable[Call]) -> bytes:
    return msgspec.json.encode(list(calls))


class Case(msgspec.Struct, array_like=True, frozen=True, gc=False):
    """A plain set-up, then steps that are each checked. Tags are joined by spaces."""

    set_up: bytes
    steps: bytes
    answer: bytes
    set_up_tags: str
    step_tags: str

    @property
    def first_step(self) -> int:
        return self.set_up_tags.count(":")

    @property
    def step_count(self) -> int:
        return self.step_tags.count(":")

    @property
    def tags(self) -> list[str]:
        return f"{self.set_up_tags} {self.step_tags}".split()

    @property
    def calls(self) -> list[Call]:
        return _CALLS.decode(self.set_up) + _CALLS.decode(self.steps)

    def request(self, mode: str) -> bytes:
        return b"\t".join((mode.encode(), self.set_up, self.steps))

    def first(self, steps: int) -> Case:
        """The same case, ending after that many steps."""
        return Case(
            self.set_up,
            encode_calls(_CALLS.decode(self.steps)[:steps]),
            b"\t".join(self.answer.split(b"\t")[: 2 * steps + 1]),
            self.set_up_tags,
            " ".join(self.step_tags.split()[:steps]),
        )


class Plan(msgspec.Struct):
    """`probes` build the tiniest graphs, and `random` has the long cases.

    `suites` are for items across operations. `situations` says for each operation how many the
    small graphs tell apart.
    """

    probes: list[Case]
    small: list[Case]
    random: list[Case]
    suites: dict[str, list[Case]]
    traces: list[Case]
    situations: dict[str, int]
    coverage: list[str]
    steps: int
    most_vertices: int
