"""What is known of a submission so far: its faults, and which tests were left to judge by."""

from __future__ import annotations

from dataclasses import dataclass, field

from grader.adt.table import Adt, operation_of
from grader.assignment.spec import Trace
from grader.contract.calls import Call
from grader.judge.answer import Accident
from grader.plan.case import Case

TWO_GRAPHS = "two graphs"


@dataclass
class Fault:
    """The last of `calls` goes wrong, and `calls[blamed]` is to blame.

    `accident` is given if the calls are not to be run again to see it.
    """

    calls: list[Call]
    blamed: int
    mode: str = ""
    trace: Trace | None = None
    hangs: bool = False
    accident: Accident | None = None
    unrepeatable: bool = False

    @property
    def op(self) -> str:
        return self.calls[self.blamed].op


@dataclass
class Findings:
    """For the operations themselves, or for one item across them.

    `through` maps an operation to the broken ones inside which it failed, `excused` has the tags
    of those calls, and `fatal` the operations that could then not be tested further. `avoid` holds
    the operations and tags that further tests leave out, `deadly` those that killed the child,
    and `known` the operations whose fault is told elsewhere. `passed` has each case that ran, with
    the steps that do not count.
    """

    mode: str = ""
    faults: dict[str, Fault] = field(default_factory=dict)
    known: set[str] = field(default_factory=set)
    through: dict[str, dict[str, None]] = field(default_factory=dict)
    excused: set[str] = field(default_factory=set)
    fatal: set[str] = field(default_factory=set)
    avoid: set[str] = field(default_factory=set)
    deadly: set[str] = field(default_factory=set)
    passed: list[tuple[Case, frozenset[int]]] = field(default_factory=list)

    def is_broken(self, op: str) -> bool:
        return op in self.faults or op in self.known

    def unjudged(self) -> set[str]:
        """The callers in which a fault of their own could hide behind a callee's."""
        return self.fatal | {operation_of(tag) for tag in self.excused if not self.has_passed(tag)}

    def branch(self, mode: str = "") -> Findings:
        """A fresh record for further tests, which keep clear of what this one found."""
        known = {*self.known, *self.faults, *self.unjudged()} - {TWO_GRAPHS}
        avoid = {tag for tag in self.avoid if operation_of(tag) in known}
        return Findings(mode, known=known, avoid=avoid)

    def shun(self, adt: Adt, tag: str) -> None:
        """Other tests need the inserts, so of those only the failing situation is left out."""
        op = operation_of(tag)
        self.avoid.add(tag if adt.operations[op].role in ("build", "create") else op)

    def has_passed(self, tag: str) -> bool:
        return any(
            its_tag == tag and step not in left_out
            for case, left_out in self.passed
            if tag in case.step_tags
            for step, its_tag in enumerate(case.step_tags.split())
        )
