"""One code file, and what its name and contents say about the assignment that it answers."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from grader.contract.contract import Contract
from grader.submission.decoding import decode_code
from grader.submission.entry import language_of
from grader.submission.outline import Outline, fold, outline

_ENDINGS = re.compile(r"(?:\.(?:py|txt))+$|\.[ch]$", re.I)
_COPY_MARK = re.compile(r"^copy of |(?: ?\(\d+\)|[-_ ]\d+|(?: - |[-_ ])copy)$", re.I)


def stem_of(path: str) -> str:
    """The name that would import this file: a package's `__init__.py` goes by its folder."""
    *folders, name = path.split("/")
    stem = _ENDINGS.sub("", name)
    return folders[-1] if stem == "__init__" and folders else stem


def is_named(path: str, module: str) -> bool:
    """Whether `path` is `module`, but for case, punctuation and the marks of a copy."""
    stem, wanted, marks = stem_of(path), fold(stem_of(module)), 1
    while marks and fold(stem) != wanted:
        stem, marks = _COPY_MARK.subn("", stem, count=1)
    return language_of(path) == "python" and fold(stem) == wanted


def importable(path: str) -> str:
    """`path` without the marks that a download or an editor added, if they keep it from import."""
    folder, slash, name = path.rpartition("/")
    stem, marks = _ENDINGS.sub("", name), 1
    while marks and not stem.isidentifier():
        stem, marks = _COPY_MARK.subn("", stem, count=1)
    return f"{folder}{slash}{stem}.py"


@dataclass(frozen=True, eq=False)
class CodeFile:
    """`encoding` is empty unless it is one that Python itself would not have read."""

    path: str
    text: str
    encoding: str

    @classmethod
    def of(cls, path: str, data: bytes) -> CodeFile:
        return cls(path, *decode_code(data))

    @property
    def language(self) -> str:
        return language_of(self.path)

    @cached_property
    def outline(self) -> Outline:
        return outline(self.language, self.text)

    @cached_property
    def import_words(self) -> frozenset[str]:
        """The words of an import that could reach it."""
        return frozenset([*self.path.split("/")[:-1], stem_of(importable(self.path))])

    def named_for(self, kinds: Iterable[Contract]) -> str:
        """The one kind that its name mentions, as `ada_NAME_v2.py` does."""
        return _only([kind.name for kind in kinds if fold(kind.name) in fold(stem_of(self.path))])

    def stored_as(self, family: Sequence[Contract]) -> str:
        """Kinds of one family share their operations and differ in fields. Empty if unclear."""
        opening = fold(self.text[:500])
        for signs in zip(*(kind.signs(self.outline, opening) for kind in family), strict=False):
            if name := _only([kind.name for kind, sign in zip(family, signs, strict=True) if sign]):
                return name
        return ""


def _only(names: list[str]) -> str:
    return names[0] if len(names) == 1 else ""
