"""The files of an assignment: its solution, its checks, what they import, and what is given."""

import ast
import os
import posixpath
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path, PurePosixPath, PureWindowsPath

import msgspec

from grader.contract.language import Language
from grader.contract.source import Source
from grader.documents.document import MAX_BYTES, shown
from grader.documents.node import Node, located
from grader.errors import suggest
from grader.languages.python.language import PYTHON
from grader.languages.registry import language_of

_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_MOST_GIVEN_BYTES = 20 << 20


class Code(msgspec.Struct, frozen=True):
    """Texts by path. `solution` is empty in a recording.

    The paths of `solution` start at the highest folder that an import starts at. `modules` are
    those that stand for the students' files, in order. `given` is as in `Contract`. `own` has each
    file of checks and strategies as the assignment spells it, and what they import.
    """

    solution: dict[str, str] = {}
    own: dict[str, str] = {}
    modules: list[str] = []
    given: dict[str, bytes] = {}

    def source(self, other_modules: Sequence[str]) -> Source:
        """Return the solution as a submission. `other_modules` is as in `Contract`."""
        main, *others = self.modules
        given = {name: posixpath.join(posixpath.dirname(main), name) for name in self.given}
        others += [given[name] for name in other_modules if name in given]
        unchanged = frozenset(given.values()).intersection(self.solution)
        return Source(
            (language_of(main) or PYTHON).name,
            main,
            self.solution,
            others=tuple(others),
            given=unchanged,
        )


class CodeReader:
    """`paths` says where each file lies that was read."""

    def __init__(self) -> None:
        self.code = Code()
        self.paths: dict[str, Path] = {}
        self.compiled_language = ""

    def read_solution(self, solution: Node, modules: list[str], given: list[Node]) -> None:
        nodes = solution.one_or_more() or [solution]
        if len(nodes) != len(modules):
            raise solution.error(
                f"'solution' needs one file for each of {', '.join(modules)}, in that order. "
                "Files that the solution only imports need not be named."
            )
        language = language_of(modules[0]) or PYTHON
        if language is not PYTHON:
            self._read_compiled(language, nodes, modules, given)
            return
        mains = [_python_file(node, _path_in(node)) for node in nodes]
        # One file of the solution may import another by the name that students give it.
        words = {name for main in mains for name in imports_of(_text(main))}
        places = [_standing_for(m, name, words) for m, name in zip(mains, modules, strict=True)]
        planned = dict(zip(places, mains, strict=True))
        for node in given:
            name, path = self._read_given(node, places[0].parent, words, modules)
            if path in mains:
                raise node.error("That is the solution, and students would get it. Remove it here.")
            if path.suffix == ".py":
                _text(path)  # Students must be able to import it.
            if path.suffix == ".py" and not (places[0].parent / name).is_file():
                planned[places[0].parent / name] = path
        wanted = [*places, *(places[0].parent / name for name in self.code.given)]
        found, root = _with_imports([p for p in wanted if p.suffix == ".py"], planned, len(places))
        for place, path in found.items():
            name = place.relative_to(root).as_posix()
            self.paths[name], self.code.solution[name] = path, _text(path, place in places)
        self.code.modules.extend(place.relative_to(root).as_posix() for place in places)

    def _read_compiled(
        self, language: Language, nodes: list[Node], modules: list[str], given: list[Node]
    ) -> None:
        if not language.backend():
            raise nodes[0].error(f"A course's own assignment cannot be in {language.title}.")
        self.compiled_language = language.name
        mains = [_existing(node, _path_in(node), f"{language.title} file") for node in nodes]
        for node, main, module in zip(nodes, mains, modules, strict=True):
            if main.name != posixpath.basename(module):
                raise node.error(f"In {language.title}, this file must be called as {module} is.")
        found = {main: main for main in mains}
        for node in given:
            name, path = self._read_given(node, mains[0].parent, set(), modules)
            if language_of(name) is language:
                found[mains[0].parent / name] = path
        found, root = _with_used(language, found)
        for place, path in found.items():
            name = place.relative_to(root).as_posix()
            self.paths[name] = path
            self.code.solution[name] = language.decode(_bytes(path, MAX_BYTES))[0]
        self.code.modules.extend(list(self.code.solution)[: len(mains)])

    def read_function(self, reference: str, node: Node) -> None:
        file, _, name = reference.rpartition(":")
        self._read_own(_python_file(node, file), file)
        body = ast.parse(self.code.own[file]).body
        defined = [found for statement in body for found in _defined(statement)]
        if name not in defined and "*" not in defined:
            raise node.error(f"{file} defines no {name!r}. {suggest(name, defined)}")

    def _read_own(self, path: Path, name: str) -> None:
        if name in self.code.own:
            return
        solution = {self.paths[file] for file in self.code.solution}
        self.paths[name], self.code.own[name] = path, _text(path)
        for module in imports_of(self.code.own[name]):
            sibling = path.with_name(f"{module}.py")
            if sibling.is_file() and sibling not in solution:
                self._read_own(sibling, sibling.name)

    def _read_given(
        self, node: Node, home: Path, imported: set[str], modules: list[str]
    ) -> tuple[str, Path]:
        """Return its path from the module's folder. It keeps a folder that an import names."""
        path = _existing(node, _path_in(node), "file")
        inside = path.relative_to(home) if path.is_relative_to(home) else Path(path.name)
        name = inside.as_posix() if inside.parts[0] in imported else path.name
        if name in (PurePosixPath(module).name for module in modules):
            raise node.error(f"Students write {name}, so it is not given. Remove it here.")
        if name in self.code.given:
            raise node.error(f"Two given files are called {name}. Remove or rename one.")
        self.paths[f"given {name}"], self.code.given[name] = path, _bytes(path, _MOST_GIVEN_BYTES)
        return name, path


