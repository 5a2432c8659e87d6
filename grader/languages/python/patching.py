"""Putting a patch into loaded code, and taking it out again. A patch is `[file, changes]`."""

import __future__

import ast
import copy
import gc
from collections.abc import Iterator, Sequence
from functools import lru_cache
from types import CodeType, FunctionType, MemberDescriptorType, ModuleType
from typing import Any, NamedTuple

from grader.languages.python.changes import Action, Change, changed, numbered
from grader.languages.python.checkpoint import Setting, swap
from grader.languages.python.nodes import DEFINITIONS, FUNCTIONS, first_line, inner
from grader.sandbox.child.subject import CannotApply, Undo

_MOST_REMEMBERED = 256


class _Unit(NamedTuple):
    """What is compiled anew: an outermost function, a class's fields, or a module's statement."""

    file: str
    node: Any
    classes: tuple[str, ...]


class Patcher:
    """Patches the modules of a submission. A module's `__file__` is its key in `files`."""

    def __init__(self, modules: list[ModuleType], files: dict[str, str]) -> None:
        self._modules, self._files = modules, files
        self._units: dict[str, dict[int, _Unit]] = {}
        self._functions: dict[tuple[str, str, int], list[FunctionType]] = {}
        self._in_force: list[tuple[_Unit, Change]] = []
        self.sets_variables = False  # Whether those change more than the code of functions.
        self._settings = lru_cache(_MOST_REMEMBERED)(self._compile)

    def apply(self, patch: Sequence[Any]) -> Undo:
        """Put a patch in force, or raise CannotApply. The latest must be undone first."""
        file, changes = patch
        if file not in self._units:
            self._read(file)
        new = [(self._units[file][change[0]], Change(*change)) for change in changes]
        settings = []
        for unit in dict.fromkeys(unit for unit, _ in new):
            its_own = tuple(change for other, change in self._in_force + new if other is unit)
            try:
                settings += self._settings(unit, its_own)
            except (SyntaxError, RecursionError) as error:
                raise CannotApply(error) from error
        before, take_back = (self._in_force, self.sets_variables), swap(settings)
        self._in_force = self._in_force + new
        self.sets_variables |= any(name != "__code__" for _, name, _ in settings)

        def undo() -> None:
            take_back()
            self._in_force, self.sets_variables = before

        return undo

    def _module(self, file: str) -> ModuleType:
        for module in self._modules:
            if vars(module).get("__file__") == file:
                return module
        raise CannotApply(f"{file} is not loaded")

    def _read(self, file: str) -> None:
        # Every function refers to its globals, however decorators and properties hide it.
        for function in gc.get_referrers(vars(self._module(file))):
            if type(function) is FunctionType and function.__code__.co_filename == file:
                code = function.__code__
                key = (file, code.co_name, code.co_firstlineno)
                self._functions.setdefault(key, []).append(function)
        self._units[file] = dict(_units(file, numbered(self._files[file])))

    def _compile(self, unit: _Unit, changes: tuple[Change, ...]) -> list[Setting]:
        settings = []
        for change in changes:
            if change.action == Action.DECORATE:
                settings += self._decorated(unit, f"{change.new}".splitlines())
        for node in changed(unit.node, changes):
            if node is unit.node:
                continue
            if isinstance(node, FUNCTIONS):
                settings += self._function(unit, node)
            elif isinstance(node, ast.ClassDef):
                settings += self._class(unit, node)
            else:
                module = self._module(unit.file)
                settings += [
                    (module, name, value) for name, value in self._run(unit, [node]).items()
                ]
        return settings

    def _made_by(self, unit: _Unit) -> list[FunctionType]:
        return self._functions.get((unit.file, unit.node.name, first_line(unit.node)), [])

    def _owner(self, unit: _Unit) -> Any:
        """Return the module or class in which the unit stands, or None if that is gone."""
        owner: Any = self._module(unit.file)
        for name in unit.classes:
            owner = getattr(owner, name, None)
        return owner

    def _decorated(self, unit: _Unit, decorators: list[str]) -> list[Setting]:
        owner, made, name = self._owner(unit), self._made_by(unit), unit.node.name
        if not (made and isinstance(owner, type | ModuleType) and name in vars(owner)):
            raise CannotApply(f"{name} is not where it was defined")
        program = "".join(f"{name} = {each}({name})\n" for each in reversed(decorators))
        names = self._run(unit, ast.parse(program).body, given={name: made[0]})
        return [(owner, name, names[name])]

    def _function(self, unit: _Unit, node: Any) -> list[Setting]:
        own, body = self._made_by(unit), [node]
        if any(function.__closure__ for function in own):
            # A function keeps its closure, so its code must name the class even with super() gone.
            body = [copy.copy(node)]
            body[0].body = [*node.body, *ast.parse("if 0: __class__").body]
        for name in reversed(unit.classes):
            owner: Any = ast.parse(f"class {name}: pass").body[0]
            owner.body, body = body, [owner]
        settings = [
            (function, "__code__", code)
            for code in _codes(self._code(unit, body))
            for function in self._functions.get((unit.file, code.co_name, code.co_firstlineno), ())
            if function.__code__.co_freevars == code.co_freevars and code.co_name != "<lambda>"
        ]
        if node.args is not unit.node.args:
            model: Any = ast.parse("def model(): pass").body[0]
            model.args = node.args
            made = self._run(unit, [model])["model"]
            for name in ("__defaults__", "__kwdefaults__"):
                settings += [(function, name, getattr(made, name)) for function in own]
        return settings

    def _class(self, unit: _Unit, node: Any) -> list[Setting]:
        """Make the class again, and lend the old one its values, and a constructor that is new."""
        old = getattr(self._owner(unit), node.name, None)
        new = self._run(unit, [node]).get(node.name)
        if not (isinstance(old, type) and isinstance(new, type)):
            raise CannotApply(f"{node.name} is no class")
        kept = {s.name for s in unit.node.body if isinstance(s, DEFINITIONS)}
        return [
            (old, name, value)
            for name, value in vars(new).items()
            if name not in kept and not isinstance(value, MemberDescriptorType)
            if name == "__init__" or not name.startswith(("__", "_abc_"))
        ]

    def _run(self, unit: _Unit, body: list[Any], given: Any = ()) -> dict[str, Any]:
        """Run top-level code of the student's, and return the names that it binds."""
        code, space = self._code(unit, body, postponed=True), vars(self._module(unit.file))
        names = dict(given)
        try:
            exec(code, space, names)
        except BaseException as error:
            raise CannotApply(type(error)) from error
        return names

    def _code(self, unit: _Unit, body: list[Any], postponed: bool = False) -> CodeType:
        postponed |= vars(self._module(unit.file)).get("annotations") is __future__.annotations
        flags = __future__.annotations.compiler_flag if postponed else 0
        code: CodeType = compile(ast.Module(body, []), unit.file, "exec", flags, True)
        return code


def _units(file: str, tree: Any) -> Iterator[tuple[int, _Unit]]:
    """Yield the number of each statement, with the unit that holds it."""
    waiting = [(node, _Unit(file, node, ())) for node in tree.body]
    for node, unit in waiting:
        if isinstance(node, DEFINITIONS) and not isinstance(unit.node, FUNCTIONS):
            is_member = isinstance(unit.node, ast.ClassDef) and unit.node is not node
            unit = _Unit(file, node, (*unit.classes, unit.node.name) if is_member else unit.classes)
        yield node.number, unit
        waiting += [(child, unit) for child in inner(node)]


def _codes(code: CodeType) -> Iterator[CodeType]:
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _codes(constant)
