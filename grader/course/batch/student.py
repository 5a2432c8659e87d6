"""One student of a class, and where their files lie in it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple

Platform = Literal["", "Canvas", "Moodle"]


class Part(NamedTuple):
    """A file or folder at the top of the class, and its path inside the submission."""

    top: str
    inside: str


@dataclass(frozen=True, slots=True)
class Student:
    """`id` is the platform's, and `folder` is where the reports go inside OUT."""

    name: str
    parts: tuple[Part, ...]
    platform: Platform = ""
    id: str = ""
    late: bool = False
    warnings: tuple[str, ...] = ()
    folder: str = ""

    @property
    def label(self) -> str:
        return f"{self.name} ({self.id})" if self.id else self.name
