"""The files of a solution, what they define, and which of them a course would hand out."""

import importlib.util
import os
import re
from dataclasses import dataclass, replace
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
    modules: list[str]
    files: dict[str, bytes]
    defined: dict[str, Definitions]
    imports: list[str]
    missing: list[str]
    interfaces: list[Class]

    @property
    def phrases(self) -> Phrases:
        assert self.language.phrases
        return self.language.phrases

    @property
    def classes(self) -> dict[str, Class]:
        """Return all classes by name. A module's hides another file's."""
        return {c.name: c for file in reversed(self.defined.values()) for c in file.classes}

    def file_of(self, name: str) -> str:
        files = self.defined.items()
        return next(path for path, file in files if any(c.name == name for c in file.classes))

    def text(self, path: str) -> str:
        return self.language.decode(self.files[path])[0]

    def whole(self, name: str, below: tuple[str, ...] = ()) -> Class:
        """Return the class with all that it inherits."""
        own = self.classes[name]
        known = [base for base in own.bases if base in self.classes and base not in (name, *below)]
        line = [*(self.whole(base, (name, *below)) for base in reversed(known)), own]
        methods = {method.name: method for kind in line for method in kind.methods}
        return replace(
            own,
            bases=tuple(base for kind in line for base in kind.bases),
            constructors=next((k.constructors for k in reversed(line) if k.constructors), ((),)),
            methods=tuple(methods.values()),
            fields=tuple(dict.fromkeys(field for kind in line for field in kind.fields)),
        )

    def asked_of(self, kind: Class) -> set[str]:
        """Return the methods of the interfaces that the class implements, by name or in effect."""
        written, asked = {method.name for method in kind.methods}, set()
        for interface in self.interfaces:
            names = {method.name for method in interface.methods}
            if 2 * len(names & written) > len(names):
                asked |= names
        return asked

    def handed_out(self) -> list[str]:
        """Return the imported files that give nothing away: interfaces, queues and the like."""
        given = []
        for path, file in self.defined.items():
            only_declares = all(map(is_interface, file.classes)) and not file.functions
            about_graphs = _GRAPH_WORDS.search(self.text(path)) or "node" in Path(path).name.lower()
            if path not in self.modules and (file.classes or file.functions):
                given += [path] if only_declares or not about_graphs else []
        return given


def is_interface(kind: Class) -> bool:
    return bool(kind.methods) and all(method.is_stub for method in kind.methods)


def read_sources(named: list[Path], class_name: str) -> Sources:
    """Read the named files, the likeliest ones of each named folder, and what those import."""
    mains = [file for path in named for file in _modules_at(path, class_name)]
    mains = list(dict.fromkeys(file.resolve() for file in mains))
    language = _language(mains[0])
    if any(_language(main) is not language for main in mains):
        raise UsageError(f"Not all of these files are in {language.title}. Name one solution.")
    paths, root = needed_files(mains)
    root = Path(os.path.commonpath([root, *(path.resolve() for path in named if path.is_dir())]))
    names = {path: path.relative_to(root).as_posix() for path in paths}
    defined = {name: _definitions(path, path in mains) for path, name in names.items()}
    own = {Path(part).stem for name in names.values() for part in name.split("/")}
    outside = sorted({name for file in defined.values() for name in file.packages} - own)
    imports = list(filter(_is_installed, outside))
    files = {name: _read(path) for path, name in names.items()}
    missing = [name for name in outside if name not in imports]
    beside = {file for main in mains for file in main.parent.glob(f"*[iI]nterface*{main.suffix}")}
    nearby = [*defined.values(), *(_definitions(file, False) for file in sorted(beside))]
    interfaces = [kind for file in nearby for kind in file.classes if is_interface(kind)]
    modules = [names[main] for main in mains]
    return Sources(language, modules, files, defined, imports, missing, interfaces)


def _modules_at(path: Path, class_name: str) -> list[Path]:
    """Return a file itself. In a folder, return the graph's file and those that build on it."""
    if not path.is_dir():
        _definitions(path, True)
        return [path]
    found = {file: _definitions(file, False) for file in _code_files(path)}
    main = max(found, key=lambda file: _merit(file, found[file], class_name), default=None)
    if not main or not any(_merit(main, found[main], class_name)[:3]):
        raise UsageError(
            f"No graph class and no function of a graph was found in {path}. "
            "Name the solution's files."
        )
    names = {kind.name for kind in found[main].classes}
    users = [file for file in found if file != main and _takes_graph(found[file], names)]
    return [main, *(file for file in users if main.resolve() in needed_files([file.resolve()])[0])]


def _code_files(folder: Path) -> list[Path]:
    files = []
    for inside, folders, names in os.walk(folder):
        folders[:] = sorted(
            n for n in folders if n[0] != "." and not naming.mentions(n, "test venv")
        )
        for name in sorted(names):
            language = language_of(name)
            if language and name.endswith(language.endings[0]):
                files += [] if naming.mentions(name, _NO_WORK) else [Path(inside, name)]
    return files


def _merit(path: Path, file: Definitions, class_name: str) -> tuple[bool, bool, bool, int, int]:
    def written(functions: tuple[Function, ...]) -> int:
        return sum(not function.is_stub for function in functions)

    graphs = [c for c in file.classes if any(map(naming.adds_edges, c.methods))]
    methods = max((written(kind.methods) for kind in graphs), default=0)
    functions = _takes_graph(replace(file, classes=()), set())
    return (
        any(kind.name == class_name for kind in file.classes),
        methods > 0,
        functions > 0 and not methods,
        sum("graph" in part.lower() for part in path.parts),
        methods or functions,
    )


def _takes_graph(file: Definitions, class_names: set[str]) -> int:
    """Count the functions, constructors and methods that are handed a graph."""
    functions = [*file.functions, *(method for kind in file.classes for method in kind.methods)]
    signatures = [function.parameters for function in functions if not function.is_stub]
    signatures += [constructor for kind in file.classes for constructor in kind.constructors]
    return sum(any(naming.is_graph(p, class_names) for p in one) for one in signatures)


def _language(path: Path) -> Language:
    language = language_of(path.name)
    if not language or not language.phrases or not path.name.endswith(language.endings[0]):
        raise UsageError(f"No draft can be made from {path}. Name the solution's source files.")
    return language


def _definitions(path: Path, must_parse: bool) -> Definitions:
    language = language_of(path.name) if not must_parse else _language(path)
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
