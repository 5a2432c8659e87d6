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

from grader.contract.names import key
from grader.sandbox import wire
from grader.sandbox.child.replay import stop_if_threads
from grader.sandbox.child.subject import NotLoaded
from grader.sandbox.child.unchanged import PACKAGE

_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_NEEDED = (*_DEFINITIONS, ast.Import, ast.ImportFrom)
# The usual builds of Python have these before they look at a student's folder.
_NEVER_HIDDEN = frozenset(
    {"abc", "builtins", "codecs", "gc", "io", "itertools", "math", "os", "stat", "sys", "time"}
)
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

    def __init__(self, settings: wire.Settings, progress: MutableSequence[int]) -> None:
        self.files: dict[str, str] = settings["files"]
        self.skipped: list[list[Any]] = list(settings["skip"])
        self.stubs: set[tuple[str, int]] = set()
        self.modules: list[ModuleType] = []
        self._main: str = settings["main"]
        self._allowed = settings["imports"]
        self._progress = progress
        names = [*settings["operations"], *settings["records"], *settings["allocators"]]
        aliases = [alias for name in names for alias in settings["aliases"].get(name, ())]
        self._graded = set(map(key, names + aliases))
        self._paths = {_module_name(path): path for path in (*self.files, self._main)}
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
        statements = self._statements(path)
        demo = self._demo_start(module, [statement for statement, _ in statements])
        for index, (statement, program) in enumerate(statements):
            if any(skipped[:2] == [path, statement.lineno] for skipped in self.skipped):
                continue
            self._mark(path, statement.lineno)
            threads = _thread._count()
            if index < demo:
                reason = self._run(program, vars(module), isinstance(statement, _NEEDED))
            else:
                reason = self._run_demo(program, vars(module))
            if reason:
                self.skipped.append([path, statement.lineno, reason])
            stop_if_threads(threads)

    def compile(self, tree: ast.Module, path: str, flags: int) -> Any:
        return compile(tree, path, "exec", flags, dont_inherit=True)

    def _statements(self, path: str) -> list[tuple[ast.stmt, Any]]:
        """Each top-level statement with its code."""
        try:
            body = self._parse(path).body
            flags = __future__.annotations.compiler_flag * any(map(_postpones_annotations, body))
            return [(s, self.compile(ast.Module([s], []), path, flags)) for s in body]
        except (SyntaxError, ValueError, RecursionError) as error:
            before, null, _ = self.files[path].partition("\0")
            line = before.count("\n") + 1 if null else getattr(error, "lineno", 0) or 0
            cause = f"{type(error).__name__}: {getattr(error, 'msg', error)}"
            hint = "Python {}.{} cannot read this file.".format(*sys.version_info)
            raise NotLoaded(cause, path, line, hint) from None

    def _demo_start(self, module: ModuleType, body: list[ast.stmt]) -> int:
        """The index past the last graded definition or, in a file with none, the last of any."""
        if _module_name(self._main).startswith(f"{module.__name__}."):
            return 0  # Python would run the main file without the __init__.py beside it.
        ends = {end: s for end, s in enumerate(body, 1) if isinstance(s, _DEFINITIONS)}
        graded = [end for end, s in ends.items() if self._graded & _names_defined(s)]
        return max(graded or ends, default=len(body))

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

    def _run(self, program: Any, space: dict[str, Any], needed: bool = False) -> str:
        """Why the statement is left out, if it is."""
        try:
            exec(program, space)
        except (NotLoaded, MemoryError):
            raise
        except BaseException as error:
            if needed:
                raise NotLoaded(error_text(error), *self.place(error), "") from None
            return f"raised {error_text(error)}"
        return ""

    def _run_demo(self, program: Any, space: dict[str, Any]) -> str:
        """Nothing that goes wrong here is fatal, and `graph = graph()` does not lose the class."""
        graded = {n: v for n, v in space.items() if callable(v) and key(n) in self._graded}
        try:
            reason = self._run(program, space)
        except NotLoaded as error:
            reason = "raised {} at {}:{}".format(*error.args)
        lost = {n: v for n, v in graded.items() if not callable(space.get(n))}
        space.update(lost)
        return reason or (f"overwrites {min(lost)}" if lost else "")

    def _input(self, prompt: object = "") -> str:
        self._prompts += 1
        if self._prompts > _MOST_PROMPTS:
            os._exit(wire.NO_INPUT)
        raise EOFError("nobody is there to answer input()")

    def _import(
        self, name: str, scope: Any = None, local: Any = None, names: Any = (), level: int = 0
    ) -> Any:
        top = name.partition(".")[0]
        if level or top in _NEVER_HIDDEN or top == PACKAGE:
            return __import__(name, scope, local, names, level)
        home = self._home(name, (scope or {}).get("__file__", self._main))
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

    def _home(self, name: str, importer: str) -> str:
        """The package of the nearest folder, from the main file up, that holds `name`.

        Other folders come last. They stand for what a student adds to `sys.path`.
        """
        top = name.partition(".")[0]
        folders = [posixpath.dirname(self._main)]
        while folders[-1]:
            folders.append(posixpath.dirname(folders[-1]))
        homes = [_module_name(f"{folder}/") for folder in (*folders, posixpath.dirname(importer))]
        known = set(self._paths)
        if top not in sys.stdlib_module_names:
            known |= self._packages
            homes += [] if top in self._allowed else sorted(self._packages)
        # In multilist/multilist.py, `multilist` is the package.
        others = known - {_module_name(importer)}
        for wanted, modules in ((name, others), (top, others), (top, known)):
            for home in homes:
                if f"{home}.{wanted}" in modules:
                    return home
        return ""


def _names_defined(statement: ast.stmt) -> set[str]:
    inner = statement.body if isinstance(statement, ast.ClassDef) else []
    return {key(node.name) for node in (statement, *inner) if isinstance(node, _DEFINITIONS)}


def _postpones_annotations(statement: ast.stmt) -> bool:
    return (
        isinstance(statement, ast.ImportFrom)
        and statement.module == "__future__"
        and any(alias.name == "annotations" for alias in statement.names)
    )


def error_text(error: BaseException) -> str:
    try:
        detail = str(error)[:300].replace(f"{PACKAGE}.", "")
        detail = detail.encode(errors="backslashreplace").decode()
    except BaseException:
        detail = ""
    return f"{type(error).__name__}: {detail}" if detail else type(error).__name__
