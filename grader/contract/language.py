"""What the grader knows of a programming language, whatever the assignment.

A language is one folder of `grader.languages`, and one entry in its registry.

| Job | Where |
|---|---|
| Find | `Language`, here: which files are its own, and what each defines and uses |
| Build | `Dialect.prepare`, once for a submission |
| Load and call | A `grader.sandbox.child.subject.Subject`, in the confined child |
| Print | `Dialect.steps` and `Dialect.signature` |
| Repair, if it can | `Dialect.patches` and `Dialect.salvage` |

For courses' own assignments, a compiled language hands over the last four as one `Backend`.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from grader.contract.backend import Backend
from grader.contract.definitions import Definitions, Phrases
from grader.text import decode, unix_lines

_BODY_CHARACTERS = 2_000
_MOST_FUNCTIONS = 500


@dataclass(frozen=True)
class Skim:
    """What a code file defines and uses, as far as regular expressions can tell.

    `functions` tells of each whether it is written, not a stub. Its names are folded. `uses` holds
    the words with which the file names other files.
    """

    functions: dict[str, bool]
    uses: frozenset[str]
    fields: frozenset[str] = frozenset()
    has_grid: bool = False


@dataclass(frozen=True)
class SetUp:
    """What a machine needs beside Python, in `words` for a handout.

    `packages` are those of the grader's `extra`. `shell` installs the rest as root on Linux, and
    the GitHub `action` does so with these `inputs`.
    """

    words: str = ""
    extra: str = ""
    packages: tuple[str, ...] = ()
    shell: str = ""
    action: str = ""
    inputs: Mapping[str, str] = field(default_factory=dict)


class Language(ABC):
    """`endings` are those of its files, a module's first. `nil` is its word for no value."""

    name: str
    title: str
    endings: tuple[str, ...]
    comment: str
    nil: str
    set_up = SetUp()
    # Whether a file can use another only by mentioning its name. A C program is linked whole.
    names_what_it_uses = True
    # A language that has these and `definitions` can have an assignment drafted.
    phrases: Phrases | None = None
    # Whether a course's own assignment can be in it, and whether each of its solution's files must
    # then be called as the student's is. A `package_file` stands for the folder that holds it.
    serves_courses = False
    has_fixed_file_names = False
    package_file = ""
    has_mutants = False  # Whether `grade audit` can make mutants of its code.

    @abstractmethod
    def skim(self, text: str) -> Skim:
        """Read a student's file outside any confinement, in time proportional to its length.

        A parser could crash on hostile text, and gives nothing for a file with a syntax error.
        """

    @abstractmethod
    def neighbours(self, skim: Skim) -> set[str]:
        """Return the names of the files and folders that a file may need beside it."""

    def definitions(self, text: str) -> Definitions:
        """Read an instructor's file for `grade init`. Raises SyntaxError."""
        return Definitions()

    def check_syntax(self, text: str) -> None:
        """Raise SyntaxError for an instructor's file, unless a compiler is going to read it."""
        return

    def imports(self, text: str) -> list[str]:
        """List the files and folders, less any ending, that an instructor's file names."""
        return []

    def uses(
        self, path: Path, text: str, exists: Callable[[Path], bool]
    ) -> Iterable[tuple[Path, Path]]:
        """Give each file that one of a solution may need, after the folder that it is seen from."""
        return ()

    def decode(self, data: bytes) -> tuple[str, str]:
        """Return the text with Unix line ends, and its encoding if that deserves a warning."""
        text, codec = decode(data)
        unusual = "" if codec.startswith("utf-8") else codec[:6].upper()
        return unix_lines(text), unusual.replace("CP1252", "Windows-1252")

    def can_be_main(self, path: str) -> bool:
        """Say whether one of its files could hold a solution. A header cannot."""
        return True

    def spellings(self, names: list[str]) -> list[str]:
        """Return the names under which its programs define one of these functions."""
        return names

    def importable(self, name: str) -> bool:
        """Say whether other files can use one whose name, less the ending, is this."""
        return True

    def backend(self) -> Backend | None:
        """Return what compiles, calls and prints a course's own assignment in this language.

        Python needs none, since the grader reads its objects as they are.
        """
        return None


def with_bodies(heads: Iterable[re.Match[str]], code: str) -> list[tuple[re.Match[str], str]]:
    """Pair each function's head with the start of its body, for `Language.skim`.

    An inner function's first word is kept in the body.
    """
    found = list(islice(heads, _MOST_FUNCTIONS))
    ends = [head.end() for head in found[1:]] + [len(code)]
    return [
        (head, code[head.end() : min(end, head.end() + _BODY_CHARACTERS)])
        for head, end in zip(found, ends, strict=False)
    ]
