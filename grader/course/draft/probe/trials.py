"""Calling one method on the samples, and noting what it does."""

from __future__ import annotations

import random
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from grader.course.draft.probe.builder import Builder, Built, Sample, Style
from grader.course.draft.probe.guard import Outcome, attempt
from grader.course.draft.probe.members import Member
from grader.course.draft.probe.values import snapshot

_CALLS_A_SAMPLE = 4


@dataclass(frozen=True)
class Trial:
    """The arguments and the outcome's value are plain."""

    sample: Sample
    arguments: list[Any]
    outcome: Outcome
    changed: bool


def try_out(
    builder: Builder, member: Member, kinds: Sequence[str], variant: int = 0
) -> list[Trial]:
    """Every variant gets the same calls. They stop at the first that hangs.

    Besides the kinds of an assignment file there are `absent`, `absent_path`, `absent_pair`,
    `minus_one`, and `same` for the argument before.
    """
    trials = []
    for number, sample in enumerate(builder.samples()):
        for turn in range(_CALLS_A_SAMPLE if kinds else 1):
            built = attempt(lambda: builder.build(sample, variant)).value  # noqa: B023
            if built is None or ("edge" in kinds and not built.edges):
                continue
            chance = random.Random(number * _CALLS_A_SAMPLE + turn)
            arguments = _arguments(builder, built, sample, kinds, chance)
            trials.append(call(built, sample, member, arguments))
            if trials[-1].outcome.hung:
                return trials
    return trials


def call(built: Built, sample: Sample, member: Member, arguments: list[Any]) -> Trial:
    before, shown = snapshot(built.graph), built.plain(arguments)
    outcome = attempt(lambda: built.plain(member.call(built.graph, arguments)))
    return Trial(sample, shown, outcome, snapshot(built.graph) != before)


def answered(trials: list[Trial]) -> list[Trial]:
    return [trial for trial in trials if not trial.outcome.error]


def share_answered(trials: list[Trial]) -> float:
    return len(answered(trials)) / len(trials) if trials else 0.0


def _arguments(
    builder: Builder, built: Built, sample: Sample, kinds: Sequence[str], chance: random.Random
) -> list[Any]:
    """Half of the calls get the two ends of an edge, and the others any two vertices."""
    ends = list(chance.choice(sample.edges)[:2])
    if chance.random() < 0.5:
        ends = chance.sample(range(sample.size), 2)
    u, v = (built.vertices[end] for end in ends)
    absent = builder.label(sample.size if builder.style is Style.INDICES else 9)
    values = {
        "edge": chance.choice(built.edges or [None]),
        "weight": chance.randint(1, 4),
        "flag": chance.random() < 0.5,
        "element": "x",
        "new_vertex": absent,
        "absent": absent,
        "minus_one": -1,
        "pair": (u, v),
        "absent_pair": (absent, v),
        "path": [u, v],
        "absent_path": [absent, v],
    }
    arguments: list[Any] = []
    for place, kind in enumerate(kinds):
        if kind == "vertex":
            arguments.append(v if {"vertex", "absent"} & set(kinds[:place]) else u)
        else:
            arguments.append(arguments[-1] if kind == "same" else values[kind])
    return arguments
