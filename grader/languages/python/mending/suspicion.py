"""How likely each statement is to hold the slip, by what ran and what went wrong."""

from __future__ import annotations

import ast
import math
import re
from functools import cache

from grader.languages.python.mending.clues import Clues, Place
from grader.languages.python.mending.oddities import Oddities
from grader.languages.python.mending.program import Program
from grader.languages.python.mending.queue import NEVER
from grader.languages.python.mending.scopes import JUMPS, Scope, Statement
from grader.languages.python.mending.text import WORD, spelling_distance, written

_INNOCENT = 4
_QUOTED = re.compile(r"'(\w+)'")
_FIELD = re.compile(r"\.(\w+)\b(?!\()")
_MANGLED = re.compile(r"^_[A-Z]\w*?(?=__\w)")


class Suspicion:
    """`named` has the names that the error quotes, and `fields` those of the wrong fields."""

    def __init__(self, program: Program, oddities: Oddities, clues: Clues) -> None:
        self.clues, self._oddities = clues, oddities
        self.fields = _as_spelt(program, clues.fields)
        self._getters: list[Scope] = []
        for name in self.fields[:]:
            getters = [f for f in program.named.get(name, ()) if "property" in f.decorators]
            self._getters += getters
            texts = [at.text for getter in getters for at in getter.statements]
            self.fields += [field for text in texts for field in _FIELD.findall(text)]
        names_something = clues.error.startswith(("AttributeError", "NameError", "UnboundLocal"))
        quoted = _QUOTED.findall(clues.error) if names_something else []
        self.named = [_MANGLED.sub("", name) for name in quoted[-1:]]
        is_unbound = self.named and not clues.error.startswith("AttributeError")
        self.unbound = self.named[0] if is_unbound else ""
        self.guard_cost = (
            -3 if clues.should_do_nothing else -1 if clues.error and not clues.hangs else 0
        )
        self._program = program
        self._at: dict[Place, list[Statement]] = {}
        for at in program.statements:
            for line in range(at.line, at.last_line + 1):
                self._at.setdefault((at.scope.file, line), []).append(at)
        self.last = dict.fromkeys(at for place in clues.last for at in self._running(place))
        self._later = dict.fromkeys(at for place in clues.later for at in self._running(place))
        ran_too = (*clues.earlier, *clues.later)
        self._earlier = dict.fromkeys(at for place in ran_too for at in self._running(place))
        self.error_at = next(iter(self._running(clues.error_at)), None) if clues.error_at else None
        self._words_run = {word for at in (*self.last, *self._earlier) for word in at.words}
        self._last_words = {word for at in (*self.last, *self._later) for word in at.words}
        changed = {name for at in self.last for name in written(at.text)}
        self._neglected = [name for name in self.fields if name not in changed]
        self._showing = {at.scope for at in self._later or self.last}
        self._stale = self._stale_fields(changed)
        self._feeding = self._feeders()
        self.coverage = cache(lambda at: self._coverage(at) + self._innocence(at.scope))

    def _stale_fields(self, changed: set[str]) -> list[str]:
        """Fields on which the wrong value rests, and which the blamed call leaves as they were."""
        texts = [
            at.text
            for at in self._later or self.last
            if not self.fields or any(word in self.fields for word in at.words)
        ]
        read = [name for text in texts for name in _FIELD.findall(text)]
        return (
            [name for name in read if name not in changed and name not in self.fields]
            if self.fields or self._later
            else []
        )

    def _running(self, place: Place) -> list[Statement]:
        return [at for at in self._at.get(place, ()) if at.scope.is_function]

    def _innocence(self, scope: Scope) -> float:
        """Of code that ran, but can hardly have gone wrong in this way."""
        clues, name = self.clues, scope.own_name
        if self.unbound and self.error_at and scope.outer:
            # No other function, and no class, can bind a name for this one.
            is_near = scope in (self.error_at.scope, self.error_at.scope.outer)
            return 0 if is_near and scope.is_function else _INNOCENT
        about_raising = clues.error or clues.hangs or clues.should_do_nothing
        is_check = name not in clues.operations and self._oddities.is_check(name)
        return _INNOCENT if is_check and not about_raising else 0

    def _coverage(self, at: Statement) -> float:
        if isinstance(at.node, ast.FunctionDef):
            return self.coverage(at.blocks[0][0]) + 1.5
        if not at.scope.is_function:
            used = self._words_run.intersection((*at.binds, at.scope.own_name))
            is_excluded = at.scope.is_class and self.clues.wrong_result and not self.clues.earlier
            return 3 if used and not at.blocks and not is_excluded else NEVER
        if at not in self.last and at not in self._earlier:
            # The property of a wrong field runs when the field is read, which is not watched.
            return 2 if at.scope in self._getters else NEVER
        lines = range(at.line, at.last_line + 1)
        passed = max(self.clues.passing.get((at.scope.file, line), 0) for line in lines)
        cost = round(min(1 + 0.35 * math.log(passed), 2.5), 2) if passed else 0
        if at in self.last:
            return cost
        if at in self._later:
            return cost + 2
        return 2.2 if at.scope.is_constructor else 3

    def cost(self, at: Statement) -> float:
        """Of the slip being in this statement."""
        cost = self.coverage(at)
        changes = written(at.text)
        if at is self.error_at:
            return cost - (1 if self.clues.hangs or self._later else 3)
        if at.text.startswith("print(") and (at.following or not self.clues.wrong_result):
            return NEVER
        if self.error_at:
            cost += 1 - self._feeding.get(at, 0)
        if not self._can_spoil_fields(at.scope):
            # Sharing one collection between two fields spoils them only later.
            cost -= 1.5 if any(name in (*self._stale, *self.fields) for name in changes) else 0
        elif any(name in self.fields for name in changes):
            cost -= 1.5
        elif any(word in self.fields for word in at.words):
            cost -= 0.7
        elif self.fields and changes and not at.binds and not self.error_at:
            cost += 0.5
        if at not in self.last and changes and self._last_words.isdisjoint(changes):
            cost += 1
        return cost

    def relevance(self, scope: Scope, name: str) -> float:
        """The cost of a missing statement being one that changes this field or variable."""
        if name in self.named:
            return -3
        if name in self._stale:
            return -2 if self._later else -1.2
        if name in self.fields and self._can_spoil_fields(scope):
            return -2 if name in self._neglected else -1.2
        if self.error_at and name in self.error_at.words:
            return -1.5
        if name in scope.variables:
            return 0
        return 1.5 if self.clues.wrong_result else 0.6

    def _can_spoil_fields(self, scope: Scope) -> bool:
        """The fields were still right before the call that showed the fault."""
        return scope in self._showing or scope.is_constructor or not scope.is_function

    def only_answers(self, scope: Scope) -> bool:
        """Whether it is a helper of a query that gave a wrong answer from right fields."""
        is_own = self.clues.wrong_result and not (self.clues.earlier or self.clues.later)
        asked = [at.scope for at in self.last if at.scope.own_name in self.clues.queries]
        return is_own and not scope.is_constructor and any(s.owner is scope.owner for s in asked)

    def is_forgotten(self, name: str) -> bool:
        """Whether a function or class that nothing calls is not the grader's to call either."""
        if owner := self._program.classes.get(name):
            return not any(member in self.clues.operations for member in owner.variables)
        return name not in self.clues.operations

    def function_cost(self, scope: Scope) -> float:
        """At least, of a statement missing from it."""
        cost = min(map(self.coverage, scope.statements), default=NEVER)
        return cost - (2.5 if any(at.is_hollow for at in scope.statements) else 0)

    def gap_cost(self, before: Statement | None, after: Statement | None) -> float:
        """Of a statement missing between the two, of which one may be the end of the block."""
        witness = before if before and (not after or after.is_definition) else after
        if witness is None or (before and isinstance(before.node, JUMPS)):
            return NEVER
        cost = self.coverage(witness)
        if self.error_at is None:
            return cost
        if before is self.error_at and not before.blocks and not self.clues.hangs:
            return cost + 4
        return cost if self.error_at.scope is witness.scope else cost + 1

    def _feeders(self) -> dict[Statement, float]:
        """The statements that the failing one depends on, each with how directly."""
        if self.error_at is None:
            return {}
        found = dict.fromkeys(self.error_at.scope.statements, 0.7)
        found.update(dict.fromkeys(self.error_at.ancestors(), 1.5))
        words = set(self.error_at.words)
        for weight in (1.8, 1.0):
            feeders = [
                at
                for at in (*self.last, *self._earlier)
                if at.scope.own_name in words
                or (
                    (at.scope is self.error_at.scope or not at.binds)
                    and not words.isdisjoint((*written(at.text), *at.binds))
                )
            ]
            for at in feeders:
                found[at] = max(found.get(at, 0), weight)
                words.update(WORD.findall(at.text))
        return found


def _as_spelt(program: Program, fields: tuple[str, ...]) -> list[str]:
    """The grader cannot tell how a field is spelt that no record has, but other lines may."""
    used = dict.fromkeys(name for at in program.statements for name in _FIELD.findall(at.text))
    found: list[str] = []
    for field in (_MANGLED.sub("", name) for name in fields if name.isidentifier()):
        alike = [name for name in used if spelling_distance(name, field) == 0]
        found += alike if alike and field not in used else [field]
    return found
