"""A fault of a student's, as a report shows it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from grader.contract.observation import Observation, Unreadable
from grader.kinds.accidents import what_happened
from grader.kinds.declared.child.values import SET, members_of
from grader.kinds.declared.comparing import EITHER, same, unmatched
from grader.kinds.declared.dialect import DeclaredDialect
from grader.kinds.declared.feedback.hints import hint
from grader.kinds.declared.feedback.picture import frames
from grader.kinds.declared.feedback.script import Script
from grader.kinds.declared.feedback.states import ABSENT, Difference, differences
from grader.kinds.declared.ruling import result_pattern
from grader.kinds.declared.spelling import spell
from grader.result import Failure
from grader.text import clean, listing

if TYPE_CHECKING:
    from grader.kinds.declared.contract import DeclaredContract

_MOST_LINES = 6
_LONGEST_IN_A_MESSAGE = 60


class Symptom(NamedTuple):
    """`kind` chooses the hint."""

    kind: str
    message: str
    expected: tuple[str, ...] = ()
    actual: tuple[str, ...] = ()


class Explanation:
    def __init__(
        self, contract: DeclaredContract, observation: Observation, dialect: DeclaredDialect
    ) -> None:
        self._contract, self._declaration = contract, contract.declaration
        self._seen, self._dialect = observation, dialect
        self._calls, self._deviation = observation.calls, observation.deviation
        self._last, self._names = self._calls[-1], dialect.names(self._calls)
        self._name = dialect.spelt(self._last.op)

    def failure(self) -> Failure:
        symptom = self._refusal() if self._last.raises else self._symptom()
        message = clean(self._in_context(symptom.message))
        wrong_result = self._deviation.kind == "result" and symptom.expected and symptom.actual
        answers = (symptom.expected[0], symptom.actual[0]) if wrong_result else None
        return Failure(
            message,
            [clean(step) for step in self._dialect.steps(self._calls)],
            hint(self._declaration, self._calls, self._seen.blamed, symptom.kind),
            Script(self._seen, self._dialect).text(message),
            [clean(text) for text in symptom.expected],
            [clean(text) for text in symptom.actual],
            frames=frames(self._declaration, self._seen, answers),
        )

    def _symptom(self) -> Symptom:
        if accident := self._deviation.accident:
            happened = what_happened(accident, self._dialect.assignment.limits)
            return Symptom(accident.kind, f"{self._name} {happened}")
        if self._deviation.kind == "result":
            return self._result()
        symptom = self._state()
        if self._declaration.role(self._last.op) == "query" and not self._last.raises:
            message = f"{self._name} changed the graph: {symptom.message}"
            return symptom._replace(kind="query changes", message=message)
        return symptom

    def _refusal(self) -> Symptom:
        must = f"{self._name} must raise {self._last.raises} here"
        if self._deviation.accident:
            instead = self._symptom().message.removeprefix(f"{self._name} ")
            return Symptom("not raised", f"{must}, but {instead}")
        if self._seen.actual.results[-1:] != ["raised"]:
            return Symptom("not raised", f"{must}, and did not")
        symptom = self._state()
        message = f"{self._name} raised, but {symptom.message}"
        return symptom._replace(kind="not raised", message=message)

    def _result(self) -> Symptom:
        right, actual = self._deviation.expected, self._deviation.actual
        declared, shown = self._declaration.operations[self._last.op], self._spell(actual)
        did = f"{self._name} {'printed' if declared.returns == 'printed' else 'returned'}"
        expected = self._spell(right)
        if declared.check:
            objection = self._contract.objection(self._calls, self._deviation)
            message = f"{did} {_short(shown, 'a wrong answer')}: {objection}"
            return Symptom("check", message, (f"{expected}, for example",), (shown,))
        wanted = result_pattern(self._declaration, self._calls, right)
        unordered = isinstance(wanted, dict) and SET in wanted
        kind = "no return" if actual is None else "result"
        message = f"{did} {_short(shown, 'a wrong answer')}"
        ours, theirs = members_of(wanted), members_of(actual)
        if ours is not None and theirs is not None and same({SET: ours}, theirs) and not unordered:
            if isinstance(wanted, list) and all(not isinstance(x, (int, float)) for x in ours):
                kind, message = "order", f"{did} the right members in the wrong order"
        elif ours is not None and theirs is not None and unordered:
            message = f"{did} a collection that {self._mismatch(ours, theirs)}"
        elif len(shown) + len(expected) <= _LONGEST_IN_A_MESSAGE:
            message += f", and not {expected}"
        note = ", in any order" if unordered and len(ours or ()) > 1 else ""
        return Symptom(kind, message, (expected + note,), (shown,))

    def _mismatch(self, wanted: list[Any], actual: list[Any]) -> str:
        lacking, extra = unmatched(wanted, actual)
        lacking = [x[EITHER][0] if isinstance(x, dict) and EITHER in x else x for x in lacking]
        parts = [f"lacks {listing([self._spell(x) for x in lacking])}"] if lacking else []
        if extra:
            parts.append(f"has {listing([self._spell(x) for x in extra])} too many")
        return " and ".join(parts)

    def _state(self) -> Symptom:
        found = differences(self._declaration, self._calls, self._deviation)[:_MOST_LINES]
        if not found:
            state = self._deviation.actual
            if isinstance(state, Unreadable):
                return Symptom(state.kind, state.problem)
            return Symptom("state", "the stored graph cannot be read")
        first, place = found[0], self._place(found[0])
        if first.actual is ABSENT:
            message = f"{place} is missing"
        elif first.right is ABSENT:
            message = f"{place} should not be there"
        else:
            actual, right = self._spell(first.actual), self._spell(first.right)
            message = f"{place} is {actual}, and should be {right}"
            message = (
                message if len(actual + right) <= _LONGEST_IN_A_MESSAGE else f"{place} is wrong"
            )
        expected = tuple(self._line(difference, difference.right) for difference in found)
        return Symptom("state", message, expected, tuple(self._line(d, d.actual) for d in found))

    def _place(self, difference: Difference) -> str:
        keys = "".join(f"[{self._spell(key)}]" for key in difference.path)
        return f"{difference.graph}.{self._dialect.field(difference.field)}{keys}"

    def _line(self, difference: Difference, value: Any) -> str:
        place = self._place(difference)
        return f"no {place}" if value is ABSENT else f"{place} == {self._spell(value)}"

    def _in_context(self, message: str) -> str:
        if len({call.on for call in self._calls}) > 1:
            return f"with two graphs alive, {message}"
        if self._seen.blamed < len(self._calls) - 1:
            return f"after {self._dialect.spelt(self._calls[self._seen.blamed].op)}, {message}"
        return message

    def _spell(self, value: Any) -> str:
        return spell(value, self._names)


def _short(text: str, otherwise: str) -> str:
    return text if len(text) <= _LONGEST_IN_A_MESSAGE else otherwise
