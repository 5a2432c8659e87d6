"""Running cases on a submission, and comparing its answers with the right ones."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from grader.contract.assignment import Assignment
from grader.contract.calls import Call
from grader.contract.case import Case, Mode
from grader.contract.contract import Contract
from grader.contract.dialect import Dialect
from grader.contract.observation import Accident, Deviation, Ruling, Seen
from grader.contract.outline import Function
from grader.contract.repair import Patch
from grader.plan.tests import Tests
from grader.sandbox import messages
from grader.sandbox.messages import Remedies, Request
from grader.sandbox.prefetch import Prefetcher
from grader.sandbox.process import Death
from grader.sandbox.runner import Runner

# Counts of lines at which a call is stopped, when a known bug or a trial patch may make it hang.
FEW_LINES = 3_000  # Enough for an algorithm on a handful of vertices.
MANY_LINES = 300_000  # Enough for a cubic one on the largest graph that gets any.


class Trial(NamedTuple):
    """One run of a case. `deviations` has each wrong result, up to the first of another kind."""

    case: Case
    deviations: list[Deviation]
    reply: bytes = b""
    seen: Sequence[Seen] = ()


@dataclass(frozen=True)
class Fixes:
    """What gets known bugs out of the way: patches, and operations that are set `aside`.

    Those get a stand-in where there is one, and tests do without them. Of them, the `hanging`
    ones may never return, and the `deadly` ones may take the child process with them.
    """

    patches: tuple[Patch, ...] = ()
    aside: frozenset[str] = frozenset()
    hanging: frozenset[str] = frozenset()
    deadly: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Harness:
    """A loaded submission with some fixes. With `most_lines`, a call is stopped past that count.

    Tests and shrunk programs have no odd call of the operation that `ordinary` names.
    """

    runner: Runner
    dialect: Dialect
    tests: Tests
    mode: Mode = Mode.PLAIN
    fixes: Fixes = Fixes()
    most_lines: int = 0
    ordinary: str = ""
    prefetcher: Prefetcher | None = None

    @property
    def assignment(self) -> Assignment:
        return self.tests.assignment

    @property
    def contract(self) -> Contract:
        return self.tests.assignment.contract

    @cached_property
    def stand_ins(self) -> dict[str, str]:
        """The text of each. They work on the fields, and are of no use if those cannot be read."""
        if self.tests.blind and not self.dialect.stands_in_blind:
            return {}
        texts = {
            op: self.contract.stand_in(op, op in self.fixes.deadly)
            for op in sorted(self.fixes.aside & self.contract.operations.keys())
        }
        return {op: text for op, text in texts.items() if text}

    @cached_property
    def remedies(self) -> Remedies:
        changes = tuple(patch.change for patch in self.fixes.patches)
        return Remedies(changes, tuple(self.stand_ins.items()))

    def adding(self, mode: Mode) -> Harness:
        return replace(self, mode=self.mode | mode)

    def limited(self, lines: int) -> Harness:
        return replace(self, most_lines=lines)

    def patched(self, patch: Patch) -> Harness:
        return replace(self, fixes=replace(self.fixes, patches=(*self.fixes.patches, patch)))

    def setting_aside(self, op: str, accident: Accident | None) -> Harness:
        fixes = replace(self.fixes, aside=self.fixes.aside | {op})
        if accident and (accident.deadly or accident.kind == "hang"):
            fixes = replace(fixes, hanging=fixes.hanging | {op})
        if accident and accident.deadly:
            fixes = replace(fixes, deadly=fixes.deadly | {op})
        return replace(self, fixes=fixes)

    def role(self, op: str) -> str:
        return self.contract.operations[op].role

    def is_builder(self, op: str) -> bool:
        return self.role(op) in ("create", "build")

    def operation_in(self, function: Function | None) -> str:
        """Return the operation that this function is, if any."""
        for op, bound in self.runner.outline.operations.items():
            if function and function.holds(bound.file, bound.line):
                return op
        return ""

    def odd_calls(self, calls: Sequence[Call]) -> Iterator[int]:
        """Yield the place of each odd call of the operation that `ordinary` names."""
        own = (at for at, call in enumerate(calls) if call.op == self.ordinary)
        return (at for at in own if self.contract.is_odd(calls[: at + 1]))

    def sets_up_right(self, case: Case, op: str, faulty: Collection[str]) -> bool:
        """Say whether the observers but the faulty ones find that `op` set the case up right."""
        working = [query for query in self.contract.observers if query not in faulty]
        asking = self.tests.asking(case.set_up, working)
        if not (asking and self.contract.can_see(op, working)):
            return False
        return not self.trial(asking).deviations

    def trial(self, case: Case) -> Trial:
        return next(self.trials([case]))

    def trials(self, cases: Sequence[Case]) -> Iterator[Trial]:
        """Run the cases, and compare on demand. There are fewer only if the last was deadly."""
        return map(self._compared, cases, self.run(self.requests(cases)))

    def trials_of(self, case: Case, variants: Sequence[Sequence[Any]]) -> Iterator[Trial]:
        """Run one case as `trials` does, with each list of further patches' changes in turn."""
        line, old = self.requests([case])[0].line, self.remedies
        each = [Remedies((*old.patches, *changes), old.stand_ins) for changes in variants]
        replies = self.run([Request(line, remedies.line()) for remedies in each])
        return (self._compared(case, reply) for reply in replies)

    def watch(self, calls: Sequence[Call], mode: Mode = Mode.BLIND) -> Sequence[Seen]:
        """Return what each call does inside, up to the first that does not come back."""
        trial = self.adding(Mode.WATCH | mode).trial(messages.unanswered(calls))
        return trial.seen[: len(calls)]

    def requests(self, cases: Sequence[Case]) -> list[Request]:
        mode = self.mode | Mode.BLIND if self.tests.blind else self.mode
        remedies = self.remedies.line()
        return [Request(messages.request_line(c, mode, self.most_lines), remedies) for c in cases]

    def run(self, requests: list[Request]) -> list[bytes | Death]:
        return (self.prefetcher or self.runner).run(requests) if requests else []

    def _compared(self, case: Case, reply: bytes | Death) -> Trial:
        if isinstance(reply, Death):
            at = min(reply.at.call, case.first_step + case.step_count - 1)
            return Trial(case, [Deviation(at, "accident", accident=self.runner.accident(reply))])
        seen: Sequence[Seen] = ()
        if Mode.WATCH in self.mode:
            reply, watched = messages.split_watched(reply)
            seen = watched.seen
            # A field's spelling is known only once a record of its kind has been made.
            fields = watched.outline.fields if watched.outline else {}
            self.dialect.outline.fields.update(
                {f: n for f, n in fields.items() if n.isidentifier()}
            )
        if reply == case.answer or not case.answer:
            return Trial(case, [], reply, seen)
        found = []
        for deviation, before in messages.differences(case, reply):
            ruling = Ruling.WRONG
            if not deviation.accident:
                ruling, deviation = self.contract.ruling(case, deviation, before)
            if ruling is Ruling.WRONG:
                found.append(deviation)
            if ruling is Ruling.DIVERGED or (found and found[-1].kind != "result"):
                break
        return Trial(case, found, reply, seen)
