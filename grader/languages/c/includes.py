"""Matching each #include with a file that was handed in, as the student's own machine did."""

import posixpath
import re
from collections.abc import Iterator
from functools import partial

INCLUDE = re.compile(r'^([ \t]*#[ \t]*include[ \t]*")([^"\n]+)"', re.M)
_BRACKETED = re.compile(r"^[ \t]*#[ \t]*include[ \t]*<([^>\n]+)>", re.M)


def resolved(files: dict[str, str]) -> dict[str, str]:
    """The files, with each include spelt so that Linux finds it. No line moves."""

    def mend(path: str, found: re.Match[str]) -> str:
        target = _meant(files, path, found[2])
        if not target:
            return found[0]
        return f'{found[1]}{posixpath.relpath("/" + target, "/" + posixpath.dirname(path))}"'

    return {path: INCLUDE.sub(partial(mend, path), text) for path, text in files.items()}


def detours(files: dict[str, str], units: list[str]) -> Iterator[tuple[str, str]]:
    """Each include that the units reach and that Linux would not find, with the file meant."""
    reached = list(units)
    for path in reached:
        meant = {name: _meant(files, path, name) for _, name in INCLUDE.findall(files[path])}
        bracketed = {name: _meant(files, path, name) for name in _BRACKETED.findall(files[path])}
        for written, target in (meant | bracketed).items():
            if target and target not in reached:
                reached.append(target)
            if target and (written in bracketed or target != _literal(path, written)):
                yield written, target


def _literal(path: str, written: str) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(path), written))


def _meant(files: dict[str, str], path: str, written: str) -> str:
    """The file at that path; else in any letter case; else the nearest of that name."""
    literal = _literal(path, written.replace("\\", "/"))
    if literal in files:
        return literal

    def likeness(other: str) -> tuple[bool, int, int, int]:
        ours, theirs = literal.lower(), other.lower()
        ending = posixpath.commonprefix([ours[::-1], theirs[::-1]]).count("/")
        return ours == theirs, ending, posixpath.commonprefix([path, other]).count("/"), -len(other)

    name = posixpath.basename(literal).lower()
    alike = (other for other in files if posixpath.basename(other).lower() == name)
    return max(sorted(alike), key=likeness, default="")
