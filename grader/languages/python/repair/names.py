"""Edits that put one name for another: a misspelling, or the wrong variable, field or function."""

import ast
import builtins
import re
from collections import deque
from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache
from typing import Any

from grader.contract.repair import Clues
from grader.languages.python.nodes import name_of
from grader.languages.python.repair import weights
from grader.languages.python.repair.program import (
    PATHS,
    Program,
    Rewrite,
    Statement,
    is_called,
    is_set,
    uses,
)
from grader.languages.python.repair.weights import COMMON, GLARING, OCCASIONAL, RARE, UNCOMMON

MAX_NAMES_FOR_A_PLACE = 8

_BUILT_IN_METHODS = sorted(
    {name for kind in (list, dict, set, deque) for name in dir(kind) if name[0] != "_"}
)
_BUILT_IN_FUNCTIONS = ("len", "range", "list", "set", "dict", "sorted", "min", "max", "enumerate")
# Python's own names that are taken for each other.
_CONFUSED = [
    ("min", "max"),
    ("any", "all"),
    ("list", "set", "sorted", "reversed"),
    ("len", "sum"),
    ("append", "add", "extend", "update", "appendleft"),
    ("add", "discard", "remove"),
    ("remove", "pop", "popleft"),
    ("keys", "values", "items"),
    ("union", "intersection", "difference"),
    ("sort", "reverse"),
]
_MANGLING = re.compile(r"^_[A-Za-z]\w*?(?=__\w)")


def unmangled(name: str) -> str:
    """Return `__x` for `_Graph__x`, which is how Python names a private member when it runs."""
    return _MANGLING.sub("", name)


