"""The seam between the judge and a language."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from grader.contract.calls import Call
from grader.contract.names import matches
from grader.contract.observation import Experiment, Observation
from grader.contract.outline import Function, Outline
from grader.contract.repair import BadSyntax, Clues, Patch
from grader.contract.reproduction import Reproduction
from grader.contract.source import Source
from grader.contract.specification import Specification


class Dialect(ABC):
    """One kind in one language. `subject` is the child's class for it, as `module:Class`."""

    subject: str
    nil = "None"
    hints: Mapping[str, str] = {}  # In place of the shared ones, and for its own experiments.

    def __init__(
        self, source: Source, assignment: Specification, outline: Outline, extra: Any = None
    ) -> None:
        self.source, self.assignment, self.outline, self.extra = source, assignment, outline, extra
        self.contract = assignment.contract

    @classmethod
    def prepare(cls, source: Source, assignment: Specification, require: Iterable[str]) -> Any:
        """Plain data that the subject needs, as `extra`. Raises if this machine cannot run it."""
        return None

    @classmethod
    def salvage(
        cls, source: Source, assignment: Specification, file: str
    ) -> tuple[Source, list[BadSyntax]]:
        """Return a source without that file's syntax errors, every line in place, and the errors.

        Its files are the same if nothing was salvaged. Raises Unloadable for an error that keeps
        the main file from loading.
        """
        return source, []

    def patches(self, clues: Clues, applied: Sequence[Patch] = ()) -> Iterator[Patch]:
        """Yield small edits that may cure a failure, the likeliest first. None has been run.

        `applied` were in force when the clues were gathered. A new patch works beside any of them.
        """
        return iter(())

    def experiments(self, observation: Observation) -> Iterator[Experiment]:
        """Yield edits or modes that each take one of the language's traps out of the code."""
        return iter(())

    def spelt(self, op: str) -> str:
        return self.outline.operations[op].name

    def field_spellings(self, field: str) -> list[str]:
        """Return the names under which the student's code uses one of the contract's fields."""
        others = [name for each in self.contract.records.values() for name in each.get(field, ())]
        wanted = [field, *others, *self.assignment.aliases.get(field, ())]
        used = re.findall(r"\.([A-Za-z_]\w*)\b(?!\()", "\n".join(self.source.files.values()))
        return matches(wanted, set(used)) if field else []

    def function_at(self, file: str, line: int) -> Function | None:
        """The outermost function that holds the line, where the language can tell."""
        return None

    @property
    def stands_in_blind(self) -> bool:
        """Whether stand-ins are known to work although a field cannot be read."""
        return False

    def contract_name(self, name: str) -> str:
        """As this language's handout spells it."""
        return name

    @abstractmethod
    def steps(self, calls: list[Call]) -> list[str]:
        """One line for each call, in the student's spelling."""

    @abstractmethod
    def script(self, example: Reproduction) -> str:
        """Return a program that needs no grader, fails on this fault, and passes once mended."""

    def followed_by(self, script: str, other: str) -> str:
        """Return a script that also fails while the other does, whose bug may hide its own."""
        return script

    @abstractmethod
    def signature(self, op: str) -> str:
        """How the operation is declared, in the student's spelling if it has one."""


class ValueDialect(Dialect):
    """A dialect for a course's own class, whose answers and fields may be any values."""

    @abstractmethod
    def literal(self, value: Any, names: Mapping[int, str]) -> str:
        """Spell a value that a child sent. `names` has the variable for each made object."""

    @abstractmethod
    def field(self, name: str) -> str:
        """Return a declared field's name in the student's spelling."""

    def place(self, graph: str, field: str) -> str:
        return f"{graph}.{self.field(field)}"

    def entry(self, container: str, key: str) -> str:
        return f"{container}[{key}]"
