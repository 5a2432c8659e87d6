"""Where in a function a missing statement may go, and where it looks most at home."""

from __future__ import annotations

import ast
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from grader.languages.python.changes import Action, Change
from grader.languages.python.mending.edit import Draft
from grader.languages.python.mending.habits import differences
from grader.languages.python.mending.program import JUMPS, LOOPS, Scope, Statement
from grader.languages.python.mending.queue import NEVER
from grader.languages.python.mending.study import Study
from grader.languages.python.mending.text import (
    TOKEN,
    spelling_distance,
    topic,
    variables_in,
    written,
)

_LEAVING = ("return", "raise", "break", "continue")
_MOST_PLACES = 6
USUAL = 0.5  # What the best place for a statement costs. It is charged before the place is sought.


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


class _New(NamedTuple):
    text: str
    tokens: list[str]
    words: frozenset[str]
    writes: tuple[str, ...]
    calls: bool
    leaves: bool
    shared: bool  # It matters outside the function.
    counts: bool


class Placing:
    """`cost` is that of the likeliest gap, and the costs of `drafts` come on top of it."""

    def __init__(self, study: Study, scope: Scope) -> None:
        self._study, self._scope = study, scope
        self._is_recursive = any(scope.own_name in at.words for at in scope.statements)
        blocks = [scope.body, *(b for at in scope.statements for b in at.blocks)]
        self._blocks = [self._gaps(block) for block in blocks if block[0].scope is scope]
        self.cost = min((gap.cost for gaps in self._blocks for gap in gaps), default=NEVER)
        ends = [gap.after is None or gap.after.is_hollow for gaps in self._blocks for gap in gaps]
        self._has_end = any(ends)
        self._tried: set[str] = set()
        self._footprints: dict[Statement, _New] = {}
        self._present = {at.text for at in scope.statements}

    def _gaps(self, block: list[Statement]) -> list[Gap]:
        outers = list(block[0].ancestors())
        loops = [outer for outer in outers if isinstance(outer.node, LOOPS)]
        hides = {at for outer in (block[0], *outers) for at in _other_branches(outer)}
        bound = {name for name, first in self._scope.variables.items() if first < 0}
        for at in self._scope.statements[: block[0].order]:
            bound.update(() if at in hides else at.binds)
        gaps = []
        for before, after in zip([None, *block], [*block, None], strict=True):
            bound.update(
                name for at in (before.with_inner() if before else ()) for name in at.binds
            )
            cost = self._study.suspicion.gap_cost(before, after)
            if before and before.is_hollow:
                continue
            # A function that is nothing but `pass` may well be meant so.
            if after and after.is_hollow and len(self._scope.statements) > 1:
                cost -= 2.5
            if self._study.clues.hangs and not self._is_recursive:
                cost += (
                    -2 if any(map(self._study.oddities.is_stuck, loops)) else 0 if loops else 1.5
                )
            gap = Gap(cost, before, after, frozenset(bound), bool(loops))
            if cost < NEVER and gap.anchor.number:
                gaps.append(gap)
        return gaps

    def drafts(self, text: str) -> Iterator[tuple[float, Draft]]:
        target, sign, value = text.partition(" = ")
        parts = target.split(", ") if sign else []
        if text in self._tried or target == value or len(set(parts)) < len(parts):
            return
        self._tried.add(text)
        if text.startswith("return") and not self._has_end:
            return
        new = self._read(text, written(text))
        reads = variables_in(value if sign and not any(c in target for c in ".[:") else text)
        needed = {name for name in reads if name in self._scope.variables}
        if " for " in text or text.startswith("for "):
            needed = {name for name in needed if f"for {name} " not in text}
        best = [
            min(((self._cost(gap, new), gap) for gap in run), key=lambda pair: pair[0])
            for gaps in self._blocks
            for run in self._runs(
                [g for g in gaps if needed <= g.bound and self._allows(g, new)], new
            )
        ]
        best.sort(key=lambda pair: pair[0])
        start = (2 if text in self._present else 0) - USUAL
        for rank, (cost, gap) in enumerate(best[:_MOST_PLACES]):
            yield start + cost - self.cost + 0.4 * rank, _draft(gap, text)

    def _allows(self, gap: Gap, new: _New) -> bool:
        if not gap.in_loop and not new.words.isdisjoint(("break", "continue")):
            return False
        if new.tokens[0] in _LEAVING:
            return gap.after is None or gap.after.is_hollow
        unbound = self._study.oddities.unbound(self._scope)
        order = gap.after.order if gap.after else gap.anchor.order + 1
        return all(order <= unbound[name].order for name in new.writes if name in unbound)

    def _runs(self, gaps: list[Gap], new: _New) -> list[list[Gap]]:
        """Gaps between which the statement could move without changing what the code does."""
        runs: list[list[Gap]] = []
        for gap in gaps:
            if not runs or gap.before is None or self._interferes(gap.before, new):
                runs.append([])
            runs[-1].append(gap)
        return runs

    def _interferes(self, statement: Statement, new: _New) -> bool:
        old = self._footprint(statement)
        if old.counts and new.counts:
            return False
        if not new.words.isdisjoint(old.writes) or not old.words.isdisjoint(new.writes):
            return True
        if old.leaves or (old.calls and (new.shared or not old.words.isdisjoint(new.words))):
            return True
        return old.shared and (new.calls or new.leaves)

    def _footprint(self, statement: Statement) -> _New:
        if statement not in self._footprints:
            inner = list(statement.with_inner())
            writes = [name for at in inner for name in (*written(at.text), *at.binds)]
            self._footprints[statement] = self._read("; ".join(at.text for at in inner), writes)
        return self._footprints[statement]

    def _read(self, text: str, writes: Sequence[str]) -> _New:
        tokens = TOKEN.findall(text)
        words = frozenset(filter(str.isidentifier, tokens))
        calls = "(" in text and not words.isdisjoint(self._study.program.named)
        leaves = not words.isdisjoint(_LEAVING)
        shared = calls or leaves or any(name not in self._scope.variables for name in writes)
        counts = ";" not in text and text.endswith((" += 1", " -= 1"))
        return _New(text, tokens, words, tuple(writes), calls, leaves, shared, counts)

    def _cost(self, gap: Gap, new: _New) -> float:
        habits, own = self._study.habits, topic(new.text)
        before, after = gap.before, gap.after
        evidence, targets = 0.0, _targets(new.text)
        for neighbour, is_before in ((before, True), (after, False)):
            if neighbour is None:
                continue
            other = topic(neighbour.text)
            if other != own and habits.sequels[(other, own) if is_before else (own, other)]:
                evidence += 0.7
            pairs = differences(neighbour.tokens, new.tokens)
            lead = sum(habits.ordered[a, b] - habits.ordered[b, a] for a, b in pairs)
            if pairs:
                evidence += 0.6 if lead == 0 else 1.1 if (lead > 0) == is_before else 0.1
            if neighbour.text == new.text or not _targets(neighbour.text).isdisjoint(targets):
                evidence -= 2
            evidence += 0.5 * len(new.words.intersection(neighbour.words)) / len(new.words)
        outer = gap.anchor.parent
        if outer and outer.scope is self._scope:
            evidence += 0.4 * any(name in outer.words for name in variables_in(new.text)[:1])
        if before and after:
            if after in habits.paired.get(before, ()) and topic(before.text) != own:
                evidence -= 0.5
            if habits.sequels[topic(before.text), topic(after.text)] > 1:
                evidence -= 0.3
        if self._scope.is_constructor and new.writes:
            evidence += self._among_fields(gap, new.writes[0])
        elif new.leaves:
            evidence += 1 if before is None or not new.words.isdisjoint(before.binds) else 0.3
        elif all(name in self._scope.variables for name in new.writes) and new.writes:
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
            evidence += 0.2
        return gap.cost + 1 - evidence

    def _among_fields(self, gap: Gap, name: str) -> float:
        """Fields are set beside those of like names, and about in the order of their first use."""
        order = self._study.habits.first_uses
        evidence = 0.01 * gap.anchor.order
        for neighbour in (gap.before, gap.after):
            for other in written(neighbour.text)[:1] if neighbour else ():
                evidence += 1.5 * max(0.7 - spelling_distance(name, other), 0)
        for at in self._scope.body:
            is_before = gap.after is None or at.order < gap.after.order
            for other in written(at.text)[:1]:
                if other in order and name in order and (order[other] < order[name]) == is_before:
                    evidence += 0.25
        return evidence


@lru_cache(maxsize=1024)
def _targets(text: str) -> frozenset[str]:
    """What it assigns to. Doing so right beside another line only covers up that line's slip."""
    return frozenset(text.partition(" = ")[0].split(", ") if " = " in text else ())


def _other_branches(at: Statement) -> Iterator[Statement]:
    if at.parent and isinstance(at.parent.node, ast.If):
        for block in at.parent.blocks:
            if block is not at.block:
                yield from (inner for top in block for inner in top.with_inner())


def _draft(gap: Gap, text: str) -> Draft:
    at = gap.anchor
    if gap.after and gap.after.is_hollow and gap.after.number:
        at, action, line = gap.after, Action.REPLACE, gap.after.line
    elif gap.before:
        action, line = Action.AFTER, at.node.end_lineno
    else:
        action, line = Action.BEFORE, at.parent.line if at.parent else at.line
        if at.parent and at.block is not at.parent.blocks[0]:
            line = at.line - 1
        elif at.parent and at.node is not at.parent.node.body[0]:
            line = at.parent.node.body[0].end_lineno  # The docstring.
    return Draft(at, line, text, (Change(at.number, action, text),), missing=True)
