"""Stage 3, charge: decide which rubric item pays for each bug, and which operations are blocked."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from grader.contract.case import Mode
from grader.contract.contract import SEQUENCES
from grader.contract.observation import Unreadable
from grader.contract.outline import Function
from grader.contract.repair import BadSyntax
from grader.judge.counterexample import Bug, Counterexample, without_bugs
from grader.judge.harness import Harness
from grader.judge.isolate import isolate
from grader.judge.observe import Usage, functions_of, wrong_fields
from grader.judge.repair import Repaired
from grader.judge.testing import SHARED_STATE, Results, core_cases


@dataclass(frozen=True)
class Charge:
    """`item` pays for the bug. If that lies in a `helper`, `touches` has the helper's users."""

    item: str
    bug: Bug
    helper: Function | None = None
    touches: tuple[str, ...] = ()


@dataclass(frozen=True)
class Charged:
    """`blocked` has the operations that could not be judged, each with those in its way.

    `fixes` are the bugs that must be out of the way for the suite to pass.
    """

    repaired: Repaired
    charges: tuple[Charge, ...]
    blocked: Mapping[str, tuple[str, ...]]
    fixes: tuple[Bug, ...]

    def fixes_but(self, charges: Iterable[Charge]) -> list[Bug]:
        """Return the fixes of all other bugs."""
        own = [(charge.bug.op, charge.bug.patch) for charge in charges]
        return [bug for bug in self.fixes if (bug.op, bug.patch) not in own]


def charge(harness: Harness, repaired: Repaired, errors: Sequence[BadSyntax] = ()) -> Charged:
    return _Charging(harness.adding(Mode.RESTORE), repaired).run(errors)