class Renamer:
    """Proposes names for one failure. `operations` are the functions that the grader calls."""

    def __init__(self, program: Program, clues: Clues, operations: Collection[str]) -> None:
        self._program, self._operations, self._accident = program, operations, clues.accident
        named = (*clues.fields, clues.accident.name if clues.accident else "")
        self._in_clues = [name for name in map(unmangled, named) if name.isidentifier()]

    def rewrites(self, at: Statement, node: Any) -> Iterator[Rewrite]:
        """Yield the edits of one node of a statement."""
        if isinstance(node, ast.Call):
            yield from self._lost_arguments(at, node)
        if not isinstance(node, ast.Name | ast.Attribute):
            return
        parent = at.parents[node]
        if isinstance(node, ast.Name):
            owner, options = "", self._variables(at, node)
            yield from self._lost_self(at, node)
        else:
            owner, options = at.of(node).removesuffix(node.attr), self._members(at, node)
        for rank, (cost, name) in enumerate(sorted(options)[:MAX_NAMES_FOR_A_PLACE]):
            yield cost + weights.NEXT_BEST_NAME * rank.bit_length(), at.put((node, owner + name))
        if not is_called(node, parent) and isinstance(node.ctx, ast.Load):
            yield from self._lost_endings(at, node)

    def _variables(self, at: Statement, node: ast.Name) -> Iterator[tuple[int, str]]:
        program, scope, old = self._program, at.scope, node.id
        known = [name for name, line in scope.bound.items() if line <= at.lines[-1]]
        is_unknown = not (old in known or old in program.globals or hasattr(builtins, old))
        if is_set(node, at.parents[node]):
            if not at.function:
                return self._members(at, node)
            unset = [n for n in scope.read if self._is_unset(at, n)]
            names = [name for name in (*scope.bound, *unset) if name != "self"]
            return self._costs(at, node, names, unset, is_odd=not scope.read[old])
        if is_called(node, at.parents[node]):
            names = self._functions(at, node, [*known, *program.globals], is_unknown)
            others = [*program.globals, *_BUILT_IN_FUNCTIONS] if is_unknown else []
            return self._costs(at, node, [*names, *others], is_odd=is_unknown)
        if is_unknown and not _is_written_through(at, node):
            known += program.globals
        elif old in program.globals and old not in scope.bound:
            known = [name for name in program.globals if name.isupper() and old.isupper()]
        unread = [name for name in known if name in scope.bound and not scope.read[name]]
        idle = [name for name in unread if name not in ("self", "_")]
        return self._costs(at, node, known, idle, is_unknown)

    def _is_unset(self, at: Statement, name: str) -> bool:
        """Say whether no line up to this one binds the name."""
        if name in at.scope.bound:
            return at.scope.bound[name] > at.line
        return not (name in self._program.globals or hasattr(builtins, name))

    def _members(self, at: Statement, node: Any) -> Iterator[tuple[int, str]]:
        program, old, parent = self._program, name_of(node), at.parents[node]
        is_unknown = not program.set_members[old] and old not in _BUILT_IN_METHODS
        if is_called(node, parent):
            names = self._functions(at, node, program.set_members, is_unknown)
            others = _BUILT_IN_METHODS if is_unknown else []
            return self._costs(at, node, [*names, *others], is_odd=is_unknown)
        fields = [*program.fields, *self._in_clues]
        if not is_set(node, parent):
            unread = [name for name in fields if not program.read_members[name]]
            return self._costs(at, node, fields, unread, is_unknown)
        if isinstance(node, ast.Attribute) and at.of(node.value) in program.globals:
            # A new attribute of a module or class would outlast the patch.
            fields = fields if at.of(node.value) in at.scope.bound else []
        if program.set_members[old] == 1 and program.read_members[old]:
            return iter(())  # The lines that read it would be left with nothing.
        unset = [name for name in fields if not program.set_members[name]]
        return self._costs(at, node, fields, unset, is_odd=not program.read_members[old])

    def _functions(
        self, at: Statement, node: Any, visible: Collection[str], is_unknown: bool
    ) -> list[str]:
        """Return the functions that the call may have been meant for."""
        functions, old = self._program.functions, name_of(node)
        names = [name for family in _CONFUSED if old in family for name in family]
        if is_unknown or (old in functions and self._may_redirect(at, old)):
            given = len(at.parents[node].args) + len(at.parents[node].keywords)
            names += [n for n, f in functions.items() if n in visible and given in _arity(f)]
        return [name for name in names if not name.endswith("__")]

    def _may_redirect(self, at: Statement, name: str) -> bool:
        """Say whether another function may be called instead, without dropping the student's work.

        To hand a wrong depth-first search over to the breadth-first one would repair nothing.
        """
        called = self._program.functions[name]
        if called in at.ancestors():
            return bool(self._accident and self._accident.kind == "recursion")
        callers = (s for s in self._program.statements if name in s.words and s is not at)
        return name in self._operations or any(called not in s.ancestors() for s in callers)

    def _costs(
        self,
        at: Statement,
        node: Any,
        names: Iterable[str],
        idle: Collection[str] = (),
        is_odd: bool = False,
    ) -> Iterator[tuple[int, str]]:
        """Yield each name with its cost. The old one `is_odd` if it is never set, or never read."""
        old, ways, seen = name_of(node), uses(node, at.parents[node]), self._program.uses
        start = OCCASIONAL + weights.OLD_NAME_FITS * sum(seen[old, way] > 1 for way in ways)
        for name in set(names) - {old}:
            likeness = _likeness(old, name)
            cost = start + round(weights.OTHER_SPELLING * (1 - likeness))
            cost += round(weights.MISSPELT * likeness) if is_odd else 0
            cost += weights.NEW_NAME_FITS * sum(seen[name, way] > 0 for way in ways)
            cost += weights.NEW_NAME_IS_IDLE if name in idle else 0
            cost += weights.NEW_NAME_IN_CLUES if name in self._in_clues else 0
            yield cost, name

    def _lost_self(self, at: Statement, node: ast.Name) -> Iterator[Rewrite]:
        if "self" in at.scope.bound and node.id in (
            *self._program.fields,
            *self._program.functions,
        ):
            is_idle = node.id not in at.scope.bound or not at.scope.read[node.id]
            cost = COMMON if is_idle and node.id not in self._program.globals else RARE
            yield cost, at.put((node, f"self.{node.id}"))

    def _lost_endings(self, at: Statement, node: Any) -> Iterator[Rewrite]:
        """Yield the brackets of a call, or a field of what is elsewhere used as a record."""
        program, old, text = self._program, name_of(node), at.of(node)
        is_method = isinstance(node, ast.Attribute) and old in _BUILT_IN_METHODS
        if old in program.functions or (is_method and not program.set_members[old]):
            yield COMMON, at.put((node, f"{text}()"))
        elif old != "self" and any(program.uses[old, f"has {name}"] for name in program.fields):
            fields = sorted(program.fields, key=lambda name: -program.uses[old, f"has {name}"])
            cost = RARE if isinstance(at.parents[node], ast.Attribute) else UNCOMMON
            for field in fields[:MAX_NAMES_FOR_A_PLACE]:
                yield cost, at.put((node, f"{text}.{field}"))

    def _lost_arguments(self, at: Statement, call: ast.Call) -> Iterator[Rewrite]:
        function = self._program.functions.get(name_of(call.func))
        given = [at.of(argument) for argument in (*call.args, *call.keywords)]
        if not function or len(given) + 1 not in _arity(function):
            return
        cost = UNCOMMON if len(given) in _arity(function) else GLARING
        for index, parameter in enumerate(_parameters(function)[: len(call.args) + 1]):
            for name in at.scope.bound:
                if name not in given and (name == parameter or cost == GLARING):
                    arguments = ", ".join([*given[:index], name, *given[index:]])
                    yield cost, at.put((call, f"{at.of(call.func)}({arguments})"))


def _is_written_through(at: Statement, node: Any) -> bool:
    """Say whether it starts the target of an assignment. On a class, that would outlast a patch."""
    while getattr(at.parents[node], "value", None) is node and isinstance(at.parents[node], PATHS):
        node = at.parents[node]
    return not isinstance(node.ctx, ast.Load)


def _parameters(function: Statement) -> list[str]:
    listed = (*function.node.args.posonlyargs, *function.node.args.args)
    return [each.arg for each in listed if each.arg not in ("self", "cls")]


def _arity(function: Statement) -> range:
    """Return the numbers of arguments that a function takes."""
    arguments, count = function.node.args, len(_parameters(function))
    most = 255 if arguments.vararg else count + len(arguments.kwonlyargs)
    return range(count - len(arguments.defaults), most + 1)


@lru_cache(maxsize=4096)
def _likeness(one: str, other: str) -> float:
    """Return from 0, for no letter in common, to 1, for the same but for case and underscores."""
    parts = []
    for name in (one, other):
        plain = name.lower().replace("_", "")
        parts.append({*plain, *zip(f"^{plain}", f"{plain}$", strict=True)})
    return 2 * len(parts[0] & parts[1]) / (len(parts[0]) + len(parts[1]))
