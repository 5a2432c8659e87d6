"""The code of one submission for one assignment, as text. No child reads the student's folder."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Source:
    """`files` maps each path inside the submission, with "/", to its text with Unix line ends.

    It holds `main` and every other file of its language that `main` could import or include.
    If `main` was made from a notebook, `notebook` is the notebook's path.

    `others` are further files in which the operations' names are looked up. `given` are the
    course's own files, unchanged: no line of them is the student's. Those that are `supplied` were
    not handed in.
    """

    language: str
    main: str
    files: dict[str, str]
    warnings: list[str] = field(default_factory=list)
    notebook: str = ""
    others: tuple[str, ...] = ()
    given: frozenset[str] = frozenset()
    supplied: frozenset[str] = frozenset()

    @property
    def modules(self) -> list[str]:
        """Return the files that stand for the assignment's modules, `main` first."""
        return [self.main, *(path for path in self.others if path not in self.given)]

    @property
    def own_files(self) -> dict[str, str]:
        """Return the files that the student wrote or changed."""
        return {path: text for path, text in self.files.items() if path not in self.given}
