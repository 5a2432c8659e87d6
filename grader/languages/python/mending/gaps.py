"""The gaps between statements, and how much at home a new statement looks in one."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from grader.languages.python.mending.habits import Pair, differences
from grader.languages.python.mending.scopes import JUMPS, Scope, Statement
from grader.languages.python.mending.study import Study
from grader.languages.python.mending.text import (
    spelling_distance,
    topic,
    variables_in,
    written,
)


class Gap(NamedTuple):
    cost: float
    before: Statement | None
    after: Statement | None
    bound: frozenset[str]  # The variables that may have a value here.
    in_loop: bool

    @property
    def anchor(self) -> Statement:
        anchor = self.before or self.after
        assert anchor
        return anchor


class Footprint(NamedTuple):
    """What a statement touches."""

    text: str
    tokens: list[str]
    words: frozenset[str]
    writes: tuple[str, ...]
    calls: bool
    leaves: bool
    shared: bool  # It matters outside the function.
    counts: bool


def strangeness(study: Study, gap: Gap, new: Footprint) -> float:
    """The cost of the statement standing there, by its neighbours."""
    scope = gap.anchor.scope
    habits, own = study.habits, topic(new.text)
    before, after = gap.before, gap.after
    evidence, targets = 0.0, _targets(new.text)
    for neighbour, is_before in ((before, True), (after, False)):
        if neighbour is None:
            continue
        other = topic(neighbour.text)
        opposite = after if is_before else before
        is_taken = opposite is not None and topic(opposite.text) == own
        if other != own and habits.sequels[(other, own) if is_before else (own, other)]:
            evidence += 0 if is_taken else 0.7
        pairs = differences(neighbour.tokens, new.tokens)
        lead = sum(habits.ordered[a, b] - habits.ordered[b, a] for a, b in pairs)
        if pairs:
            evidence += 0.6 if lead == 0 else 1.1 if (lead > 0) == is_before else 0.1
            # A line that lacks its twin is the likeliest neighbour.
            evidence += 0 if _has_twin(study, neighbour, pairs) else 0.6
        if neighbour.text == new.text or not _targets(neighbour.text).isdisjoint(targets):
            evidence -= 2
        evidence += 0.5 * len(new.words.intersection(neighbour.words)) / max(len(new.words), 1)
    outer = gap.anchor.parent
    if outer and outer.scope is scope:
        evidence += 0.4 * any(name in outer.words for name in variables_in(new.text)[:1])
    if before and after:
        if after in habits.paired.get(before, ()) and topic(before.text) != own:
            evidence -= 0.5
        if habits.sequels[topic(before.text), topic(after.text)] > 1:
            evidence -= 0.3
    if "__init__" in new.words:
        evidence += 2 if before is None else 0
    elif scope.is_constructor and new.writes:
        evidence = evidence / 3 + _among_fields(study, gap, new)
    elif new.leaves:
        evidence += 1 if before is None or not new.words.isdisjoint(before.binds) else 0.3
    elif all(name in scope.variables for name in new.writes) and new.writes:
        is_first = not gap.bound.issuperset(new.writes)
        if (
            is_first
            and after
            and any(n in at.words for at in after.with_inner() for n in new.writes)
        ):
            evidence += 2.3
        elif not is_first and gap.in_loop and after is None and "= " in new.text:
            evidence += 0.8
    elif after is None or isinstance(after.node, JUMPS):
        evidence += 0.5 if new.counts else 0.2
    return gap.cost + 1 - evidence - 0.01 * (before.index + 1 if before else 0)


def _has_twin(study: Study, at: Statement, pairs: list[Pair]) -> bool:
    names = {old for old, _ in pairs}
    return any(
        {old for old, _ in differences(at.tokens, other.tokens)} == names
        for other in study.habits.paired.get(at, ())
    )


def _among_fields(study: Study, gap: Gap, new: Footprint) -> float:
    """Fields are set beside those of like names, and about in the order of their first use."""
    scope, name, evidence = gap.anchor.scope, new.writes[0], 0.0
    for neighbour, is_before in ((gap.before, True), (gap.after, False)):
        for other in written(neighbour.text)[:1] if neighbour else ():
            likeness = max(0.7 - spelling_distance(name, other), 0)
            evidence += likeness * (1.5 if (len(other) <= len(name)) == is_before else 0.7)
    own = _field_order(study, scope, new.text)
    for at in scope.body:
        is_before = gap.after is None or at.order < gap.after.order
        theirs = _field_order(study, scope, at.text)
        if (theirs < own) == is_before:
            evidence += 0.15 if theirs[0] == own[0] else 0.6
    return evidence


def _field_order(study: Study, scope: Scope, text: str) -> tuple[int, int]:
    """Those that come from parameters stand first."""
    given = [name for name in variables_in(text) if name in scope.parameters[1:]]
    first_use = study.habits.first_uses.get(next(iter(written(text)), ""), 0)
    return scope.parameters.index(given[0]) if given else len(scope.parameters), first_use


@lru_cache(maxsize=1024)
def _targets(text: str) -> frozenset[str]:
    """What it assigns to. Doing so right beside another line only covers up that line's slip."""
    return frozenset(text.partition(" = ")[0].split(", ") if " = " in text else ())
