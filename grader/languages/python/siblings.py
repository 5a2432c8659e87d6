"""Finding the student's own files by a module's name or by a path, also for `importlib`."""

import importlib
import posixpath
import sys
from collections.abc import Callable, Iterable, Sequence
from itertools import takewhile
from operator import eq
from typing import Any

from grader.sandbox.child.unchanged import PACKAGE

HOOK = "__spec_of__"
# The usual builds of Python have these before they look at a student's folder.
_NEVER_HIDDEN = frozenset(
    {"abc", "builtins", "codecs", "gc", "io", "itertools", "math", "os", "stat", "sys", "time"}
)


def module_name(path: str) -> str:
    parts = [part.replace(".", "\N{MIDDLE DOT}") for part in path.removesuffix(".py").split("/")]
    return ".".join([PACKAGE, *filter(None, parts)]).removesuffix(".__init__")


class Siblings:
    """`paths` has the file of each module, and `packages` the name of each folder."""

    def __init__(self, files: Iterable[str], main: str, allowed: Sequence[str]) -> None:
        self._main, self._allowed = main, allowed
        self.paths = {module_name(path): path for path in (*files, main)}
        self.packages = {
            name.rsplit(".", depth)[0]
            for name in map(module_name, (f"{path}x" for path in files))
            for depth in range(1, name.count(".") + 1)
        }

    def import_(
        self, name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0
    ) -> Any:
        """Import as the student's `__import__`."""
        top = name.partition(".")[0]
        if level or top in _NEVER_HIDDEN or top == PACKAGE:
            return __import__(name, globals, locals, fromlist, level)
        if full := self.named(name, (globals or {}).get("__file__", ""), fromlist or ()):
            module = __import__(full, None, None, fromlist or ["__name__"])
            return module if fromlist else sys.modules[full.removesuffix(name) + top]
        # A file that was loaded by its path may be filed under any name.
        is_filed = getattr(sys.modules.get(top), "__name__", "") in self.paths
        if top not in sys.stdlib_module_names and top not in self._allowed and not is_filed:
            raise ModuleNotFoundError(
                f"No module named {top!r} in your submission, the standard library "
                "or the packages that this assignment allows",
                name=top,
            )
        return __import__(name, globals, locals, fromlist)

    def named(self, name: str, importer: str = "", wanted: Sequence[str] = ()) -> str:
        """Return the full name of the student's module that is imported so, or "".

        An import of the `wanted` names may start above the submission, as with its own folder.
        """
        parts, importer = name.split("."), importer or self._main
        if parts[0] in _NEVER_HIDDEN:
            return ""
        home = self._home(name, importer)
        others = (self.paths.keys() | self.packages) - {module_name(importer)}
        usual = home and f"{home}.{name}"
        is_foreign = parts[0] in sys.stdlib_module_names or parts[0] in self._allowed
        if usual in others or is_foreign or not wanted:
            return usual
        for rest in (".".join(parts[cut:]) for cut in range(1, len(parts))):
            if (full := f"{self._home(rest, importer)}.{rest}") in others:
                return full
        return usual or (PACKAGE if f"{PACKAGE}.{wanted[0]}" in self.paths.keys() & others else "")

    def at(self, location: str) -> str:
        """Return the module whose path ends most like this one, from the student's machine."""
        wanted = posixpath.normpath(location.replace("\\", "/")).split("/")[::-1]
        folder = posixpath.dirname(self._main)

        def likeness(name: str) -> tuple[int, bool, int]:
            parts = self.paths[name].split("/")[::-1]
            shared = sum(takewhile(bool, map(eq, wanted, parts)))
            return shared, self.paths[name].startswith(folder), -len(parts)

        best = max(self.paths, key=likeness)
        return best if likeness(best)[0] else ""

    def _home(self, name: str, importer: str) -> str:
        """Return the package of the nearest folder, from the main file up, that holds `name`.

        Other folders come last. They stand for what a student adds to `sys.path`.
        """
        top = name.partition(".")[0]
        folders = [posixpath.dirname(self._main)]
        while folders[-1]:
            folders.append(posixpath.dirname(folders[-1]))
        homes = [module_name(f"{folder}/") for folder in (*folders, posixpath.dirname(importer))]
        known = set(self.paths)
        if top not in sys.stdlib_module_names:
            known |= self.packages
            homes += [] if top in self._allowed else sorted(self.packages)
        # In graph/graph.py, `graph` is the package.
        others = known - {module_name(importer)}
        for wanted, modules in ((name, others), (top, others), (top, known)):
            for home in homes:
                if f"{home}.{wanted}" in modules:
                    return home
        return ""


def redirect_importlib() -> None:
    """Send the student's calls of `importlib` through the builtins that the loader gave them."""
    from importlib import util

    def import_module(own: dict[str, Any], name: str, package: str | None = None) -> Any:
        return own["__import__"](util.resolve_name(name, package), fromlist=["__name__"])

    def import_(own: dict[str, Any], *args: Any, **named: Any) -> Any:
        return own["__import__"](*args, **named)

    def find_spec(own: dict[str, Any], name: str, package: str | None = None) -> Any:
        return own[HOOK](name=name)

    def from_location(own: dict[str, Any], name: str, location: Any = None, **_: Any) -> Any:
        return own[HOOK](location=str(location))

    _redirect(importlib, "import_module", import_module)
    _redirect(importlib, "__import__", import_)
    _redirect(util, "find_spec", find_spec)
    _redirect(util, "spec_from_file_location", from_location)


def _redirect(home: Any, name: str, instead: Callable[..., Any]) -> None:
    usual = getattr(home, name)

    def redirected(*args: Any, **named: Any) -> Any:
        own = sys._getframe(1).f_builtins
        found = instead(own, *args, **named) if HOOK in own else None
        return found or usual(*args, **named)

    if usual.__module__ != __name__:
        setattr(home, name, redirected)