def needed_files(modules: list[Path]) -> tuple[list[Path], Path]:
    """Return these files and all that they import, and the folder that holds them all."""
    language = language_of(modules[0].name) or PYTHON
    if language is PYTHON:
        found, root = _with_imports(modules, {}, len(modules))
    else:
        found, root = _with_used(language, {module: module for module in modules})
    return list(found), root


def _with_used(language: Language, files: dict[Path, Path]) -> tuple[dict[Path, Path], Path]:
    """Do for a compiled language what `_with_imports` does for Python."""
    backend, found, waiting = language.backend(), dict(files), list(files)
    assert backend
    for place in waiting:
        text = language.decode(_bytes(found[place], MAX_BYTES))[0]
        new = [path for path in backend.uses(place, text) if path not in found]
        found |= {path: path for path in new}
        waiting += new
    return found, Path(os.path.commonpath([place.parent for place in found]))


def _standing_for(path: Path, module: str, imported: set[str]) -> Path:
    name = PurePosixPath(module)
    is_asked_for = name.stem in imported - {path.stem} and path.stem not in imported
    return path.with_name(name.name) if is_asked_for and path.stem != "__init__" else path


def _with_imports(
    places: list[Path], planned: dict[Path, Path], modules: int
) -> tuple[dict[Path, Path], Path]:
    """Return the file for each place that these import, and the folder that holds them all.

    The first places are the `modules`. A `planned` place has its file elsewhere.
    """
    found = {place: planned.get(place, place) for place in places}
    roots = [p.parent.parent if p.stem == "__init__" else p.parent for p in places[:modules]]
    waiting = list(found)
    for place in waiting:
        for root, parts in _imports(_text(found[place], False), place, planned):
            roots.append(root)
            for depth in range(len(parts) + 1):
                new = _module_at(root.joinpath(*parts[:depth]), planned) if depth else None
                if new and new not in found:
                    found[new] = planned.get(new, new)
                    waiting.append(new)
    return found, Path(os.path.commonpath([*roots, *(place.parent for place in found)]))


def _imports(text: str, file: Path, planned: dict[Path, Path]) -> Iterator[tuple[Path, list[str]]]:
    """Yield the nearest folder at which each import can start, and the names from there on."""
    for level, parts in _imported(text):
        folders = list(file.parents)[max(level - 1, 0) :]
        if level or parts[0] in sys.stdlib_module_names:
            folders = folders[:1]
        if level and folders:
            folders, parts = [folders[0].parent], [folders[0].name, *parts]
        for folder in folders:
            depths = range(1, len(parts) + 1)
            modules = {_module_at(folder.joinpath(*parts[:depth]), planned) for depth in depths}
            if modules - {None, file}:
                yield folder, parts
                break


