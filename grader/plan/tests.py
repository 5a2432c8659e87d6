"""A plan with its oracle, and the parts of it that concern one operation."""

from collections.abc import Collection
from functools import cached_property

from grader.contract.assignment import Assignment
from grader.contract.case import Case, Plan
from grader.contract.contract import Oracle
from grader.sandbox import messages


class Tests:
    """A plan and its oracle. A `blind` plan asks queries in place of reading fields."""

    def __init__(self, assignment: Assignment, plan: Plan, blind: bool) -> None:
        self.assignment, self.plan, self.blind = assignment, plan, blind
        self._cut: dict[tuple[Case, frozenset[str]], Case | None] = {}

    @cached_property
    def oracle(self) -> Oracle | None:
        return self.assignment.contract.oracle(self.assignment, self.blind)

    @property
    def grading_oracle(self) -> Oracle | None:
        """None where students may have recorded answers alone, and must get the same grade."""
        return None if self.assignment.contract.recordable else self.oracle

    def without(self, case: Case, updates: frozenset[str]) -> Case | None:
        """Return the case with none of these steps. Its new answers are kept, as they are slow."""
        if (case, updates) not in self._cut:
            contract = self.assignment.contract
            self._cut[case, updates] = contract.without(case, updates, self.grading_oracle)
        return self._cut[case, updates]

    def core_of(self, op: str, most: int = 0, longest: int = 0) -> list[Case]:
        """Return the core cases of an operation: up to `most`, with set-ups up to `longest`."""
        cases = [case for case in self.plan.core if self.assignment.contract.is_test_of(op, case)]
        cases = [case for case in cases if not longest or case.first_step <= longest]
        if most and len(cases) > most:
            cases = [cases[index * (len(cases) - 1) // max(most - 1, 1)] for index in range(most)]
        return [self._narrowed(case, [op]) for case in cases]

    @cached_property
    def only_asking(self) -> list[Case]:
        """The core cases that only ask queries, on graphs built by inserts alone."""
        return list(filter(self._only_asks, self.plan.core))

    def asking(self, set_up: bytes, queries: Collection[str]) -> Case | None:
        """Return the core case that only asks queries after this set-up, with these alone."""
        same = (case for case in self.only_asking if case.set_up == set_up)
        return next((self._narrowed(case, queries) for case in same), None)

    def _only_asks(self, case: Case) -> bool:
        operations = self.assignment.contract.operations
        return all(operations[call.op].role == "query" for call in case.step_calls)

    def _narrowed(self, case: Case, queries: Collection[str]) -> Case:
        kept = [at for at, call in enumerate(case.step_calls) if call.op in queries]
        return messages.keeping(case, kept) if self._only_asks(case) else case
