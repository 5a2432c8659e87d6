"""Importing the student's files from memory, one top-level statement at a time.

They live in a package of their own, so a sibling called `random.py` hides the real module from
the student's code alone.
"""

import __future__

import _thread
import ast
import builtins
import importlib
import os
import sys
from collections.abc import MutableSequence
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

from grader.contract.call_text import names_in
from grader.contract.names import key
from grader.languages.python import absent, lazy_annotations, siblings
from grader.languages.python.isolation import is_students
from grader.languages.python.nodes import DEFINITIONS, first_line, is_stub, with_inner
from grader.languages.python.siblings import module_name
from grader.sandbox import wire
from grader.sandbox.child.errors import raise_if_ours
from grader.sandbox.child.replay import stop_if_threads
from grader.sandbox.child.subject import NotLoaded
from grader.sandbox.child.unchanged import PACKAGE

_DEMO_STATEMENTS = (ast.Expr, ast.For, ast.While)
_MOST_PROMPTS = 100


def graded_names(settings: wire.Settings) -> set[str]:
    """Return the key of each name that the grader looks for. What follows them is a demo."""
    names = [*settings["operations"], *settings["records"], *settings["allocators"]]
    calls = (op["call"] for op in settings["operations"].values())
    names += [name.lstrip(".") for call in calls for name in names_in(call)]
    return {key(alias) for name in names for alias in (name, *settings["aliases"].get(name, ()))}