def _module_at(stem: Path, planned: dict[Path, Path]) -> Path | None:
    files = (stem / "__init__.py", stem.with_name(f"{stem.name}.py"))
    return next((file for file in files if file in planned or os.path.isfile(file)), None)


def _imported(text: str) -> Iterator[tuple[int, list[str]]]:
    """Yield the number of leading dots and the dotted name of all that the text imports."""
    try:
        tree = ast.parse(text)
    except (SyntaxError, ValueError, RecursionError):
        return  # Loading reports it, if the file is needed.
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from ((0, alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = node.module.split(".") if node.module else []
            yield from ((node.level, [*start, alias.name]) for alias in node.names)


def imports_of(text: str) -> list[str]:
    """Return the top-level names of the modules that it imports."""
    return list(dict.fromkeys(parts[0] for _, parts in _imported(text)))


def needed_part(text: str, names: set[str]) -> str:
    """The text with only the statements that `names` depend on, each still on its own line.

    Judging an answer then does not import Hypothesis, and students get no more than they need.
    """
    left = ast.parse(text).body
    kept: list[ast.stmt] = []
    wanted = {*names, "*", "annotations"}
    while found := [s for s in left if wanted & (_defined(s) or _used(s))]:
        left = [statement for statement in left if statement not in found]
        for statement in found:
            if "__name__" not in _used(statement) or isinstance(statement, _DEFINITIONS):
                kept.append(statement)
                wanted |= _used(statement)
    numbers = {number for statement in kept for number in _lines(statement)}
    lines = (line if n in numbers else "" for n, line in enumerate(text.split("\n"), 1))
    return "\n".join(lines).rstrip() + "\n"


def _lines(statement: ast.stmt) -> range:
    first = min(node.lineno for node in (statement, *getattr(statement, "decorator_list", ())))
    return range(first, (statement.end_lineno or first) + 1)


def _defined(statement: ast.AST) -> set[str]:
    if isinstance(statement, _DEFINITIONS):
        return {statement.name}
    if isinstance(statement, ast.alias):
        return {statement.asname or statement.name.partition(".")[0]}
    if isinstance(statement, ast.Name):
        return {statement.id} if isinstance(statement.ctx, ast.Store) else set()
    if isinstance(statement, (ast.Subscript, ast.Attribute)):
        return _used(statement.value) if isinstance(statement.ctx, ast.Store) else set()
    return {name for child in ast.iter_child_nodes(statement) for name in _defined(child)}


def _used(statement: ast.AST) -> set[str]:
    return {node.id for node in ast.walk(statement) if isinstance(node, ast.Name)}


def _path_in(node: Node) -> str:
    return node.name("the path of a file").replace("\\", "/")


def _python_file(node: Node, name: str) -> Path:
    """A package stands for its `__init__.py`."""
    is_package = (node.folder / name / "__init__.py").is_file()
    path = _existing(node, f"{name}/__init__.py" if is_package else name, "Python file")
    if path.suffix != ".py":
        raise node.unexpected("a Python file", "Name one that ends in .py.")
    return path


def _existing(node: Node, name: str, what: str) -> Path:
    if PureWindowsPath(name).anchor:
        raise node.error("An absolute path breaks on other machines. Write it relative to here.")
    path = node.folder / name
    if not os.path.isfile(path):
        inside = path if os.path.isdir(path) else path.parent
        files = sorted(os.path.relpath(f, node.folder) for f in inside.glob("*.*") if f.is_file())
        raise node.error(
            f"There is no {what} {name!r}, seen from this file. {suggest(name, files)}"
        )
    return path.resolve()


def _bytes(path: Path, most: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(most + 1)
    except OSError as error:
        raise located(shown(path), 1, f"{error.strerror}. Make the file readable.") from None
    if len(data) > most:
        raise located(shown(path), 1, f"The file is larger than {most:,} bytes. Shorten it.")
    return data


def _text(path: Path, must_parse: bool = True) -> str:
    text = PYTHON.decode(_bytes(path, MAX_BYTES))[0]
    try:
        ast.parse(text if must_parse else "")
    except (SyntaxError, ValueError, RecursionError) as error:
        problem = f"Python cannot read this: {getattr(error, 'msg', error)}. Mend the line."
        raise located(shown(path), getattr(error, "lineno", 1) or 1, problem) from None
    return text
