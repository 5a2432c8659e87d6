"""The files of a solution, what they define, and which of them a course would hand out."""

import importlib.util
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from grader.contract.definitions import Class, Definitions, Function, Phrases
from grader.contract.language import Language
from grader.course.draft import naming
from grader.errors import UsageError
from grader.kinds.declared.code import needed_files
from grader.languages.registry import language_of

_NO_WORK = "test main demo example setup venv site gui plot draw visuali"
_GRAPH_WORDS = re.compile("graph|vert[ei]|edge|neighbo|adjacen", re.I)


@dataclass(frozen=True)
class Sources:
    """`files` and `defined` are by path from the highest folder that an import starts at.

    `modules` are the files that students write. `imports` are the installed packages that the
    solution imports, and `missing` those that were found nowhere. `interfaces` are those in
    the files, or beside a module.
    """

    language: Language
    phrases: Phrases
    modules: list[str]
    files: dict[str, bytes]
    defined: dict[str, Definitions]
    imports: list[str]
    missing: list[str]
    interfaces: list[Class]

    @cached_property
    def classes(self) -> dict[str, Class]:
        """Return each class with all that it inherits. A module's hides another file's."""
        own = {c.name: c for file in reversed(self.defined.values()) for c in file.classes}
        return {name: _whole(kind, own) for name, kind in own.items()}

    def parts(self, stems: str) -> list[Class]:
        """Return the classes of vertices, or of edges, the fullest first."""
        adders = (m for c in self.classes.values() for m in c.methods if len(m.parameters) == 1)
        added = {m.parameters[0].annotation for m in adders if naming.adds(m, stems)}
        names = [n for n in self.classes if naming.mentions(n, stems) and naming.is_part(n)]
        found = [c for name, c in self.classes.items() if name in (*names, *added)]
        return sorted(
            found, key=lambda c: (is_interface(c), -len(c.constructors[0]), -len(c.bases))
        )

    def file_of(self, name: str) -> str:
        files = self.defined.items()
        return next(path for path, file in files if any(c.name == name for c in file.classes))

    def text(self, *paths: str) -> str:
        return "\n".join(self.language.decode(self.files[path])[0] for path in paths)

    def asked_of(self, kind: Class) -> set[str]:
        """Return the methods of the interfaces that the class implements, by name or in effect."""
        written = {method.name for method in kind.methods}
        offers = ({method.name for method in interface.methods} for interface in self.interfaces)
        return {name for names in offers if 2 * len(names & written) > len(names) for name in names}

    def gives_nothing_away(self, path: str) -> bool:
        """Say whether the file holds interfaces, or queues and the like."""
        file = self.defined[path]
        if not file.functions and all(map(is_interface, file.classes)):
            return bool(file.classes)
        return not (_GRAPH_WORDS.search(self.text(path)) or "node" in Path(path).name.lower())


def is_interface(kind: Class) -> bool:
    return bool(kind.methods) and all(method.is_stub for method in kind.methods)


def _whole(kind: Class, classes: dict[str, Class]) -> Class:
    others = {name: other for name, other in classes.items() if other is not kind}
    line = [*(_whole(others[base], others) for base in kind.bases[::-1] if base in others), kind]
    methods: dict[str, Function] = {}
    for method in (method for each in line for method in each.methods):
        inherited = methods[method.name].doc if method.name in methods else ""
        methods[method.name] = replace(method, doc=f"{inherited} {method.doc}")
    return Class(
        kind.name,
        tuple(base for each in line for base in each.bases),
        next((each.constructors for each in reversed(line) if each.constructors), ((),)),
        tuple(methods.values()),
        tuple(dict.fromkeys(field for each in line for field in each.fields)),
    )


