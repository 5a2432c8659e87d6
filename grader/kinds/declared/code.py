"""The files of an assignment: its solution, its checks, what they import, and what is given."""

import ast
import os
import posixpath
from collections.abc import Sequence
from pathlib import Path, PurePosixPath, PureWindowsPath

import msgspec

from grader.contract.language import Language
from grader.contract.source import Source
from grader.documents.document import MAX_BYTES, shown
from grader.documents.node import Node, located
from grader.errors import suggest
from grader.languages.registry import DEFAULT, language_of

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
        language = language_of(main) or DEFAULT
        return Source(language.name, main, self.solution, others=tuple(others), given=unchanged)


class CodeReader:
    """`language` is the solution's, and `paths` says where each file lies that was read."""

    def __init__(self, solution: Node, modules: list[str], given: list[Node]) -> None:
        self.code, self._modules = Code(), [PurePosixPath(module).name for module in modules]
        self.paths: dict[str, Path] = {}
        self.language = language = language_of(modules[0]) or DEFAULT
        if not language.serves_courses:
            raise solution.error(f"A course's own assignment cannot be in {language.title}.")
        mains = self._mains(solution)
        imported = {name for main in mains for name in language.imports(_text(language, main))}
        # One file of the solution may import another by the name that students give it.
        places = [_standing_for(*pair, imported) for pair in zip(mains, self._modules, strict=True)]
        files = dict(zip(places, mains, strict=True))
        for node in given:
            place, path = self._read_given(node, places[0].parent, imported, mains)
            if path.suffix == language.endings[0]:
                _text(language, path)  # Students must be able to import it.
                files.setdefault(place, place if place.is_file() else path)
        files, root = _with_used(language, files)
        for place, path in files.items():
            name = place.relative_to(root).as_posix()
            self.paths[name], self.code.solution[name] = path, _text(language, path, checked=False)
        self.code.modules.extend(list(self.code.solution)[: len(mains)])

    def read_function(self, reference: str, node: Node) -> None:
        file, _, name = reference.rpartition(":")
        self._read_own(_code_file(DEFAULT, node, file), file)
        body = ast.parse(self.code.own[file]).body
        defined = [found for statement in body for found in _defined(statement)]
        if name not in defined and "*" not in defined:
            raise node.error(f"{file} defines no {name!r}. {suggest(name, defined)}")

    def _mains(self, solution: Node) -> list[Path]:
        nodes, language = solution.one_or_more() or [solution], self.language
        if len(nodes) != len(self._modules):
            raise solution.error(
                f"'solution' needs one file for each of {', '.join(self._modules)}, in that order. "
                "Files that the solution only imports need not be named."
            )
        mains = [_code_file(language, node, _path_in(node)) for node in nodes]
        for node, main, module in zip(nodes, mains, self._modules, strict=True):
            if language.has_fixed_file_names and main.name != module:
                raise node.error(f"In {language.title}, this file must be called as {module} is.")
        return mains

    def _read_own(self, path: Path, name: str) -> None:
        if name in self.code.own:
            return
        solution = {self.paths[file] for file in self.code.solution}
        self.paths[name], self.code.own[name] = path, _text(DEFAULT, path)
        for module in DEFAULT.imports(self.code.own[name]):
            sibling = path.with_name(f"{module}.py")
            if sibling.is_file() and sibling not in solution:
                self._read_own(sibling, sibling.name)

    def _read_given(
        self, node: Node, home: Path, imported: set[str], mains: list[Path]
    ) -> tuple[Path, Path]:
        """Return its place beside the module, and its own. It keeps a folder that is imported."""
        path = _existing(node, _path_in(node), "file")
        inside = path.relative_to(home) if path.is_relative_to(home) else Path(path.name)
        name = inside.as_posix() if inside.parts[0] in imported else path.name
        if name in self._modules:
            raise node.error(f"Students write {name}, so it is not given. Remove it here.")
        if name in self.code.given:
            raise node.error(f"Two given files are called {name}. Remove or rename one.")
        if path in mains:
            raise node.error("That is the solution, and students would get it. Remove it here.")
        self.paths[f"given {name}"], self.code.given[name] = path, _bytes(path, _MOST_GIVEN_BYTES)
        return home / name, path


def needed_files(modules: list[Path]) -> tuple[list[Path], Path]:
    """Return these files and all that they use, and the folder that holds them all."""
    files, root = _with_used(language_of(modules[0].name) or DEFAULT, {m: m for m in modules})
    return list(files), root


def _with_used(language: Language, files: dict[Path, Path]) -> tuple[dict[Path, Path], Path]:
    """Do the same for files by their places. A file may lie elsewhere than at its place."""
    roots, waiting = [], list(files)
    for place in waiting:
        text = _text(language, files[place], checked=False)
        for root, used in language.uses(place, text, lambda p: p in files or os.path.isfile(p)):
            roots.append(root)
            waiting += [] if used in files else [files.setdefault(used, used)]
    return files, Path(os.path.commonpath([*roots, *(place.parent for place in files)]))


def _standing_for(path: Path, module: str, imported: set[str]) -> Path:
    is_asked_for = Path(module).stem in imported and path.stem not in (*imported, "__init__")
    return path.with_name(module) if is_asked_for else path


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


def _code_file(language: Language, node: Node, name: str) -> Path:
    if language.package_file and (node.folder / name / language.package_file).is_file():
        name = f"{name}/{language.package_file}"
    path, ending = _existing(node, name, f"{language.title} file"), language.endings[0]
    if path.suffix != ending:
        raise node.unexpected(f"a {language.title} file", f"Name one that ends in {ending}.")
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


def _text(language: Language, path: Path, checked: bool = True) -> str:
    text = language.decode(_bytes(path, MAX_BYTES))[0]
    try:
        language.check_syntax(text if checked else "")
    except (SyntaxError, ValueError, RecursionError) as error:
        problem = f"{language.title} cannot read this: {getattr(error, 'msg', error)}."
        line = getattr(error, "lineno", 1) or 1
        raise located(shown(path), line, f"{problem} Mend the line.") from None
    return text
