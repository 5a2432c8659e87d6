"""A failing program, and the bug that it shows."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from grader.contract.calls import Call
from grader.contract.case import Case
from grader.contract.names import key
from grader.contract.observation import Accident, Deviation, Seen
from grader.contract.repair import BadSyntax, Patch
from grader.contract.specification import Trace
from grader.contract.values import is_nested_deeper
from grader.judge.harness import Fixes, Harness


@dataclass(frozen=True, eq=False)
class Counterexample:
    """On this harness the last call of the case goes wrong, and the one at `blamed` is at fault.

    Unless it `repeats`, it is not to be run again.
    """

    harness: Harness
    case: Case
    deviation: Deviation
    blamed: int
    repeats: bool = True
    trace: Trace | None = None

    @cached_property
    def calls(self) -> list[Call]:
        return self.case.calls[: self.deviation.at + 1]

    @property
    def op(self) -> str:
        return self.calls[self.blamed].op

    @property
    def last_op(self) -> str:
        return self.calls[-1].op

    @property
    def blames_set_up(self) -> bool:
        """Whether an ordinary insert is at fault for what a later call shows."""
        return self.blamed < self.case.first_step <= self.deviation.at

    @property
    def is_odd(self) -> bool:
        """Whether the call at fault is an edge case."""
        return self.harness.contract.is_odd(self.calls[: self.blamed + 1])

    @property
    def accident(self) -> Accident:
        """Why the last call did not come back. If it did, the kind is empty."""
        return self.deviation.accident or Accident("")

    @cached_property
    def seen(self) -> Sequence[Seen]:
        """What each call did inside. The notes of one that kills the child die with it."""
        return self.harness.watch(self.calls) if self.repeats and not self.accident.deadly else ()

    @property
    def suspect_calls(self) -> list[Seen]:
        """What the blamed call did inside, and the last if that is another."""
        return [*self.seen[:-1][self.blamed : self.blamed + 1], *self.seen[-1:]]

    @property
    def state_is_known(self) -> bool:
        """Whether all that the last call read was seen to be right."""
        return not (self.harness.tests.blind or any(seen.own_fields for seen in self.seen[-1:]))

    @property
    def is_self_contained(self) -> bool:
        """Whether no earlier call can be at fault. A query owes the form of its answer itself."""
        found = self.deviation
        is_answer = found.kind == "result" and self.harness.role(self.last_op) == "query"
        return self.state_is_known or (is_answer and is_nested_deeper(found.actual, found.expected))

    @cached_property
    def callees(self) -> list[str]:
        """The other operations that the suspect calls ran, or tried to."""
        harness, accident = self.harness, self.accident
        # A callee that caches its answers runs only in the first call of its caller.
        pairs = zip(self.calls, self.seen, strict=False)
        own = [seen for call, seen in pairs if call.op in (self.op, self.last_op)]
        found = [op for seen in own for op in seen.callees]
        found.append(
            harness.operation_in(harness.dialect.function_at(accident.file, accident.line))
        )
        for op, bound in harness.runner.outline.operations.items():
            if bound.flaw and key(accident.name) in (key(op), key(bound.name)):
                found.append(op)
        known = harness.contract.operations
        return [op for op in dict.fromkeys(found) if op in known and op != self.op]

    @property
    def depends_on(self) -> list[str]:
        """The other operations in which a bug could explain it."""
        earlier = [] if self.is_self_contained else [call.op for call in self.calls[:-1]]
        return [op for op in dict.fromkeys([*self.callees, *earlier]) if op != self.op]

    def blaming(self, op: str) -> "Counterexample":
        """Return it with the last call of that operation at fault, if there is one."""
        own = [at for at, call in enumerate(self.calls) if call.op == op]
        return replace(self, blamed=own[-1]) if own and op != self.op else self

    def is_same_on(self, harness: Harness) -> bool:
        """Say whether it goes wrong in just the same way with that harness's fixes."""
        found = self.rerun(harness.fixes)
        return bool(found) and found[0] == self.deviation

    def rerun(self, fixes: Fixes) -> list[Deviation]:
        return replace(self.harness, fixes=fixes).trial(self.case).deviations


@dataclass(frozen=True, eq=False)
class Bug:
    """Something wrong with `op`. With no example and no syntax error, it cannot be called.

    Without a `patch` the operation is set aside. With `causes`, their bugs may explain the example.
    An operation that is `excused` passed as handed in, and fails only beside the grader's fixes.
    """

    op: str
    example: Counterexample | None = None
    patch: Patch | None = None
    syntax: BadSyntax | None = None
    causes: tuple[str, ...] = ()
    excused: bool = False


def without_bugs(harness: Harness, bugs: Iterable[Bug]) -> Harness:
    """Return the harness with these bugs, and no others, out of the way."""
    harness = replace(harness, fixes=Fixes())
    for bug in bugs:
        if bug.patch:
            harness = harness.patched(bug.patch)
        else:
            harness = harness.setting_aside(bug.op, bug.example.accident if bug.example else None)
    return harness
