"""Compiling the solution's file, and of the other .c files only those that the operations need."""

import ctypes
import posixpath
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from grader.contract.names import key, matches
from grader.languages.c.declarations import declaration
from grader.languages.c.errors import NotCompiled, compile_error, count_errors
from grader.languages.c.language import C
from grader.languages.c.objects import SOURCES, Unit, read_unit, submitted
from grader.languages.c.sources import Sources
from grader.languages.c.toolchain import Toolchain
from grader.sandbox.child.subject import NotLoaded

# The first that works. GCC 15's own default, C23, takes `bool` and `()` away from older code,
# and lets newer code use words that GCC 12 does not know by itself.
_STANDARDS = (
    ["-std=gnu11"],
    ["-std=gnu2x", "-include", "stdbool.h", "-Dnullptr=((void*)0)"],
    ["-std=c11"],
)
# Without the macro, a `static inline` function that nothing calls would leave no trace.
_READABLE = ["-Dinline=__inline__ __attribute__((used))", "-ffunction-sections", "-fdata-sections"]
_CALLED_EARLY = "note: previous implicit declaration is here"
_CONFLICT = re.compile(r"error: conflicting types for '(\w+)'")
_MOST_FILES = 30
_MOST_GIVEN_UP = 4
_UNWRITTEN = (
    "{{ void gg_unwritten(int, const char *, void *); "
    'gg_unwritten(-1, "{}", __builtin_return_address(0)); }}'
)
_NO_RETURN = re.compile(r"^(.+?):(\d+):(\d+): warning: .*\[-Wreturn-type\]$", re.M)
_JUNK_POINTER = "{ void *gg_no_return(const char *); return gg_no_return(__func__); }"
_RUNTIME_CALLS = ("gg_unwritten", "gg_uncompiled")


