"""Choosing the file that holds the solution to one assignment."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from grader.contract.contract import Contract
from grader.contract.language import Language
from grader.errors import Unloadable
from grader.languages.registry import LANGUAGES, language_of
from grader.submission.code_file import CodeFile, has_stem, is_copy, is_named, stem_of, unmarked
from grader.submission.entry import is_archive
from grader.text import fold, listing

# How many operations a file must define to show, unasked, which assignment it is.
TELLING = 3


@dataclass
class Search:
    """`kinds` are all those that a file might be meant for. `number` says which module this is."""

    files: Sequence[CodeFile]
    contract: Contract
    module: str
    kinds: Sequence[Contract] = ()
    aliases: Mapping[str, Sequence[str]] = field(default_factory=dict)
    number: int = 0
    _found: dict[CodeFile, dict[str, bool]] = field(default_factory=dict, init=False)

    def is_there(self) -> bool:
        """Whether this assignment should be graded when none was asked for."""
        return bool(self._named) or not all(map(self._serves_another_module, self._telling))

    def choose(self) -> tuple[CodeFile | None, list[str]]:
        """The file, if there is one, and a warning if another could have been meant."""
        plain = replace(self, files=[file for file in self.files if not file.notebook])
        # A notebook beside a solution is most often its draft or its demo.
        real = plain._solutions() or self._solutions()
        if not real:
            stubs = sorted(self._unnamed, key=self.defined, reverse=True)
            return next(iter(self._named + stubs), None), []
        first, *others = real
        if all(_outranks(first, file, self.module) for file in others):
            drafts = [f for f in self._solutions() if f.notebook and self.defined(f)]
            unused = _distinct([*real, *self._unused_solutions(real), *drafts])[1:]
            paths = listing([file.path for file in unused])
            return first, [f"graded {first.path}, not {paths}"] if paths else []
        defining = [file for file in real if self.defined(file)]
        if len(defining) == 1:
            return defining[0], []
        best, *rest = sorted(real, key=self._fit, reverse=True)
        if not self.kinds and self._fit(best) > self._fit(rest[0]):
            return best, [f"graded {best.path}, not {listing([file.path for file in rest])}"]
        raise Unloadable(
            f"{listing([file.path for file in real])} could each be the solution",
            hint="Hand in only the one to be graded, or give its path as the assignment's module.",
        )

    def _fit(self, file: CodeFile) -> tuple[int, int, int]:
        """Rank the candidates for a course's module, since repositories hold many copies.

        The most operations win. Among files of other names, the one with least else does.
        """
        written = sum(self._operations(file).values())
        if file in self._named:
            return written, 0, 0
        return written, -len(file.outline.functions), -len(file.outline.uses)

    def _solutions(self) -> list[CodeFile]:
        found: list[CodeFile] = []
        for language in (LANGUAGES[name] for name in self.contract.languages):
            named = [f for f in self._named if f.language is language and self._has_work(f)]
            found += named or self._best(language)
        return _distinct(sorted(found, key=lambda file: _rank(file, self.module)))

    def defined(self, file: CodeFile) -> int:
        return len(self._operations(file))

    def _operations(self, file: CodeFile) -> dict[str, bool]:
        """For each operation that `file` defines, whether it is more than a stub."""
        if file not in self._found:
            functions, spelt = file.outline.functions, file.language.spellings
            self._found[file] = {
                op: any(bodies)
                for op, names in self._spellings.items()
                if (bodies := [functions[name] for name in spelt(names) if name in functions])
            }
        return self._found[file]

    @cached_property
    def _spellings(self) -> dict[str, list[str]]:
        operations = self.contract.functions_of(self.number)
        return {op: [fold(name) for name in (op, *self.aliases.get(op, ()))] for op in operations}

    @cached_property
    def _named(self) -> list[CodeFile]:
        named = (file for file in self.files if is_named(file.path, self.module))
        return sorted(named, key=self._plainest_first)

    @cached_property
    def _unnamed(self) -> list[CodeFile]:
        """The files that define some operation, whatever they are called."""
        able = (file for file in self.files if self._could_be_main(file) and self.defined(file))
        return sorted(able, key=self._plainest_first)

    @cached_property
    def _telling(self) -> list[CodeFile]:
        """Those of them that show this assignment by their contents."""
        return [f for f in self._unnamed if self.defined(f) >= TELLING and self._is_of_this_kind(f)]

    def _is_of_this_kind(self, file: CodeFile) -> bool:
        family = [kind for kind in self.kinds if kind.family == self.contract.family]
        kind = self.named_for(file) or file.stored_as(family)
        return len(family) < 2 or kind == self.contract.name

    def named_for(self, file: CodeFile) -> str:
        return file.named_for(self.kinds)

    def _could_be_main(self, file: CodeFile) -> bool:
        if file.language is not language_of(self.module):
            is_graded = file.language.name in self.contract.languages
            return is_graded and file.language.can_be_main(file.path)
        if is_named(file.path, self.module) or self.named_for(file) not in ("", self.contract.name):
            return False
        if file.language.has_fixed_file_names:
            return _has_class(file, stem_of(self.module))
        # An operation that two families have is no sign of either.
        rivals = (kind for kind in self.kinds if kind.family != self.contract.family)
        return all(Search((), kind, "").defined(file) <= self.defined(file) for kind in rivals)

    def _plainest_first(self, file: CodeFile) -> tuple[bool, int, int, str]:
        return file.path != self.module, file.path.count("/"), len(file.path), file.path

    def _has_work(self, file: CodeFile) -> bool:
        """False for an untouched starter. A module that only imports the work counts."""
        if operations := self._operations(file):
            return any(operations.values())
        return any(_imports(file, other) for other in self.files)

    def _best(self, language: Language) -> list[CodeFile]:
        """The files that hold most of a solution. A driver or a helper defines far less."""
        files = [f for f in self._unnamed if f.language is language and self._has_work(f)]
        files = [file for file in files if self._is_of_this_kind(file)] or files
        most = max(map(self.defined, files), default=0)
        files = [file for file in files if self.defined(file) * 2 > most]
        files = [f for f in files if not any(self._drives(f, other) for other in files)] or files
        if not self.contract.graph_class:
            return files
        # A base class is imported by the solution, not the other way round.
        used = {name for file in files for name in file.outline.uses - {stem_of(file.path)}}
        return [file for file in files if stem_of(file.path) not in used] or files

    def _drives(self, file: CodeFile, other: CodeFile) -> bool:
        """A menu names its functions after the operations that it imports, and adds none."""
        written = self._operations(other)
        return _imports(file, other) and all(map(written.get, self._operations(file)))

    def _unused_solutions(self, chosen: list[CodeFile]) -> list[CodeFile]:
        """Such as graph_final.py, which loses to graph.py by its name alone."""
        main = chosen[0]
        if main not in self._named:
            return []
        used, unused = [main], {file for file in self.files if file.language is main.language}
        for file in used:
            used += (imported := [other for other in unused if _imports(file, other)])
            unused.difference_update(imported)
        rivals = [f for f in self._telling if f in unused and not _imports(f, main)]
        if not self.kinds and _has_class(main, name := self.contract.graph_class):
            rivals = [f for f in rivals if _has_class(f, name)]  # Others are for other assignments.
        return _distinct(chosen + list(filter(self._has_work, rivals)))[len(chosen) :]

    def _serves_another_module(self, file: CodeFile) -> bool:
        """Whether it is, say, the base class of another assignment's module."""
        name = self.contract.name
        return not self.named_for(file) and any(
            self.named_for(other) not in ("", name) and _imports(other, file)
            for other in self.files
        )


