"""One student of a class, and where their files lie in it."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Platform = Literal["", "Canvas", "Moodle", "Gradescope"]


class Part(NamedTuple):
    """A file or folder at the top of the class, and its path inside the submission.

    `upload` is Canvas's id for the file.
    """

    top: str
    inside: str
    upload: str = ""


@dataclass(frozen=True, slots=True)
class Student:
    """Or a group that handed in as one. `id` is the platform's, and `folder` is theirs in OUT."""

    name: str
    parts: tuple[Part, ...]
    platform: Platform = ""
    id: str = ""
    late: bool = False
    warnings: tuple[str, ...] = ()
    folder: str = ""
    other_names: tuple[str, ...] = ()
    handed_in: str = ""

    @property
    def takes_feedback(self) -> bool:
        return self.platform in ("Canvas", "Moodle")

    @property
    def label(self) -> str:
        return f"{self.name} ({self.id})" if self.id else self.name