class Loader:
    """`skipped` has the file, line and reason of each statement that did not run to its end.

    With several modules, `homes` has the file of each name in them.
    """

    def __init__(self, settings: wire.Settings, progress: MutableSequence[int]) -> None:
        self.files: dict[str, str] = settings["files"]
        self.skipped: list[list[Any]] = list(settings["skip"])
        self.stubs: set[tuple[str, int]] = set()
        self.modules: list[ModuleType] = []
        self.homes: dict[str, str] = {}
        self._main: str = settings["main"]
        self._others, self._given = settings["others"], settings["given"]
        self._deadly = [skip[:2] for skip in self.skipped]
        self._progress = progress
        self._graded = graded_names(settings)
        self._siblings = siblings.Siblings(self.files, self._main, settings["imports"])
        self._failed_imports: list[NotLoaded] = []
        self._loading = 0
        self._prompts = 0
        self.builtins = {
            **vars(builtins),
            "__import__": self._siblings.import_,
            absent.HOOK: self._absent,
            lazy_annotations.HOOK: lazy_annotations.value_or_text,
            siblings.HOOK: self._spec_of,
            "input": self._input,
            "exit": sys.exit,
            "quit": sys.exit,
        }

    def load(self) -> ModuleType:
        sys.meta_path.insert(0, self)
        if any("importlib" in text for text in self.files.values()):
            siblings.redirect_importlib()
        module = importlib.import_module(module_name(self._main))
        if self._others:
            module = self._joined([module, *filter(None, map(self._load_other, self._others))])
        if self._failed_imports and not any(map(is_students, vars(module).values())):
            raise self._failed_imports[0]
        return module

    def _load_other(self, path: str) -> ModuleType | None:
        """Return None if it fails, which costs its own operations. A syntax error is passed on."""
        try:
            return importlib.import_module(module_name(path))
        except NotLoaded as reason:
            message, file, line, hint = reason.args
            if hint:
                raise
            self.skipped.insert(0, [file, line, f"raised {message}"])
            return None

    def _joined(self, modules: list[ModuleType]) -> ModuleType:
        """Return one module with the names of all. A definition wins over an import."""
        joined = ModuleType(PACKAGE)
        for defined_only in (False, True):
            for module in reversed(modules):
                for name, value in vars(module).items():
                    if not defined_only or getattr(value, "__module__", "") == module.__name__:
                        vars(joined)[name], self.homes[name] = value, str(module.__file__)
        return joined

    def place(self, error: BaseException) -> tuple[str, int]:
        """Return the innermost of the student's lines that the error passed through."""
        place, link = ("", 0), error.__traceback__
        while link:
            file = link.tb_frame.f_code.co_filename
            if file in self.files and file not in self._given:
                place = (file, link.tb_lineno or 0)
            link = link.tb_next
        return place

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        is_package = name in self._siblings.packages
        if name not in self._siblings.paths and not is_package:
            return None
        return ModuleSpec(name, self, is_package=is_package)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        path = self._siblings.paths.get(module.__name__)
        if path is None:
            return
        # One that is loaded by its path is not filed yet, and dataclasses look for it there.
        sys.modules.setdefault(module.__name__, module)
        self._loading += 1
        try:
            self._execute(module, path)
        finally:
            self._loading -= 1

    def _execute(self, module: ModuleType, path: str) -> None:
        vars(module).update(__builtins__=self.builtins, __file__=path)
        self.modules.append(module)
        statements = self._statements(path)
        demo = self._demo_start(module, [statement for statement, _ in statements])
        for index, (statement, program) in enumerate(statements):
            # After one statement of a demo that had to be stopped, its others are not waited for.
            is_after = any(file == path and line < statement.lineno for file, line in self._deadly)
            is_idle = index >= demo and is_after and isinstance(statement, _DEMO_STATEMENTS)
            if is_idle or [path, statement.lineno] in self._deadly:
                continue
            self._mark(path, statement.lineno)
            threads = _thread._count()
            if index < demo:
                reason = self._run(program, vars(module), self._is_needed(statement))
            else:
                reason = self._run_demo(program, vars(module))
            if reason:
                self.skipped.append([path, statement.lineno, reason])
            stop_if_threads(threads, self._progress)

    def compile(self, tree: ast.Module, path: str, flags: int) -> Any:
        return compile(tree, path, "exec", flags, dont_inherit=True)

    def _statements(self, path: str) -> list[tuple[ast.stmt, Any]]:
        """List each top-level statement with its code."""
        self._mark(path, 0)
        try:
            tree = ast.parse(self.files[path], path)
            self.stubs.update((path, first_line(s)) for s in with_inner(tree) if is_stub(s))
            body = tree.body
            postponed = any(map(_postpones_annotations, body))
            flags = __future__.annotations.compiler_flag if postponed else 0
            return [(s, self.compile(_lenient(s, postponed), path, flags)) for s in body]
        except (SyntaxError, ValueError, RecursionError) as error:
            before, null, _ = self.files[path].partition("\0")
            line = before.count("\n") + 1 if null else getattr(error, "lineno", 0) or 0
            cause = f"{type(error).__name__}: {getattr(error, 'msg', error)}"
            hint = "Python {}.{} cannot read this file.".format(*sys.version_info)
            raise NotLoaded(cause, path, line, hint) from None

    def _is_needed(self, statement: ast.stmt) -> bool:
        """Say whether its failure is fatal. Without a helper, only its callers fail."""
        if isinstance(statement, ast.ClassDef):
            return bool(self._graded & _names_defined(statement))
        return isinstance(statement, (ast.Import, ast.ImportFrom))

    def _demo_start(self, module: ModuleType, body: list[ast.stmt]) -> int:
        """Return the index past the last graded definition, or else past the last of any."""
        if module_name(self._main).startswith(f"{module.__name__}."):
            return 0  # Python would run the main file without the __init__.py beside it.
        ends = {end: s for end, s in enumerate(body, 1) if isinstance(s, DEFINITIONS)}
        graded = [end for end, s in ends.items() if self._graded & _names_defined(s)]
        return max(graded or ends, default=len(body))

    def _mark(self, path: str, line: int) -> None:
        self._progress[wire.FILE] = list(self.files).index(path)
        self._progress[wire.LINE] = line
        self._progress[wire.CALL] += 1

    def _run(self, program: Any, space: dict[str, Any], needed: bool = False) -> str:
        """Run a statement, and return why it is left out, if it is."""
        try:
            exec(program, space)
        except (NotLoaded, MemoryError):
            raise
        except BaseException as error:
            raise_if_ours(error)
            if needed:
                raise NotLoaded(error_text(error), *self.place(error), "") from None
            return f"raised {error_text(error)}"
        return ""

    def _run_demo(self, program: Any, space: dict[str, Any]) -> str:
        """Run it so that nothing is fatal, and `graph = graph()` does not lose the class."""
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

    def _absent(self, name: str) -> Any:
        """Return a name's value while its ImportError is handled. One that it has is kept."""
        frame, error = sys._getframe(1), sys.exc_info()[1]
        assert isinstance(error, ImportError)
        place = frame.f_code.co_filename, frame.f_lineno
        self._failed_imports.append(NotLoaded(error_text(error), *place, ""))
        self.skipped.append([*place, f"raised {error_text(error)}"])
        return frame.f_locals.get(name, absent.Absent(error, lambda: self._loading > 0))

    def _spec_of(self, name: str = "", location: str = "") -> ModuleSpec | None:
        return self.find_spec(self._siblings.named(name) if name else self._siblings.at(location))


def _lenient(statement: ast.stmt, postponed: bool) -> ast.Module:
    """Return it with imports and annotations that do not keep the rest from loading."""
    tree = ast.Module([statement], [])
    if not postponed:
        lazy_annotations.defer_annotations(tree)
    absent.TolerantImports().visit(tree)
    return tree


def _names_defined(statement: ast.stmt) -> set[str]:
    inner = statement.body if isinstance(statement, ast.ClassDef) else []
    return {key(node.name) for node in (statement, *inner) if isinstance(node, DEFINITIONS)}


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