def _rank(file: CodeFile, module: str) -> tuple[bool, int, bool, int, bool]:
    """Sort versions: the exact name first, nearest the top. An archive is taken for a backup."""
    *folders, name = file.path.split("/")
    return (
        not has_stem(file.path, stem_of(module)),
        sum(map(is_archive, folders)),
        is_copy(file.path, module),
        len(folders),
        name != module.rpartition("/")[2],
    )


def _outranks(file: CodeFile, other: CodeFile, module: str) -> bool:
    """Two languages, or two names of which neither is the module's, say nothing of which."""
    related = has_stem(file.path, stem_of(module)) or has_stem(other.path, unmarked(file.path))
    is_better = _rank(file, module) < _rank(other, module)
    return file.language == other.language and related and is_better


def _has_class(file: CodeFile, name: str) -> bool:
    return bool(re.search(rf"\bclass\s+{re.escape(name)}\b", file.text, re.I))


def _imports(file: CodeFile, other: CodeFile) -> bool:
    return file is not other and not file.outline.uses.isdisjoint(other.import_words)


def _distinct(files: list[CodeFile]) -> list[CodeFile]:
    firsts: dict[str, CodeFile] = {}
    for file in files:
        firsts.setdefault(file.text.strip(), file)
    return list(firsts.values())
