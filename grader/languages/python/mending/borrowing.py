"""Missing statements made from the student's own: a neighbour's mirror, or one from elsewhere."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import islice, product
from typing import Any

from grader.languages.python.mending.scopes import Scope, Statement
from grader.languages.python.mending.study import Study
from grader.languages.python.mending.terms import Option, Terms, filled, is_path
from grader.languages.python.mending.text import WORD, spelling_distance

_OPPOSITES = [
    (re.compile(pattern), opposite)
    for pattern, opposite in (
        (r" \+= ", " -= "),
        (r" -= ", " += "),
        (r"\.(add|append)\(", ".remove("),
        (r"\.(remove|discard)\(", ".add("),
        (r"\.remove\(", ".append("),
        (r"\bTrue\b", "False"),
        (r"\bFalse\b", "True"),
        (r"(\(|, )\+?1(?=[,)])", r"\1-1"),
        (r"(\(|, )-1(?=[,)])", r"\g<1>1"),
        (r"(\{\d+\}), None\)", r"\1, \1)"),
        (r"(\{\d+\}), \1\)", r"\1, None)"),
        (r"^([^=:]*\]) = .*", r"del \1"),
        (r"^([^=,]*[.\]][^=,]*) = .*", r"\1 = None"),
        (r"^([^=:]*\]) = .*", r"\1 = 0"),
    )
]


_WRAPPED = re.compile(r"\b(?:reversed|sorted)\(((?:[^(),]|\([^()]*\))*)(?:, \w+=\w+)?\)")


def one_line(at: Statement) -> str:
    """The statement, also a compound one with a single simple statement in it."""
    if not at.blocks:
        return "" if isinstance(at.node, ast.Pass) else at.text
    [first, *rest] = [inner for block in at.blocks for inner in block]
    is_short = at.text and not rest and not first.blocks and first.scope is at.scope
    return f"{at.text} {first.text}" if is_short else ""


def mirrors(study: Study, at: Statement, text: str) -> Iterator[Option]:
    """The text, which is part of the statement, with twins in the place of some of its names."""
    scope = at.scope
    variables = [name for name in scope.variables if name != scope.receiver]
    choices: list[list[tuple[float, str, str]]] = []
    for word in dict.fromkeys(WORD.findall(text)):
        twins = study.habits.twins(word)
        if word in variables:
            sort = study.sorts.variable(scope, word)
            clash = partial(study.likeness.shapes.clash, sort)
            twins = [
                (cost, twin)
                for cost, twin in twins
                if twin in variables and not clash(study.sorts.variable(scope, twin))
            ]
            twins += [
                (1 + study.likeness.distance(sort, study.sorts.variable(scope, other)), other)
                for other in variables
                if other != word
            ]
        if twins:
            choices.append([(0.4, word, word), *((c, word, t) for c, t in sorted(twins)[:2])])
    for choice in islice(product(*choices), 1, 250):
        swaps = {word: twin for _, word, twin in choice}
        merged = len(swaps) - len(set(swaps.values()))
        yield (
            sum(cost for cost, _, _ in choice) + 3 * merged - 0.3 * len(choice),
            swapped(text, swaps),
        )


def swapped(text: str, swaps: dict[str, str]) -> str:
    return WORD.sub(lambda match: swaps.get(match[0], match[0]), text)


@lru_cache(maxsize=1024)
def kinship(one: Scope, other: Scope) -> float:
    """The cost of borrowing from the other function: lower for like topics and names."""
    shared = len(one.topics & other.topics) / max(len(one.topics | other.topics), 1)
    return 2 - 1.5 * shared - 1.5 * max(0.7 - spelling_distance(one.own_name, other.own_name), 0)


def variants(study: Study, text: str) -> Iterator[Option]:
    """The form itself, what takes it back, and either with a field's twin."""
    forms = [(0.0, text)]
    forms += [(0.7, new) for old, other in _OPPOSITES if (new := old.sub(other, text)) != text]
    for cost, form in forms:
        yield cost, form
        for bare in (_WRAPPED.sub(r"\1", form), form.replace(", reverse=True", "")):
            if bare != form:
                yield cost + 0.5, bare
        for field in dict.fromkeys(re.findall(r"\.(\w+)", form)):
            for more, twin in study.habits.twins(field)[:2]:
                yield cost + more + 1, re.sub(rf"\.{field}\b", f".{twin}", form)
    fields = dict.fromkeys(re.findall(r"\.(\w+)", text))
    swaps = {field: twins[0][1] for field in fields if (twins := study.habits.twins(field))}
    if len(swaps) > 1:
        yield 1.3, swapped(text, swaps)


class Form:
    """Part of a statement with holes for its variables, or with `wide` for longer paths."""

    def __init__(self, at: Statement, root: Any, wide: bool = False) -> None:
        self._at, self._whole = at, at.parents[root] in (None, at.tree)
        self._holes: dict[str, list[Any]] = {}
        inside = {root: None}
        for node, parent in at.parents.items():
            if node is root or parent in inside:
                if self._is_hole(node, wide and node is not root):
                    self._holes.setdefault(at.of(node), []).append(node)
                else:
                    inside[node] = None
        marks = [(n, f"\0{i}\1") for i, nodes in enumerate(self._holes.values()) for n in nodes]
        text = at.put(*marks)
        if root is not at.tree:
            before, after = at.put((root, "\0")).split("\0")
            text = text[len(before) : len(text) - len(after)]
        self.text = text.replace("{", "{{").replace("}", "}}").replace("\0", "{").replace("\1", "}")

    def _is_hole(self, node: Any, wide: bool) -> bool:
        at = self._at
        if isinstance(node, ast.Name):
            is_outer = node.id in at.private_names and not self._whole
            local = node.id in at.scope.variables and node.id not in at.private_names
            return (local or is_outer) and is_path(at, node)
        parent = at.parents[node]
        if not wide or not is_path(at, node) or at.of(node.value) == at.scope.receiver:
            return False
        return (
            isinstance(node.ctx, ast.Load)
            and getattr(at.parents.get(parent), "func", None) is not parent
        )

    def fillings(self, terms: Terms, text: str, most: int) -> list[Option]:
        """Of `text`, which is this form's or a variant of it."""
        holes = [
            terms.fitting(self._at, nodes[0]) if f"{{{index}}}" in text else [(0.0, str(index))]
            for index, nodes in enumerate(self._holes.values())
        ]
        return filled(text, holes, most)


@lru_cache(maxsize=512)
def forms(at: Statement) -> list[Form]:
    narrow, wide = Form(at, at.tree), Form(at, at.tree, wide=True)
    return [narrow] if narrow.text == wide.text else [narrow, wide]
