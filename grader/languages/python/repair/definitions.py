"""Edits outside the bodies of functions: a lost import or `self`, shared state, a cache."""

import ast
import importlib
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import Any

from grader.languages.python.changes import Action, Change
from grader.languages.python.nodes import FUNCTIONS, name_of
from grader.languages.python.repair.program import Edit, Program, Statement, bound_by
from grader.languages.python.repair.weights import GLARING

_MODULES = ("collections", "heapq", "math", "queue", "copy", "itertools", "functools", "bisect")
_IMPORTED_WHOLE = (*_MODULES, "sys", "operator", "random")
_CACHES = {"cache": "", "lru_cache": "", "cached_property": "property"}  # With what replaces each.


def imports(name: str, file: str, program: Program) -> Iterator[str]:
    """Yield the imports that would define a name in a file: from the others, or the library."""
    for at in program.statements:
        if at.file != file and not at.outer and name in bound_by(at):
            yield f"from {PurePosixPath(at.file).stem} import {name}"
    if name in _IMPORTED_WHOLE:
        yield f"import {name}"
    for module in _MODULES:
        if hasattr(importlib.import_module(module), name):
            yield f"from {module} import {name}"


def redefined(at: Statement) -> Iterator[Edit]:
    """Yield the edits of a `def` line or of a class attribute."""
    owner = at.outer if at.outer and isinstance(at.outer.node, ast.ClassDef) else None
    if shared := shared_defaults(at):
        yield fresh_defaults(at, shared)
    if owner and _shared_name(at):
        yield from _own_attributes(at, owner)
    is_method = owner and isinstance(at.node, FUNCTIONS) and not at.node.decorator_list
    if is_method and "self" not in at.scope.bound:
        new = at.text.replace("(", "(self, ", 1).replace(", )", ")")
        yield Edit(GLARING, at.line, new, (at.change(new),))


def uncached(at: Statement) -> Iterator[Edit]:
    """Yield the edit after which a function remembers no answers."""
    decorators = at.node.decorator_list
    for cache in (node for node in decorators if name_of(node) in _CACHES):
        other = _CACHES[name_of(cache)]
        kept = [other if node is cache else ast.unparse(node) for node in decorators]
        change = Change(at.number, Action.DECORATE, "\n".join(filter(None, kept)))
        new = f"@{other}" if other else ""
        yield Edit(GLARING, cache.lineno, new, (change,), f"@{at.of(cache)}")


def shared_defaults(at: Statement) -> dict[str, ast.expr]:
    """Return a function's parameters whose default is a collection, each with that default."""
    if not (isinstance(at.node, FUNCTIONS) and at.blocks):
        return {}
    arguments = at.node.args
    positional = [*arguments.posonlyargs, *arguments.args]
    optional = [*positional[len(positional) - len(arguments.defaults) :], *arguments.kwonlyargs]
    defaults = zip(optional, [*arguments.defaults, *arguments.kw_defaults], strict=True)
    return {each.arg: value for each, value in defaults if value and is_collection(value)}


def fresh_defaults(at: Statement, shared: dict[str, ast.expr]) -> Edit:
    """Return the edit that makes those defaults anew for every call."""
    head = at.put(*((value, "None") for value in shared.values()))
    lines = [f"if {name} is None: {name} = {at.of(value)}" for name, value in shared.items()]
    added = [Change(at.blocks[0][0].number, Action.BEFORE, line) for line in lines]
    line = min(value.lineno for value in shared.values())
    return Edit(GLARING, line, "\n".join([head, *lines]), (at.change(head), *added))


def _own_attributes(at: Statement, owner: Statement) -> Iterator[Edit]:
    """Yield the edits that give each object its own collection: this one, or all of the class's."""
    constructors = [s for s in at.block if getattr(s.node, "name", "") == "__init__" and s.blocks]
    for shared in ([at], [s for s in at.block if _shared_name(s)]):
        new = "; ".join(f"self.{_shared_name(s)} = {s.of(s.node.value)}" for s in shared)
        if constructors:
            change = Change(constructors[-1].blocks[0][0].number, Action.BEFORE, new)
        elif not owner.node.bases:
            change = Change(at.number, Action.AFTER, f"def __init__(self): {new}")
        else:
            return
        yield Edit(GLARING, at.line, f"{new}  # in __init__", (change,))


def _shared_name(at: Statement) -> str:
    """Return the name to which the statement assigns a collection, if it does."""
    match at.node:
        case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(ast.Name(name), _, value):
            return name if is_collection(value) and not name.endswith("__") else ""
    return ""


def is_collection(node: Any) -> bool:
    """Say whether the expression makes something that calls could change."""
    if isinstance(node, ast.Call):
        return name_of(node) not in ("field", "property", "float", "int", "object")
    return isinstance(
        node, ast.List | ast.Dict | ast.Set | ast.ListComp | ast.DictComp | ast.SetComp
    )
