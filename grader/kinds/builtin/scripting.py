"""A counterexample as a program that needs no grader."""

from __future__ import annotations

import re
from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass

from grader.contract.calls import Call
from grader.contract.dialect import Dialect
from grader.contract.names import matches
from grader.contract.observation import Deviation
from grader.kinds.builtin.facts import Facts, Key
from grader.kinds.builtin.naming import names_in
from grader.languages.python import script_parts as parts
from grader.languages.python.dialect import PythonDialect
from grader.plan.adt import Adt

_HOLDS = '''
def holds(collection, expected):
    """Whether it holds these very objects, in any order."""
    views = [collection, collection.values()] if isinstance(collection, dict) else [collection]
    found = [[id(x) for _, x in zip(range(100000), view)] for view in views]
    return sorted(map(id, expected)) in map(sorted, found)'''


@dataclass(frozen=True)
class Counterexample:
    """`facts` is the right state of each graph, by name, and `wrong` what a script must assert.

    The deviation's `expected` is the right result. `message` may hold the student's text.
    """

    calls: list[Call]
    deviation: Deviation
    message: str
    facts: dict[str, Facts]
    wrong: dict[str, list[Key]]


class Scripting(Dialect):
    @abstractmethod
    def script(self, example: Counterexample) -> str:
        """It fails on this fault, and passes once that is mended."""


class PythonScripting(PythonDialect, Scripting):
    """`functions` are those that a check may call. `<Record.field>` in one is a field's name."""

    adt: Adt
    functions: tuple[tuple[str, str], ...] = ()

    @abstractmethod
    def result_check(self, example: Counterexample) -> str:
        """What holds of `result` if it is right."""

    @abstractmethod
    def state_checks(self, graph: str, example: Counterexample) -> Iterator[str]: ...

    def names(self, calls: list[Call]) -> dict[int, str]:
        return names_in(self.adt, calls)

    def script(self, example: Counterexample) -> str:
        body = self.body(example, self.loading()[1])
        text, needed = "\n".join(body), []
        for name, function in (*self.functions, ("holds", _HOLDS)):
            if re.search(rf"(?<![\w.]){name}\(", text):
                text += function
                needed.append("\n" + re.sub(r"<(\w+\.\w+)>", lambda m: self.field(m[1]), function))
        return self.program(example.message, [*needed, ""] if needed else [], body)

    def body(self, example: Counterexample, module: str) -> list[str]:
        """It starts with one entry for each call before the last."""
        *set_up, last = self.steps(example.calls, f"{module}.")
        call, deviation = example.calls[-1], example.deviation
        accident = deviation.accident.kind if deviation.accident else ""
        checks = [
            f"assert {c}" for graph in example.wrong for c in self.state_checks(graph, example)
        ]
        checks[:1] = [f"{check}, {example.message!r}" for check in checks[:1]]
        is_query = self.adt.operations[call.op].role == "query"
        if call.raises:
            last = parts.must_raise(last, call.raises)
        elif deviation.kind == "result" or (accident and is_query):
            last = "result = " + self.expression(call, self.names(example.calls), f"{module}.")
            checks = [f"assert {self.result_check(example)}, result"]
        return [*set_up, *parts.guarded(last, accident), *checks]

    def field(self, name: str) -> str:
        """A field of a record that was never read is looked for in the text."""
        record, _, field = name.partition(".")
        if name in self.outline.fields or field not in self.contract.records.get(record, ()):
            return self.outline.fields.get(name, field)
        wanted = [field, *self.contract.records[record][field]]
        used = re.findall(r"\.([A-Za-z_]\w*)\b(?!\()", "\n".join(self.source.files.values()))
        return next(iter(matches(wanted, set(used))), field)