class Units:
    """`linked` starts with the solution's file. `only_declared` is filled by `define_declared`."""

    def __init__(self, settings: dict[str, Any], toolchain: Toolchain) -> None:
        self._settings, self._toolchain = settings, toolchain
        self._system = [ctypes.CDLL(None), ctypes.CDLL("libm.so.6")]
        self.sources = Sources(settings["files"], settings["main"])
        self._macros = self.sources.macros
        self._wanted: dict[str, list[str]] = {}
        headers = (path for path in settings["files"] if path.lower().endswith(".h"))
        folders = dict.fromkeys(posixpath.dirname(f"{SOURCES}/{path}") for path in headers)
        self._includes = [word for folder in folders for word in ("-idirafter", folder)]
        self._compiled: dict[str, Unit | NotLoaded] = {}
        self.only_declared: set[str] = set()
        self._given_up: dict[str, NotLoaded] = {}
        self.linked = [self._compile_around_errors(settings["main"])]
        self._add_needed()

    def spellings(self, name: str, names: Iterable[str]) -> list[str]:
        """List those of `names` that stand for the contract's `name`, best first."""
        if name not in self._wanted:
            wanted = C.spellings([name, *self._settings["aliases"].get(name, ())])
            renamed = [self._macros[macro].rest for macro in matches(wanted, self._macros)]
            self._wanted[name] = wanted + renamed
        return matches(self._wanted[name], names)

    def unwritten(self) -> list[str]:
        defined = [name for unit in self.linked for name in unit.functions]
        return [op for op in self._settings["operations"] if not self.spellings(op, defined)]

    def undefined(self) -> list[str]:
        return sorted(name for name in self._lacking() if not self._is_systems(name))

    def left_out(self) -> list[str]:
        """A warning for each function that does not compile and that no operation reaches."""
        linked = {name for unit in self.linked for name in unit.functions}
        unused = (self._given_up.keys() & linked) - self._reached()
        return [
            f"{name} was left out, since {self._given_up[name].args[0]}" for name in sorted(unused)
        ]

    def define_declared(self) -> None:
        """Give a body to each lacking operation that is called, so that its types can be read."""
        for name in sorted(self._operations_among(self.unwritten(), self.undefined())):
            heading = self.sources.prototype(name)
            if heading and self.extend(f"{heading} {_UNWRITTEN.format(name)}"):
                self.only_declared.add(name)

    def extend(self, code: str) -> bool:
        """Add to the solution's file, unless it would then not compile."""
        path = self.linked[0].path
        text = self.sources.files[path]
        self.sources.write(path, f"{text}\n\n{code}")
        try:
            self.linked[0] = self._compile(path)
        except NotLoaded:
            self.sources.write(path, text)
            return False
        self._add_needed()
        return True

    def add_missing_returns(self, unit: Unit) -> None:
        """Make a function without `return` give fixed junk, and not what a register held."""
        warnings = self._toolchain.warnings(f"{SOURCES}/{unit.path}", unit.flags)
        found = _NO_RETURN.findall(warnings)
        ends = {(submitted(file), int(line), int(at)) for file, line, at in found}
        for file, line, column in sorted(ends, reverse=True):
            above = [f for f in unit.functions.values() if f.file == file and f.line <= line]
            if not above or file not in self.sources.files:
                continue
            kind = max(above, key=lambda function: function.line).returns
            if kind.depth:
                self.sources.insert(file, line, column, _JUNK_POINTER)
            elif kind.spelling and kind.base != "void":
                unset = declaration(kind.spelling, "gg_unset")
                self.sources.insert(file, line, column, f"{{ {unset}; return gg_unset; }}")

    def _is_systems(self, name: str) -> bool:
        reserved = not re.fullmatch(r"(?!_[_A-Z])\w+", name) or name in ("atexit", *_RUNTIME_CALLS)
        return reserved or any(hasattr(library, name) for library in self._system)

    def _lacking(self) -> set[str]:
        needed = {name for unit in self.linked for name in unit.needed}
        return needed - {name for unit in self.linked for name in unit.exported}

    def _operations_among(self, operations: Iterable[str], names: Iterable[str]) -> set[str]:
        return {name for op in operations for name in self.spellings(op, names)}

    def _reached(self) -> set[str]:
        """All that the operations may call or read, or that runs on loading."""
        defined = [name for unit in self.linked for name in unit.functions]
        reached = {".init_array", *self._operations_among(self._settings["operations"], defined)}
        new = set(reached)
        while new := {u for unit in self.linked for n in new for u in unit.uses[n]} - reached:
            reached |= new
        return reached

    def _add_needed(self) -> None:
        while unit := next(self._providers(), None):
            self.linked.append(unit)

    def _providers(self) -> Iterator[Unit]:
        """Raises only if nothing else has what a file that does not compile was to define."""
        lacking, unwritten = self._lacking() & self._reached(), self.unwritten()
        own = {name for name in lacking if not self._is_systems(name)}
        promised = set(map(key, own | self._operations_among(unwritten, self.sources.heads)))
        errors = []
        for path, defines in self._others():
            promising = self._operations_among(unwritten, defines) or defines & {*map(key, lacking)}
            # Variables are not among `defines`.
            if promising or (own and own & set(re.findall(r"\w+", self.sources.files[path]))):
                unit = self._attempt(path)
                if isinstance(unit, NotLoaded):
                    errors += [unit] if defines & promised and "main" not in defines else []
                elif unit and (lacking & unit.exported or self._adds_operation(unit, unwritten)):
                    yield unit
        if errors:
            raise errors[0]

    def _adds_operation(self, unit: Unit, unwritten: list[str]) -> bool:
        """A tree's function of the same name is none: it knows no struct of the solution."""
        found = (unit.functions[name] for name in self._operations_among(unwritten, unit.functions))
        types = (kind for f in found for kind in (f.returns, *(kind for kind, _ in f.params)))
        return any(kind.base in self.linked[0].structs for kind in types)

    def _others(self) -> list[tuple[str, set[str]]]:
        """The .c files that are not linked, likeliest first, with the functions of each."""
        linked, home = {unit.path for unit in self.linked}, posixpath.dirname(self.linked[0].path)
        defines: dict[str, list[str]] = self._settings["defines"]
        paths = [path for path in defines if path.lower().endswith(".c") and path not in linked]
        paths.sort(key=lambda p: ("main" in defines[p], posixpath.dirname(p) != home, p))
        return [(path, set(defines[path])) for path in paths]

    def _attempt(self, path: str) -> Unit | NotLoaded | None:
        if path not in self._compiled and len(self._compiled) < _MOST_FILES:
            try:
                self._compiled[path] = self._compile_around_errors(path)
            except NotLoaded as error:
                self._compiled[path] = error
        return self._compiled.get(path)

    def _compile_around_errors(self, path: str) -> Unit:
        """An error inside a function costs that function. Of many, the first is raised."""
        files = dict(self.sources.files)
        errors: dict[str, NotCompiled] = {}
        for _ in range(_MOST_GIVEN_UP + 1):
            try:
                unit = self._compile(path)
            except NotCompiled as error:
                _, file, line, _ = error.args
                name = self.sources.give_up_function(file, line, error.first) if error.first else ""
                is_new = name and name not in errors
                errors.setdefault(name, error)
                if not is_new:
                    break
            else:
                self._given_up.update(errors)
                return unit
        for other, text in files.items():
            if self.sources.files[other] != text:
                self.sources.write(other, text)
        raise next(iter(errors.values()))

    def _compile(self, path: str) -> Unit:
        failures = []
        for standard in _STANDARDS:
            unit = Unit(path, standard, [*standard, *self._includes])
            messages = self._messages(unit)
            if _CALLED_EARLY in messages:
                messages = self._declare_early(unit, messages)
            if not messages:
                return read_unit(unit, "unit.o")
            failures.append(messages)
        # The standard that it was written in finds the least to object to.
        raise compile_error(min(failures, key=count_errors), path)

    def _messages(self, unit: Unit) -> str:
        return self._toolchain.compile(f"{SOURCES}/{unit.path}", "unit.o", unit.flags + _READABLE)

    def _declare_early(self, unit: Unit, messages: str) -> str:
        """GCC only warns when a void function is called above its definition. Clang refuses."""
        unit.early = sorted(set(_CONFLICT.findall(messages)))
        header = Path(f"early{[*self.sources.files].index(unit.path)}.h")
        header.write_text("".join(f"void {name}();\n" for name in unit.early), encoding="utf-8")
        unit.flags += ["-include", header.name]
        return self._messages(unit) and messages
