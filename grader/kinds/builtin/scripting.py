"""The counterexamples of a built-in kind as Python."""

import re
from abc import abstractmethod
from collections.abc import Iterator, Mapping

from grader.contract.calls import Call
from grader.contract.observation import Unreadable
from grader.contract.reproduction import Reproduction
from grader.kinds.builtin.facts import names_in
from grader.languages.python import script_parts as parts
from grader.languages.python.dialect import PythonDialect
from grader.plan.adt import Adt

_HOLDS = '''
def holds(collection, expected):
    """Whether it holds these very objects, in any order."""
    if collection is None or isinstance(collection, (str, int)):
        return False
    views = [collection, collection.values()] if isinstance(collection, dict) else [collection]
    found = [[id(x) for _, x in zip(range(100000), view)] for view in views]
    return sorted(map(id, expected)) in map(sorted, found)'''


class PythonScripting(PythonDialect):
    """`functions` are those that a check may call. `<Record.field>` in one is a field's name."""

    adt: Adt
    functions: Mapping[str, str] = {}

    @abstractmethod
    def result_check(self, example: Reproduction) -> str:
        """What holds of `result` if it is right."""

    @abstractmethod
    def state_checks(self, graph: str, example: Reproduction) -> Iterator[str]: ...

    def names(self, calls: list[Call]) -> dict[int, str]:
        return names_in(self.adt, calls)

    def helpers(self) -> Mapping[str, str]:
        texts = {**self.functions, "holds": _HOLDS, **super().helpers()}
        field = re.compile(r"<(\w+\.\w+)>")
        return {name: field.sub(lambda m: self.field(m[1]), text) for name, text in texts.items()}

    def body(self, example: Reproduction, module: str) -> list[str]:
        """It starts with one entry for each call."""
        lines = self.steps(example.calls, module)
        call, deviation = example.calls[-1], example.deviation
        checks = [f"assert {c}" for graph in example.wrong for c in self._checks(graph, example)]
        checks[:1] = [f"{check}, {example.message!r}" for check in checks[:1]]
        is_query = self.adt.operations[call.op].role == "query"
        if not call.raises and (deviation.kind == "result" or (deviation.accident and is_query)):
            lines[-1] = parts.assigned("result", lines[-1])
            checks = [f"assert {self.result_check(example)}, result"]
        return [*parts.guarded(example, lines), *checks]

    def _checks(self, graph: str, example: Reproduction) -> Iterator[str]:
        if isinstance(example.deviation.actual, Unreadable):
            # The facts of a small graph leave some of its fields unread.
            fields = (self.field(f"Graph.{name}") for name in self.contract.records["Graph"])
            yield f"not any(map(callable, [{', '.join(f'{graph}.{name}' for name in fields)}]))"
        yield from self.state_checks(graph, example)

    def field(self, name: str) -> str:
        """A field of a record that was never read is looked for in the text."""
        record, _, field = name.partition(".")
        if name in self.outline.fields or field not in self.contract.records.get(record, ()):
            return self.outline.fields.get(name, field)
        return next(iter(self.field_spellings(field)), field)