class _Charging:
    def __init__(self, harness: Harness, repaired: Repaired) -> None:
        self._harness, self._repaired = harness, repaired
        self._bugs = list(repaired.bugs)
        self._charges: list[Charge] = []
        self._blocked = {bug.op: bug.causes for bug in self._bugs if bug.causes}
        self._blocked |= repaired.after.untested

    def run(self, errors: Sequence[BadSyntax]) -> Charged:
        for bug in [bug for bug in self._bugs if bug.patch]:
            if not self._is_needed(bug):
                self._bugs.remove(bug)
        own = self._less_doubtful([bug for bug in self._bugs if not (bug.causes or bug.excused)])
        own = self._less_syntax_errors(own, errors)
        own = self._less_shared_helpers(own)
        elsewhere = []
        for bug in own:
            op = self._harness.operation_in(bug.patch.function) if bug.patch else bug.op
            # A callee that passes all its own tests keeps its points, and counts as a helper.
            is_callee = bug.example and op in bug.example.callees
            is_helper = is_callee and self._results_without(bug).passed(op)
            if op in self._harness.assignment.graded and not is_helper:
                self._charges.append(Charge(self._misuser(op, bug) or op, bug))
            else:
                elsewhere.append(bug)
        # In a fixed order, so that fixing one never makes another dearer than the two were.
        for bug in sorted(elsewhere, key=lambda b: (b.patch.file, b.patch.line) if b.patch else ()):
            self._charge_elsewhere(bug)
        # Errors that no operation runs still keep the file from loading, and cost one between them.
        charged = [each.bug.syntax for each in self._charges]
        for error in [error for error in errors if not (error.harmless or error in charged)][:1]:
            item = self._dearest(self._harness.assignment.graded)
            self._charges.append(Charge(item, Bug(item, syntax=error)))
        blocked = {op: self._roots(causes, {op}) for op, causes in self._blocked.items()}
        fixes = (*self._repaired.known, *self._bugs)
        return Charged(self._repaired, tuple(self._charges), blocked, fixes)

    @cached_property
    def _usage(self) -> Usage:
        return Usage(self._without(), self._bugs)

    def _without(self, *bugs: Bug) -> Harness:
        """Return the harness with all other bugs out of the way."""
        others = [other for other in (*self._repaired.known, *self._bugs) if other not in bugs]
        return without_bugs(self._harness, others)

    def _results_without(self, bug: Bug) -> Results:
        return self._repaired.suite.results(self._without(bug))

    def _is_needed(self, bug: Bug) -> bool:
        assert bug.example
        # An excused operation is set aside for no fault of its own, and must not hide this one.
        if bug.example.rerun(self._without(bug, *(b for b in self._bugs if b.excused)).fixes):
            return True
        return bool(self._results_without(bug).failures)

    def _misuser(self, op: str, bug: Bug) -> str:
        """Without the fields, return the caller of a patched update that does no harm by itself."""
        harness, example = self._without(bug), bug.example
        if not (bug.patch and example and harness.tests.blind) or harness.role(op) == "query":
            return ""
        callers = [
            c.op for c, seen in zip(example.calls, example.seen, strict=False) if op in seen.callees
        ]
        trials = harness.trials(core_cases(harness, op) if callers else [])
        failing = (trial.case for trial in trials if trial.deviations)
        is_faulty = any(harness.sets_up_right(case, op, harness.fixes.aside) for case in failing)
        return callers[-1] if callers and not is_faulty else ""

    def _charge_elsewhere(self, bug: Bug) -> None:
        """Charge a bug outside the graded operations to the dearest that it breaks."""
        harness, example = self._harness, bug.example
        if bug.op == SHARED_STATE and SEQUENCES in harness.contract.across:
            self._charges.append(Charge(SEQUENCES, bug))
        elif not (bug.patch and example):
            broken = [example.op, example.last_op] if example else [bug.op]
            self._charges.append(Charge(self._dearest(broken), bug))
        else:
            results, function = self._results_without(bug), bug.patch.function
            users = self._usage.users(function)
            # If it spoils the set-up of an operation's tests, it is enough to run the very line.
            line = function._replace(first=bug.patch.line, last=bug.patch.line)
            runners = self._usage.users(line)
            failing = [example.op, *results.failures]
            broken = [*failing, *(op for op in results.untested if op in runners)]
            item = self._dearest([op for op in broken if op in users] or failing)
            if item != example.op and item in results.failures:
                unpatched = self._without(bug).adding(example.harness.mode)
                shown = isolate(unpatched, results.failures[item])
                bug = replace(bug, example=shown if shown and shown.op == item else example)
            is_helper = not harness.operation_in(function) or item not in users
            users = users if item in users else list(dict.fromkeys(failing))
            self._charges.append(Charge(item, bug, function if is_helper else None, tuple(users)))

    def _dearest(self, broken: Iterable[str]) -> str:
        """Return the dearest of these operations that loses nothing yet, or else the dearest."""
        assignment, contract = self._harness.assignment, self._harness.contract
        items = [contract.constructor_item if op == contract.constructor else op for op in broken]
        lost = {*self._blocked, *(charge.item for charge in self._charges)}
        points = {name: item.points for name, item in assignment.rubric.items()}
        # All operations need the constructor and the inserts, also if those have no points.
        payers = [item for item in assignment.graded if item in items] or assignment.graded
        return max(payers or points, key=lambda item: (item not in lost, points.get(item, 0)))

    def _less_doubtful(self, bugs: list[Bug]) -> list[Bug]:
        """Block what shows only with a patch whose operation never passed: that may be wrong."""
        failing = {*self._blocked, *(bug.op for bug in bugs)}
        constructor = self._harness.contract.constructor
        if bugs and failing.issuperset(self._harness.assignment.graded):
            self._blocked.setdefault(constructor, (constructor,))
        for doubtful in [bug for bug in bugs if bug.patch and bug.op in self._blocked]:
            for bug in bugs[bugs.index(doubtful) + 1 :] if doubtful in bugs else ():
                example = bug.example if bug.op != doubtful.op else None
                if example and not example.is_same_on(self._without(doubtful, bug)):
                    self._blocked[bug.op] = (doubtful.op,)
                    bugs.remove(bug)
        return bugs

    def _less_syntax_errors(self, bugs: list[Bug], errors: Sequence[BadSyntax]) -> list[Bug]:
        """Charge each error. What goes wrong inside its function is its doing, or its repair's."""
        for error in errors:
            if not (function := error.function):
                continue
            op = self._harness.operation_in(function)
            inside = [bug for bug in bugs if _lies_in(bug, function, op)]
            users = [op] if op else self._usage.users(function) or [bug.op for bug in inside]
            if users and (op in self._harness.assignment.used or not op):
                item = self._dearest(users)
                helper = None if op else function
                self._charges.append(Charge(item, Bug(item, syntax=error), helper, tuple(users)))
                self._blocked |= {b.op: (item,) for b in inside if not b.patch and b.op != item}
                bugs = [bug for bug in bugs if bug not in inside]
        return bugs

    def _less_shared_helpers(self, bugs: list[Bug]) -> list[Bug]:
        """Charge once a helper that no patch cures, if all its users fail in the same way."""
        groups: dict[tuple[Function, str], list[Bug]] = {}
        unpatched = [(bug, bug.example) for bug in bugs if bug.example and bug.op and not bug.patch]
        for bug, example in unpatched if len(unpatched) > 1 else ():
            for symptom in self._symptoms(example):
                groups.setdefault(symptom, []).append(bug)
        failing = {*self._without().fixes.aside, *self._blocked}
        for (helper, _), group in sorted(groups.items(), key=lambda pair: -len(pair[1])):
            group = [bug for bug in group if bug in bugs]
            if len(group) > 1 and failing.issuperset(users := self._usage.users(helper)):
                item = self._dearest(bug.op for bug in group)
                # The first example is shown, as a later one may need a stand-in for another user.
                self._charges.append(Charge(item, group[0], helper, tuple(users)))
                self._blocked |= {bug.op: (item,) for bug in group if bug.op != item}
                bugs = [bug for bug in bugs if bug not in group]
        return bugs

    def _symptoms(self, example: Counterexample) -> list[tuple[Function, str]]:
        """Return each helper that may be at fault, with the exception or each wrong field."""
        harness, accident = self._harness, example.accident
        if accident.kind:
            helpers = [harness.dialect.function_at(accident.file, accident.line)]
            symptoms = [accident.error or accident.kind]
        else:
            lines = [n for seen in example.suspect_calls for n in seen.lines if n.op == example.op]
            helpers, state = [*functions_of(harness, lines)], example.deviation.actual
            if isinstance(state, Unreadable):
                symptoms = [state.symptom or state.problem]
            else:
                symptoms = wrong_fields(example)
        return [(f, s) for f in helpers if f and not harness.operation_in(f) for s in symptoms]

    def _roots(self, causes: Iterable[str], seen: set[str]) -> tuple[str, ...]:
        """Return the causes, with each that is itself blocked replaced by its own."""
        roots: list[str] = []
        for op in causes:
            pays = any(charge.item == op for charge in self._charges)
            is_blocked = op in self._blocked and op not in seen and not pays
            roots += self._roots(self._blocked[op], {*seen, op}) if is_blocked else [op]
        return tuple(dict.fromkeys(roots))


def _lies_in(bug: Bug, function: Function, op: str) -> bool:
    if bug.patch:
        return function.holds(bug.patch.file, bug.patch.line)
    accident = bug.example.accident if bug.example else None
    return bool(
        (op and bug.op == op) or (accident and function.holds(accident.file, accident.line))
    )
