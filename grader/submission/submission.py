"""One student's work: which assignments it answers, and its code for each."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property

import msgspec

from grader.contract.assignment import Assignment
from grader.contract.contract import Contract
from grader.contract.source import Source
from grader.errors import Unloadable, UsageError
from grader.languages.registry import DEFAULT, LANGUAGES, language_of
from grader.submission.code_file import CodeFile, importable, is_named, stem_of
from grader.submission.contents import Contents, shown_path
from grader.submission.entry import Entry, is_notebook
from grader.submission.layout import best_placed, course_files, reachable
from grader.submission.notebook import Notebook
from grader.submission.search import TELLING, Search
from grader.text import listing, printable

_MOST_WARNINGS = 3


class Submission:
    """`entries` is read once, when first needed, so that the digest is that of what is graded.

    `main` is the file to grade if the caller named one. `warnings` go into every source.
    """

    def __init__(
        self, name: str, entries: Iterable[Entry], main: str = "", warnings: Sequence[str] = ()
    ) -> None:
        self.name = printable(name)
        self._entries, self._main, self._warnings = entries, shown_path(main), list(warnings)

    def assignments(self, kinds: Sequence[Contract]) -> list[str]:
        """The names of the kinds that it has a module for."""
        if self._contents.refusal:
            raise UsageError(f"nothing to grade in {self.name}: {self._contents.refusal}")
        names = [
            kind.name
            for kind in kinds
            if Search(self._candidates, kind, f"{kind.name}.py", kinds).is_there()
            or self._unread_module(f"{kind.name}.py")
        ]
        if not names:
            raise UsageError(f"nothing to grade in {self.name}: {self._why_none(kinds)}")
        return names

    def source(self, assignment: Assignment, kinds: Sequence[Contract]) -> Source:
        """`kinds` are the built-in ones, whose files are not taken for one another."""
        if self._contents.refusal:
            raise Unloadable(self._contents.refusal)
        modules, warnings = self._modules(assignment, kinds if assignment.contract in kinds else ())
        main = modules[0]
        spare = [
            file
            for file in self._files
            if file.language == main.language
            and not (file in modules or file.notebook or _is_solution(file, assignment))
        ]
        copies = course_files(assignment.contract.given, main, [*modules, *spare])
        called = [copies[n].file for n in assignment.contract.other_modules if n in copies]
        supplied = [copy.file for copy in copies.values() if copy.file not in self._files]
        files = sorted(reachable([*modules, *called], [*spare, *supplied]), key=lambda f: f.path)
        supplied = [file for file in supplied if file in files]
        warnings += [
            f"{file.path} was not handed in, so the course's copy was used" for file in supplied
        ]
        for encoding in sorted({file.encoding for file in files} - {""}):
            odd = listing([file.path for file in files if file.encoding == encoding])
            warnings.append(f"read {odd} as {encoding}; save code as UTF-8")
        warnings += [
            f"{path} was left out: it {reason}"
            for path, reason in self._contents.unread.items()
            if language_of(path) in (None, main.language)
        ][:_MOST_WARNINGS]
        renamed = _renamed_siblings(files, main)
        warnings += [f"imported {old} as {new}" for old, new in renamed.items()][:_MOST_WARNINGS]
        if notebook := main.notebook:
            renamed[main.path] = notebook.python_path
            warnings += [
                f"{main.path}, cell {cell} is not Python, and was left out"
                for cell in notebook.scraps[:_MOST_WARNINGS]
            ]
        paths = {file: renamed.get(file.path, file.path) for file in files}
        return Source(
            main.language.name,
            paths[main],
            {path: file.text for file, path in paths.items()},
            self._warnings + warnings,
            main.path if notebook else "",
            others=tuple(paths[file] for file in (*modules[1:], *called)),
            given=frozenset(
                paths[f] for f, unchanged in copies.values() if unchanged and f in paths
            ),
            supplied=frozenset(paths[file] for file in supplied),
        )

    def notebook(self, path: str) -> Notebook | None:
        """The one that a source names."""
        return next((file.notebook for file in self._files if file.path == path), None)

    def digest(self) -> str:
        """Changes with anything in the submission that can change its result."""
        found = self._contents
        facts = (self.name, self._main, self._warnings, found.refusal, found.unread, found.seen())
        return hashlib.sha256(msgspec.msgpack.encode((facts, found.code))).hexdigest()

    @cached_property
    def _contents(self) -> Contents:
        return Contents(self._entries)

    @cached_property
    def _files(self) -> list[CodeFile]:
        return [CodeFile.of(path, data) for path, data in self._contents.code.items()]

    @property
    def _candidates(self) -> list[CodeFile]:
        return [file for file in self._files if self._main in ("", file.path)]

    def _modules(
        self, assignment: Assignment, kinds: Sequence[Contract]
    ) -> tuple[list[CodeFile], list[str]]:
        """Return the file of each module. Some may be missing, but not all."""
        found: list[CodeFile] = []
        warnings: list[str] = []
        reasons: list[Unloadable] = []
        for number, module in enumerate(assignment.modules):
            files = self._files_for(assignment, module, found)
            search = Search(files, assignment.contract, module, kinds, assignment.aliases, number)
            try:
                file, doubts = self._choose(search)
            except Unloadable as reason:
                reasons.append(reason)
                continue
            found += [] if file in found else [file]
            is_usual = file.path == module or ("/" in module and file.path.endswith(f"/{module}"))
            if file.language is language_of(module) and not is_usual:
                warnings.append(f"graded {file.path} as {module}")
            warnings += doubts
        if not found:
            raise reasons[0]
        return found, [*map(str, reasons), *warnings]

    def _files_for(
        self, assignment: Assignment, module: str, found: list[CodeFile]
    ) -> list[CodeFile]:
        """Return the files that could be the module. `found` are the modules before it."""
        pointed_at = [name for name in assignment.modules if is_named(self._main, name)]
        files = self._candidates if module == (pointed_at or assignment.modules)[0] else self._files
        given = assignment.contract.given
        files = [file for file in files if not any(is_named(file.path, name) for name in given)]
        if found:
            files = [file for file in files if file in found or not file.notebook]
        at_its_path = [file for file in files if file.path == module and "/" in module]
        own = [file for file in files if file in at_its_path or not _is_solution(file, assignment)]
        # A bare `__init__.py` in a folder of the module's name is no attempt at the module.
        attempts = [
            f for f in own if "__init__" not in f.path or "def " in f.text or "import" in f.text
        ]
        if not any(is_named(file.path, module) for file in attempts):
            own = files
        return best_placed(own, module, found[0].path if found else "")

    def _choose(self, search: Search) -> tuple[CodeFile, list[str]]:
        contract, module, usual = search.contract, search.module, language_of(search.module)
        main, warnings = search.choose()
        if not main and self._main and not search.number:
            # The caller pointed at this file: what is wrong with it says more than "not found".
            main = next(
                (f for f in search.files if f.language is usual and not search.named_for(f)),
                None,
            )
        unread = self._unread_module(module)
        if unread and not (main and (is_named(main.path, module) or is_notebook(unread))):
            raise Unloadable(f"{unread} {self._contents.unread[unread]}", unread)
        for other in (LANGUAGES[name] for name in contract.languages[1:]):
            if not main and {file.language for file in search.files} == {other}:
                raise Unloadable(
                    f"no {other.endings[0]} file defines an operation of the {contract.title}: "
                    f"{self._contents.seen()}",
                    hint="Give the functions the handout's names.",
                )
        if not main:
            raise Unloadable(
                f"{module} is missing: {self._contents.seen()}",
                hint=f"Hand in your solution as {module}, by itself or in a zip.",
            )
        return main, warnings

    def _unread_module(self, module: str) -> str:
        return next((path for path in self._contents.unread if is_named(path, module)), "")

    def _why_none(self, kinds: Sequence[Contract]) -> str:
        for file in (file for file in self._candidates if file.language is DEFAULT):
            able = [kind for kind in kinds if Search((), kind, "").defined(file) >= TELLING]
            if len(able) > 1:
                return (
                    f"{file.path} could be {' or '.join(f'an {kind.title}' for kind in able)}. "
                    "Name it after the assignment, or give --assignment."
                )
        looked_for = [f"{kind.name}.py" for kind in kinds]
        looked_for += [
            f"and the {kind.title} in {LANGUAGES[name].title}"
            for kind in kinds
            for name in kind.languages[1:]
        ]
        return f"{self._contents.seen()}. Looked for {', '.join(looked_for)}."


def _is_solution(file: CodeFile, assignment: Assignment) -> bool:
    """A course's may lie in the graded folder. It neither replaces nor serves the student's."""
    if not assignment.contract.recordable:
        return False
    solution = assignment.contract.solution_source
    return any(file.text == solution.files[path] != "" for path in solution.modules)


def _renamed_siblings(files: list[CodeFile], main: CodeFile) -> dict[str, str]:
    """The name that an import asks for, for each `records (1).py` that alone can answer it."""
    paths = {file.path: importable(file.path) for file in files}
    claims = Counter(paths.values())
    odd = {old: new for old, new in paths.items() if old not in (new, main.path)}
    return {
        old: new
        for old, new in odd.items()
        if claims[new] == 1 and any(stem_of(new) in file.outline.uses for file in files)
    }
