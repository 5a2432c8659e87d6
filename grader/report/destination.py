"""Where the report files go: checked before grading, and written whole after it."""

import contextlib
import importlib
import os
import tempfile
from pathlib import Path

from grader.errors import UsageError
from grader.languages.registry import language_of
from grader.result import Result
from grader.submission.entry import is_archive
from grader.system.files import write_whole

_STDOUT, _STDERR = 1, 2
_WORK_SUFFIXES = (".pyw", ".yaml", ".yml")


class Destinations:
    """A path for each kind of report: "json", "junit" or "html"."""

    def __init__(self, paths: dict[str, Path | None]) -> None:
        self._paths = {kind: path for kind, path in paths.items() if path is not None}
        self.use_stdout = any(_stream(path) == _STDOUT for path in self._paths.values())

    def check(self, submission: Path) -> None:
        taken: dict[str, str] = {}
        for kind, path in self._paths.items():
            place = os.path.normcase(os.path.realpath(path))
            if place in taken and place != os.devnull:
                raise UsageError(f"--{taken[place]} and --{kind} both name {path}. Give two files.")
            taken[place] = kind
            try:
                obstacle = "" if _stream(path) else _obstacle(path, submission)
            except OSError as error:
                obstacle = error.strerror or str(error)
            if obstacle:
                raise UsageError(f"--{kind} {path}: cannot be written: {obstacle}.")

    def write(self, result: Result) -> None:
        """One report that cannot be written does not stop the others."""
        problems = []
        for kind, path in self._paths.items():
            content = _render(kind, result)
            try:
                _write(path, content)
            except OSError as error:
                problems.append(f"--{kind} {path}: cannot be written: {error.strerror or error}.")
        if problems:
            raise UsageError("\n".join(problems))


def _obstacle(path: Path, submission: Path) -> str:
    if path.is_dir():
        return "it is a folder. Name a file in it"
    if path.exists() and os.path.exists(submission) and path.samefile(submission):
        return "it is the submission itself"
    name = path.name.lower().removesuffix(".txt")
    if language_of(name) or is_archive(name) or name.endswith(_WORK_SUFFIXES):
        return "that is a name for code or an assignment, which a report never replaces"
    if path.exists() and not path.is_file():
        return ""
    folder = next(parent for parent in path.absolute().parents if os.path.lexists(parent))
    if not folder.is_dir():
        return f"{folder} is not a folder"
    tempfile.TemporaryFile(dir=folder).close()
    return ""


def _stream(path: Path) -> int | None:
    """The standard stream that `path` is another name for, as "-" and /dev/stdout are."""
    if str(path) == "-":
        return _STDOUT
    for stream in (_STDOUT, _STDERR):
        with contextlib.suppress(OSError):
            if str(path) != os.devnull and os.path.samestat(path.stat(), os.fstat(stream)):
                return stream
    return None


def _render(kind: str, result: Result) -> bytes:
    if kind == "json":
        return result.to_json()
    # Imported late: most runs need neither Jinja nor an XML library.
    text: str = importlib.import_module(f"grader.report.{kind}").render(result)
    return text.encode()


def _write(path: Path, content: bytes) -> None:
    stream = _stream(path)
    if stream is None:
        write_whole(path, content)
        return
    with contextlib.suppress(BrokenPipeError), open(stream, "wb", closefd=False) as opened:
        opened.write(content)
