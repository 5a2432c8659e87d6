"""The seam between the judge and a language."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from grader.assignment.spec import Assignment
from grader.contract.calls import Call
from grader.judge.answer import Deviation
from grader.representation.facts import Facts, Key
from grader.representation.table import REPRESENTATIONS
from grader.sandbox.outline import Outline
from grader.submission.source import Source


@dataclass(frozen=True)
class Counterexample:
    """`facts` is the right state of each graph, by name, and `wrong` what a script must assert.

    `message` is on one line, and may hold the student's text.
    """

    calls: list[Call]
    deviation: Deviation
    message: str
    facts: dict[str, Facts] = field(default_factory=dict)
    wrong: dict[str, list[Key]] = field(default_factory=dict)


class Dialect(ABC):
    nil = "None"

    def __init__(
        self,
        source: Source,
        assignment: Assignment,
        outline: Outline,
        settings: dict[str, Any] | None = None,
    ) -> None:
        self.source, self.outline, self.child_settings = source, outline, settings or {}
        self.representation = REPRESENTATIONS[assignment.representation]
        self.adt = self.representation.adt

    @classmethod
    def settings(
        cls, source: Source, assignment: Assignment, require: Iterable[str] = ()
    ) -> dict[str, Any]:
        """What its child needs beyond the contract. Raises if this machine cannot run it."""
        return {}

    def contract_name(self, name: str) -> str:
        """As this language's handout spells it."""
        return name

    @abstractmethod
    def steps(self, calls: list[Call]) -> list[str]:
        """One line for each call, in the student's spelling."""

    @abstractmethod
    def script(self, example: Counterexample) -> str:
        """A program that needs no grader: it fails on this fault, and passes once it is mended."""

    @abstractmethod
    def signature(self, op: str) -> str:
        """How the operation is declared, in the student's spelling if it has one."""
