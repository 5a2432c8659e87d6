"""What the student's own lines teach: which names come in pairs, and what follows what."""

from __future__ import annotations

import ast
import keyword
from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import combinations, pairwise

from grader.languages.python.mending.likeness import Likeness
from grader.languages.python.mending.program import Program
from grader.languages.python.mending.scopes import Statement
from grader.languages.python.mending.text import TOKEN, skeleton, topic

Pair = tuple[str, str]
_NEAR = 4
_MOST_DIFFERENCES = 4


def differences(one: list[str], other: list[str]) -> list[Pair]:
    """The names in which two lines of one shape differ. None, if they are not twins."""
    if len(one) != len(other):
        return []
    pairs = []
    for pair in zip(one, other, strict=True):
        if pair[0] != pair[1] and pair not in pairs:
            if not all(name.isidentifier() and not keyword.iskeyword(name) for name in pair):
                return []
            pairs.append(pair)
    return pairs if len(pairs) <= _MOST_DIFFERENCES else []


class Habits:
    def __init__(self, program: Program, likeness: Likeness) -> None:
        self._likeness = likeness
        self.twins = cache(self._twins_of)
        self.ordered: Counter[Pair] = Counter()
        self.paired: dict[Statement, list[Statement]] = {}
        self.skeletons = Counter(skeleton(at.text) for at in program.statements)
        self.sequels: Counter[Pair] = Counter()
        words = [w for at in program.statements if not at.scope.is_constructor for w in at.words]
        names = [name for f in program.functions if f.is_constructor for name in f.parameters]
        self.first_uses = {word: n for n, word in enumerate(dict.fromkeys((*names, *words)))}
        for at in program.statements:
            self._learn(at)
        for function in program.functions:
            self.ordered.update(pairwise(function.signature().parameters))
        for upper, lower in pairwise(program.functions):
            if len(upper.statements) == len(lower.statements) and not upper.is_constructor:
                for left, right in zip(upper.statements, lower.statements, strict=True):
                    self.ordered.update(differences(left.tokens, right.tokens))
        self._twins: dict[str, Counter[str]] = {}
        for (one, other), count in self.ordered.items():
            self._twins.setdefault(one, Counter())[other] += count
            self._twins.setdefault(other, Counter())[one] += count

    def _twins_of(self, name: str) -> list[tuple[float, str]]:
        """The names that most often take this one's place in a twin line, each with a cost."""
        counts = self._twins.get(name, Counter())
        found = []
        for twin, count in counts.most_common(5):
            unlike = min(self._likeness.distance(kind + name, kind + twin) for kind in ".:")
            found.append((1 - count / counts.total() + 0.5 * max(unlike - 1, 0), twin))
        return sorted(found)[:3]

    def are_twins(self, one: str, other: str) -> bool:
        return other in self._twins.get(one, ())

    def _learn(self, at: Statement) -> None:
        if at.previous:
            self.sequels[topic(at.previous.text), topic(at.text)] += 1
        for other in at.scope.statements[max(at.order - _NEAR, 0) : at.order]:
            if pairs := differences(other.tokens, at.tokens):
                self.ordered.update(pairs)
                self.paired.setdefault(at, []).append(other)
                self.paired.setdefault(other, []).append(at)
        for left, right in _side_by_side(at):
            self.ordered.update(differences(left, right))


def _side_by_side(at: Statement) -> Iterator[tuple[list[str], list[str]]]:
    for node in at.parents:
        if isinstance(node, (ast.Tuple, ast.List, ast.BoolOp)):
            parts = node.values if isinstance(node, ast.BoolOp) else node.elts
            yield from combinations([TOKEN.findall(at.of(part)) for part in parts[:3]], 2)
