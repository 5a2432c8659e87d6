"""Putting a small edit into loaded code, and taking it out again.

A patch is `[file, changes]` and a change `[number, action, text]`, where `number` counts the
statements of the file as it was handed in. So a patch means the same whichever others are in force.
"""

from __future__ import annotations
import __future__

import ast
import copy
import gc
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial, reduce
from types import CodeType, FunctionType, MemberDescriptorType, ModuleType
from typing import Any, NamedTuple

from grader.languages.python.changes import (
    BLOCKS,
    FUNCTIONS,
    Action,
    Change,
    changed,
    numbered,
    parsed,
)

_ABSENT = object()
_REMEMBERED = 256


class _Unit(NamedTuple):
    """What is compiled anew: an outermost function, a class's fields, or a module's statement."""

    file: str
    node: Any
    classes: tuple[str, ...]


class _Setting(NamedTuple):
    target: Any
    name: str
    value: Any


class Patcher:
    """A module's `__file__` is its key in `files`. A patch that Python refuses changes nothing."""

    def __init__(self, modules: list[ModuleType], files: dict[str, str]) -> None:
        self._modules = {vars(module).get("__file__"): module for module in modules}
        self._files = files
        self._units: dict[str, dict[int, _Unit]] = {}
        self._flags: dict[str, int] = {}
        self._functions: dict[tuple[str, str, int], list[FunctionType]] = {}
        self._in_force: dict[_Unit, list[tuple[Change, ...]]] = {}
        self._replaced: dict[_Unit, list[_Setting]] = {}
        self._settings = lru_cache(_REMEMBERED)(self._compile)

    def apply(self, patch: Sequence[Any]) -> Callable[[], None]:
        """Returns what undoes it. Patches may be undone in any order."""
        file, listed = patch
        if file not in self._modules:
            return lambda: None
        if file not in self._units:
            self._read(file)
        changes = tuple(Change(number, Action(action), text) for number, action, text in listed)
        unit = self._units[file][changes[0].number]
        self._in_force.setdefault(unit, []).append(changes)
        self._install(unit)
        return partial(self._undo, unit, changes)

    @property
    def sets_variables(self) -> bool:
        """Whether the patches in force change more than the code of functions."""
        settings = (setting for listed in self._replaced.values() for setting in listed)
        return any(setting.name != "__code__" for setting in settings)

    def _undo(self, unit: _Unit, changes: tuple[Change, ...]) -> None:
        self._in_force[unit].remove(changes)
        self._install(unit)

    def _install(self, unit: _Unit) -> None:
        for setting in reversed(self._replaced.pop(unit, [])):
            _set(setting)
        if changes := sum(self._in_force[unit], ()):
            self._replaced[unit] = list(map(_set, self._settings(unit, changes)))

    def _read(self, file: str) -> None:
        tree, space = numbered(self._files[file]), vars(self._modules[file])
        self._units[file] = {}
        for statement in tree.body:
            self._units[file].update(_units(statement, _Unit(file, statement, ())))
        postponed = space.get("annotations") is __future__.annotations
        self._flags[file] = __future__.annotations.compiler_flag if postponed else 0
        # Every function refers to its globals, however decorators and properties hide it.
        for function in gc.get_referrers(space):
            if type(function) is FunctionType and function.__code__.co_filename == file:
                code = function.__code__
                key = (file, code.co_name, code.co_firstlineno)
                self._functions.setdefault(key, []).append(function)

    def _compile(self, unit: _Unit, changes: tuple[Change, ...]) -> list[_Setting]:
        try:
            settings = []
            for node in changed([unit.node], changes):
                if isinstance(node, FUNCTIONS):
                    settings += self._function(unit, node)
                elif isinstance(node, ast.ClassDef):
                    settings += [] if node is unit.node else self._class(unit, node)
                else:
                    module = self._modules[unit.file]
                    settings += [
                        _Setting(module, *pair) for pair in self._run(unit, [node]).items()
                    ]
            return settings
        except Exception:
            return []

    def _function(self, unit: _Unit, node: Any) -> list[_Setting]:
        first = min(part.lineno for part in (node, *node.decorator_list))
        own = self._functions.get((unit.file, node.name, first), [])
        body = [node]
        if any(function.__closure__ for function in own):
            # A function keeps its closure, so its code must name the class even with super() gone.
            body = [copy.copy(node)]
            body[0].body = [*node.body, *parsed("if 0: __class__", unit.node.end_lineno)]
        for name in reversed(unit.classes):
            body = [ast.ClassDef(name, [], [], body, [], **_CLASS_PARTS)]
        settings = [
            _Setting(function, "__code__", code)
            for code in _codes(self._code(unit, body))
            for function in self._functions.get((unit.file, code.co_name, code.co_firstlineno), ())
            if function.__code__.co_freevars == code.co_freevars and code.co_name != "<lambda>"
        ]
        if node.args is not unit.node.args:
            values = ", ".join(map(ast.unparse, node.args.defaults))
            defaults = self._run(unit, ast.parse(f"values = [{values}]").body)["values"]
            settings += [_Setting(function, "__defaults__", tuple(defaults)) for function in own]
        return settings

    def _class(self, unit: _Unit, node: Any) -> list[_Setting]:
        """Makes the class again, and lends the old one its values and generated constructor."""
        old = reduce(getattr, (*unit.classes, node.name), self._modules[unit.file])
        new = self._run(unit, [node])[node.name]
        written = {part.name for part in node.body if isinstance(part, (*FUNCTIONS, ast.ClassDef))}
        return [
            _Setting(old, name, value)
            for name, value in vars(new).items()
            if name not in written and not isinstance(value, MemberDescriptorType)
            if name == "__init__" or not name.startswith(("__", "_abc_"))
        ]

    def _run(self, unit: _Unit, body: list[Any]) -> dict[str, Any]:
        names: dict[str, Any] = {}
        exec(self._code(unit, body), vars(self._modules[unit.file]), names)
        return names

    def _code(self, unit: _Unit, body: list[Any]) -> CodeType:
        flags = self._flags[unit.file]
        code: CodeType = compile(ast.Module(body, []), unit.file, "exec", flags, dont_inherit=True)
        return code


_CLASS_PARTS: dict[str, Any] = {"lineno": 1, "col_offset": 0}
if "type_params" in ast.ClassDef._fields:
    _CLASS_PARTS["type_params"] = []


def _units(node: Any, unit: _Unit) -> Iterator[tuple[int, _Unit]]:
    if isinstance(node, (*FUNCTIONS, ast.ClassDef)) and not isinstance(unit.node, FUNCTIONS):
        inside = isinstance(unit.node, ast.ClassDef) and unit.node is not node
        unit = _Unit(unit.file, node, (*unit.classes, unit.node.name) if inside else unit.classes)
    if isinstance(node, ast.stmt):
        yield node.number, unit  # type: ignore[attr-defined]
    for field in BLOCKS:
        for child in getattr(node, field, ()):
            yield from _units(child, unit)


def _codes(code: CodeType) -> Iterator[CodeType]:
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _codes(constant)


def _set(setting: _Setting) -> _Setting:
    """Returns the setting that takes it back."""
    target, name, value = setting
    if isinstance(target, FunctionType):
        before = getattr(target, name)
    else:
        before = vars(target).get(name, _ABSENT)
    if value is not _ABSENT:
        setattr(target, name, value)
    elif before is not _ABSENT:
        delattr(target, name)
    return _Setting(target, name, before)
