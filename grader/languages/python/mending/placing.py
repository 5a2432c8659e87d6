"""Where in a function a missing statement may go."""

from __future__ import annotations

import ast
from collections.abc import Iterator, Sequence

from grader.languages.python.changes import Action, Change
from grader.languages.python.mending.edit import Draft
from grader.languages.python.mending.gaps import Footprint, Gap, strangeness
from grader.languages.python.mending.queue import NEVER
from grader.languages.python.mending.scopes import LOOPS, Scope, Statement
from grader.languages.python.mending.study import Study
from grader.languages.python.mending.text import (
    TOKEN,
    variables_in,
    written,
)

_LEAVING = ("return", "raise", "break", "continue")
_MOST_PLACES = 6
USUAL = 0.5  # What the best place for a statement costs. It is charged before the place is sought.


class Placing:
    """`cost` is that of the likeliest gap, and the costs of `drafts` come on top of it."""

    def __init__(self, study: Study, scope: Scope) -> None:
        self._study, self._scope = study, scope
        self._locals = {*scope.variables, *study.oddities.unbound(scope)}
        # A right query must not be made to do an update's work.
        is_asked = scope.own_name in study.clues.queries or study.suspicion.only_answers(scope)
        self._is_pure = is_asked and all(
            name in self._locals for at in scope.statements for name in written(at.text)
        )
        self._is_recursive = any(scope.own_name in at.words for at in scope.statements)
        blocks = [scope.body, *(b for at in scope.statements for b in at.blocks)]
        self._blocks = [self._gaps(block) for block in blocks if block[0].scope is scope]
        self.cost = min((gap.cost for gaps in self._blocks for gap in gaps), default=NEVER)
        ends = [gap.after is None or gap.after.is_hollow for gaps in self._blocks for gap in gaps]
        self._has_end = any(ends)
        self._tried: set[str] = set()
        self._footprints: dict[Statement, Footprint] = {}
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
            if after and after.is_hollow and not self._study.oddities.may_be_empty(self._scope):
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
        if "print(" in text or (text.startswith("return") and not self._has_end):
            return
        new = self._read(text, written(text))
        if self._is_pure and not self._locals.issuperset(new.writes):
            return
        reads = variables_in(value if sign and not any(c in target for c in ".[:") else text)
        needed = {name for name in reads if name in self._scope.variables}
        if " for " in text or text.startswith("for "):
            needed = {name for name in needed if f"for {name} " not in text}
        best = [
            min(
                ((strangeness(self._study, gap, new), gap) for gap in run), key=lambda pair: pair[0]
            )
            for gaps in self._blocks
            for run in self._runs(
                [g for g in gaps if needed <= g.bound and self._allows(g, new)], new
            )
        ]
        best.sort(key=lambda pair: pair[0])
        start = (3 if text in self._present else 0) - USUAL
        # What to add is harder to guess than where, so the other places follow closely.
        for rank, (cost, gap) in enumerate(best[:_MOST_PLACES]):
            likeliest = best[0][0]
            more = 0.35 * (cost - likeliest) + 0.1 * rank
            yield start + likeliest - self.cost + more, _draft(gap, text)

    def _allows(self, gap: Gap, new: Footprint) -> bool:
        if not gap.in_loop and not new.words.isdisjoint(("break", "continue")):
            return False
        if new.tokens[0] in _LEAVING:
            return gap.after is None or gap.after.is_hollow
        # A variable is bound on the way to its first use.
        unbound = self._study.oddities.unbound(self._scope)
        for use in (unbound[name] for name in new.writes if name in unbound):
            way = {id(at.block): at.order for at in (use, *use.ancestors())}
            if gap.after is None or gap.after.order > way.get(id(gap.after.block), -1):
                return False
        return True

    def _runs(self, gaps: list[Gap], new: Footprint) -> list[list[Gap]]:
        """Gaps between which the statement could move without changing what the code does."""
        runs: list[list[Gap]] = []
        for gap in gaps:
            if not runs or gap.before is None or self._interferes(gap.before, new):
                runs.append([])
            runs[-1].append(gap)
        return runs

    def _interferes(self, statement: Statement, new: Footprint) -> bool:
        old = self._footprint(statement)
        if old.counts and new.counts:
            return False
        if not new.words.isdisjoint(old.writes) or not old.words.isdisjoint(new.writes):
            return True
        if old.leaves or (old.calls and (new.shared or not old.words.isdisjoint(new.words))):
            return True
        return old.shared and (new.calls or new.leaves)

    def _footprint(self, statement: Statement) -> Footprint:
        if statement not in self._footprints:
            inner = list(statement.with_inner())
            writes = [name for at in inner for name in (*written(at.text), *at.binds)]
            self._footprints[statement] = self._read("; ".join(at.text for at in inner), writes)
        return self._footprints[statement]

    def _read(self, text: str, writes: Sequence[str]) -> Footprint:
        tokens = TOKEN.findall(text)
        words = frozenset(filter(str.isidentifier, tokens))
        calls = "(" in text and not words.isdisjoint(self._study.program.named)
        leaves = not words.isdisjoint(_LEAVING)
        shared = calls or leaves or any(name not in self._scope.variables for name in writes)
        counts = ";" not in text and text.endswith((" += 1", " -= 1"))
        return Footprint(text, tokens, words, tuple(writes), calls, leaves, shared, counts)


def _other_branches(at: Statement) -> Iterator[Statement]:
    if at.parent and isinstance(at.parent.node, ast.If):
        for block in at.parent.blocks:
            if block is not at.block:
                yield from (inner for top in block for inner in top.with_inner())


def _draft(gap: Gap, text: str) -> Draft:
    at, after = gap.anchor, gap.after
    if after and after.is_hollow and after.number:
        change = Change(after.number, Action.REPLACE, text)
        return Draft(after, after.line, text, (change,), missing=True)
    change = Change(at.number, Action.AFTER if gap.before else Action.BEFORE, text)
    # The line above would be a head, or the end of a docstring, a block or a long statement.
    if after and after.number and (not gap.before or at.node.end_lineno > at.line):
        return Draft(at, after.line, text, (change,), missing=True, before=True)
    return Draft(at, at.node.end_lineno, text, (change,), missing=True)