def read_sources(named: list[Path], class_name: str) -> Sources:
    """Read the named files, the likeliest ones of each named folder, and what those import."""
    mains = [file for path in named for file in _modules_at(path, class_name)]
    mains = list(dict.fromkeys(file.resolve() for file in mains))
    language = language_of(mains[0].name)
    assert language and language.phrases
    if any(language_of(main.name) is not language for main in mains):
        raise UsageError(f"Not all of these files are in {language.title}. Name one solution.")
    paths, root = needed_files(mains)
    root = Path(os.path.commonpath([root, *(path.resolve() for path in named if path.is_dir())]))
    names = {path: path.relative_to(root).as_posix() for path in paths}
    defined = {name: _definitions(path) for path, name in names.items()}
    own = {Path(part).stem for name in names.values() for part in name.split("/")}
    outside = sorted({name for file in defined.values() for name in file.packages} - own)
    beside = {file for main in mains for file in main.parent.glob(f"*[iI]nterface*{main.suffix}")}
    nearby = [*defined.values(), *map(_definitions, sorted(beside))]
    return Sources(
        language,
        language.phrases,
        modules=[names[main] for main in mains],
        files={name: _read(path) for path, name in names.items()},
        defined=defined,
        imports=[name for name in outside if _is_installed(name)],
        missing=[name for name in outside if not _is_installed(name)],
        interfaces=[kind for file in nearby for kind in file.classes if is_interface(kind)],
    )


def _modules_at(path: Path, class_name: str) -> list[Path]:
    """Return a file itself. In a folder, return the graph's file and those that build on it."""
    if not path.is_dir():
        if not _is_source(path.name):
            raise UsageError(f"No draft can be made from {path}. Name the solution's source files.")
        _definitions(path, must_parse=True)
        return [path]
    found = {file: _definitions(file) for file in _code_files(path)}

    def merit(file: Path) -> tuple[bool, bool, bool, int, int]:
        classes = found[file].classes
        graphs = [kind for kind in classes if naming.holds_graph(kind)]
        methods = max((sum(not m.is_stub for m in kind.methods) for kind in graphs), default=0)
        count = methods or _takes_graph(replace(found[file], classes=()), set())
        is_wanted = any(kind.name == class_name for kind in classes)
        named = str(file.relative_to(path)).lower().count("graph")
        return (
            is_wanted,
            methods > 0,
            count > 0,
            named if count or found[file].functions else 0,
            count,
        )

    main = max(found, key=merit, default=None)
    if not main or not any(merit(main)):
        problem = f"No graph class and no function of a graph was found in {path}."
        raise UsageError(f"{problem} Name the solution's files.")
    names = {kind.name for kind in found[main].classes}
    users = [file for file in found if file != main and _takes_graph(found[file], names)]
    return [main, *(file for file in users if main.resolve() in needed_files([file.resolve()])[0])]


def _code_files(folder: Path) -> Iterator[Path]:
    for inside, folders, names in os.walk(folder):
        folders[:] = sorted(
            n for n in folders if n[0] != "." and not naming.mentions(n, "test venv")
        )
        for name in sorted(names):
            if _is_source(name) and not naming.mentions(name, _NO_WORK):
                yield Path(inside, name)


def _takes_graph(file: Definitions, class_names: set[str]) -> int:
    """Count the functions, constructors and methods that are handed a graph."""
    functions = [*file.functions, *(method for kind in file.classes for method in kind.methods)]
    signatures = [function.parameters for function in functions if not function.is_stub]
    signatures += [constructor for kind in file.classes for constructor in kind.constructors]
    return sum(any(naming.is_graph(p, class_names) for p in one) for one in signatures)


def _is_source(name: str) -> bool:
    language = language_of(name)
    return bool(language and language.phrases and name.endswith(language.endings[0]))


def _definitions(path: Path, must_parse: bool = False) -> Definitions:
    language = language_of(path.name)
    try:
        return language.definitions(language.decode(_read(path))[0]) if language else Definitions()
    except SyntaxError as error:
        if must_parse:
            raise UsageError(f"{path}:{error.lineno or 1}: {error.msg}. Mend the line.") from None
        return Definitions()  # Loading reports it, if the file is needed.


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise UsageError(f"Cannot read {path}: {error.strerror}.") from None


def _is_installed(name: str) -> bool:
    found = None if name in ("grader", "reference") else importlib.util.find_spec(name)
    return found is not None and found.origin is not None
