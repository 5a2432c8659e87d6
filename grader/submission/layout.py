"""Where things lie in a whole repository: the module, the course's files, and what those use."""

import posixpath
import re
from collections.abc import Mapping
from typing import NamedTuple

from grader.languages.registry import language_of
from grader.submission.code_file import CodeFile, importable, is_named, stem_of
from grader.text import fold


class CourseFile(NamedTuple):
    """The student's copy of a given file, or else the course's."""

    file: CodeFile
    is_unchanged: bool


def best_placed(files: list[CodeFile], module: str, beside: str) -> list[CodeFile]:
    """Return the files, less those of the module's name that lie in a less likely folder.

    The likeliest ends as the module's path does, and then is nearest to the file `beside`.
    """
    wanted = [fold(folder) for folder in module.split("/")[-2::-1]]

    def merit(file: CodeFile) -> tuple[int, int]:
        folders = file.path.removesuffix("/__init__.py").split("/")[:-1]
        ending = _shared([fold(folder) for folder in reversed(folders)], wanted)
        return ending, _shared(folders, beside.split("/")[:-1])

    merits = {file: merit(file) for file in files if is_named(file.path, module)}
    best = max(merits.values(), default=None)
    return [file for file in files if merits.get(file, best) == best]


def course_files(
    given: Mapping[str, bytes], main: CodeFile, files: list[CodeFile]
) -> dict[str, CourseFile]:
    """Return the copy to use of each given file in the module's language."""
    found = {}
    for name, data in given.items():
        if language_of(name) is main.language:
            ours = CodeFile.of(posixpath.join(posixpath.dirname(main.path), name), data)
            theirs = _own_copy(name, main, files) or ours
            found[name] = CourseFile(theirs, _lines(theirs) == _lines(ours))
    return found


def reachable(roots: list[CodeFile], others: list[CodeFile]) -> list[CodeFile]:
    """Return the roots, and every other file whose name a returned one mentions.

    So the rest of a repository is not loaded, repaired or compared with the solution.
    """
    found = list(dict.fromkeys(roots))
    if not roots[0].language.names_what_it_uses:
        return [*found, *others]
    left = [file for file in others if file not in found]
    for file in found:
        words = {*re.findall(r"\w+", file.text), *file.path.split("/")[:-1]}
        used = [other for other in left if _is_mentioned(other, words)]
        found += used
        left = [other for other in left if other not in used]
    return found


def _is_mentioned(file: CodeFile, words: set[str]) -> bool:
    return words.issuperset(re.findall(r"\w+", stem_of(importable(file.path))))


def _own_copy(name: str, main: CodeFile, files: list[CodeFile]) -> CodeFile | None:
    """Return the nearest copy that an import can mean, and not one for another week's work."""
    home, copies = main.path.split("/")[:-1], []
    for file in files:
        path = importable(file.path)
        if f"/{path}".endswith(f"/{name}"):
            folders = path.removesuffix(name).split("/")[:-1]
            shared = _shared(folders, home)
            aside = folders[shared:]
            if all(re.search(rf"\b{re.escape(folder)}[./'\"]", main.text) for folder in aside):
                copies.append((-shared, len(aside), file.path, file))
    return min(copies)[-1] if copies else None


def _shared(one: list[str], other: list[str]) -> int:
    pairs = enumerate(zip(one, other, strict=False))
    return next((at for at, (a, b) in pairs if a != b), min(len(one), len(other)))


def _lines(file: CodeFile) -> list[str]:
    return [line.rstrip() for line in file.text.split("\n") if line.strip()]
