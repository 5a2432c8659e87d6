"""Importing the student's files from memory, one top-level statement at a time.

They live in a package of their own, so a sibling called `random.py` hides the real module from
the student's code alone.
"""

from __future__ import annotations
import __future__

import _thread
import ast
import builtins
import importlib
import os
import posixpath
import sys
from collections.abc import MutableSequence
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

from grader.child import wire
from grader.child.replay import stop_if_threads
from grader.child.subject import NotLoaded
from grader.child.unchanged import PACKAGE

_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_MOST_PROMPTS = 100


def _module_name(path: str) -> str:
    parts = [part.replace(".", "\N{MIDDLE DOT}") for part in path.removesuffix(".py").split("/")]
    return ".".join([PACKAGE, *filter(None, parts)]).removesuffix(".__init__")


def _is_stub(node: ast.FunctionDef) -> bool:
    def idle(statement: ast.stmt) -> bool:
        if isinstance(statement, ast.Raise):
            return "NotImplemented" in ast.dump(statement)
        if isinstance(statement, ast.Expr):
            return isinstance(statement.value, ast.Constant)
        return isinstance(statement, ast.Pass)

    return all(map(idle, node.body))


class Loader:
    """`skipped` has the file, line and reason of each statement that did not run to its end."""

    def __init__(self, settings: dict[str, Any], progress: MutableSequence[int]) -> None:
        self.files: dict[str, str] = settings["files"]
        self.skipped: list[list[Any]] = list(settings["skip"])
        self.stubs: set[tuple[str, int]] = set()
        self.modules: list[ModuleType] = []
        self._main: str = settings["main"]
        self._allowed: list[str] = settings["imports"]
        self._progress = progress
        self._paths = {_module_name(path): path for path in self.files}
        self._packages = {
            name.rsplit(".", depth)[0]
            for name in map(_module_name, (f"{path}x" for path in self.files))
            for depth in range(1, name.count(".") + 1)
        }
        self._prompts = 0
        self.builtins = {
            **vars(builtins),
            "__import__": self._import,
            "input": self._input,
            "exit": sys.exit,
            "quit": sys.exit,
        }

    def load(self) -> ModuleType:
        sys.meta_path.insert(0, self)
        return importlib.import_module(_module_name(self._main))

    def place(self, error: BaseException) -> tuple[str, int]:
        """The innermost of the student's lines that the error passed through."""
        place, link = ("", 0), error.__traceback__
        while link:
            if link.tb_frame.f_code.co_filename in self.files:
                place = (link.tb_frame.f_code.co_filename, link.tb_lineno or 0)
            link = link.tb_next
        return place

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name not in self._paths and name not in self._packages:
            return None
        return ModuleSpec(name, self, is_package=name in self._packages)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        path = self._paths.get(module.__name__)
        if path is None:
            return
        vars(module).update(__builtins__=self.builtins, __file__=path)
        self.modules.append(module)
        try:
            body = self._parse(path).body
            last = max((i for i, s in enumerate(body) if isinstance(s, _DEFINITIONS)), default=-1)
            postponed = any("'annotations'" in ast.dump(s) for s in body[:3] if _is_future(s))
            flags = __future__.annotations.compiler_flag if postponed else 0
            programs = [self.compile(ast.Module([s], []), path, flags) for s in body]
        except (SyntaxError, ValueError, RecursionError) as error:
            line = getattr(error, "lineno", 0) or 0
            cause = f"{type(error).__name__}: {getattr(error, 'msg', error)}"
            raise NotLoaded(cause, path, line, "Python cannot read this file.") from None
        for index, (statement, program) in enumerate(zip(body, programs, strict=True)):
            imports = isinstance(statement, (ast.Import, ast.ImportFrom))
            needed = isinstance(statement, _DEFINITIONS) or (imports and (index < last or last < 0))
            self._run(module, path, statement.lineno, program, needed)

    def compile(self, tree: ast.Module, path: str, flags: int) -> Any:
        return compile(tree, path, "exec", flags, dont_inherit=True)

    def _parse(self, path: str) -> ast.Module:
        self._mark(path, 0)
        tree = ast.parse(self.files[path], path)
        scopes: list[Any] = [tree]
        for scope in scopes:
            for node in scope.body:
                if isinstance(node, ast.ClassDef):
                    scopes.append(node)
                elif isinstance(node, ast.FunctionDef) and _is_stub(node):
                    first = min(n.lineno for n in (node, *node.decorator_list))  # type: ignore[attr-defined]
                    self.stubs.add((path, first))
        return tree

    def _mark(self, path: str, line: int) -> None:
        self._progress[wire.FILE] = list(self.files).index(path)
        self._progress[wire.LINE] = line
        self._progress[wire.CALL] += 1

    def _run(self, module: ModuleType, path: str, line: int, program: Any, needed: bool) -> None:
        if any(skipped[:2] == [path, line] for skipped in self.skipped):
            return
        self._mark(path, line)
        threads = _thread._count()
        try:
            exec(program, vars(module))
        except (NotLoaded, MemoryError):
            raise
        except BaseException as error:
            if needed:
                raise NotLoaded(error_text(error), *self.place(error), "") from None
            self.skipped.append([path, line, f"raised {error_text(error)}"])
        stop_if_threads(threads)

    def _input(self, prompt: object = "") -> str:
        self._prompts += 1
        if self._prompts > _MOST_PROMPTS:
            os._exit(wire.NO_INPUT)
        raise EOFError("nobody is there to answer input()")

    def _import(
        self, name: str, scope: Any = None, local: Any = None, names: Any = (), level: int = 0
    ) -> Any:
        top = name.partition(".")[0]
        if level or top in sys.builtin_module_names or top == PACKAGE:
            return __import__(name, scope, local, names, level)
        home = self._home(top, (scope or {}).get("__file__", self._main))
        if home:
            module = __import__(f"{home}.{name}", None, None, names or ["__name__"])
            return module if names else sys.modules[f"{home}.{top}"]
        if top not in sys.stdlib_module_names and top not in self._allowed:
            raise ModuleNotFoundError(
                f"No module named {top!r} in your submission, the standard library "
                "or the packages that this assignment allows",
                name=top,
            )
        return __import__(name, scope, local, names)

    def _home(self, top: str, importer: str) -> str:
        """The package of the nearest folder, from the main file up, that holds `top`."""
        folders = [posixpath.dirname(self._main)]
        while folders[-1]:
            folders.append(posixpath.dirname(folders[-1]))
        for folder in (*folders, posixpath.dirname(importer)):
            home = _module_name(f"{folder}/")
            bare_folder = f"{home}.{top}" in self._packages and top not in sys.stdlib_module_names
            if f"{home}.{top}" in self._paths or bare_folder:
                return home
        return ""


def _is_future(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.ImportFrom) and statement.module == "__future__"


def error_text(error: BaseException) -> str:
    try:
        detail = str(error)[:300].replace(f"{PACKAGE}.", "")
        detail = detail.encode(errors="backslashreplace").decode()
    except BaseException:
        detail = ""
    return f"{type(error).__name__}: {detail}" if detail else type(error).__name__
