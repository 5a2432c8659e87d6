"""Values and counterexamples as Java, and the experiments that name Java's own traps."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import msgspec

from grader.contract import values
from grader.contract.call_text import filled_in
from grader.contract.calls import Call
from grader.contract.dialect import ValueDialect
from grader.contract.names import matches
from grader.contract.observation import Experiment, Observation
from grader.contract.outline import Function
from grader.contract.repair import Clues, Patch
from grader.contract.reproduction import Reproduction
from grader.languages.java.compiler import CONSTRUCTOR
from grader.languages.java.program import Program
from grader.languages.java.script import script
from grader.languages.java.steps import DEEPEST, Steps
from grader.languages.java.text import located
from grader.languages.java.unsharing import without_static

_ALL_COMPARISONS, _REORDERED_HEAPS = -1, -2  # Values of `Probe.lenient`.


class JavaDialect(ValueDialect):
    nil = "null"
    hints = {  # noqa: RUF012
        "identity": (
            "The same calls pass if this line compares with equals. Between objects, such as "
            "strings and boxed numbers, == asks whether they are the very same one."
        ),
        "identities": "The same calls pass if objects are compared with equals, and not with ==.",
        "iterated": (
            "A collection changed while a loop ran over it. Does the loop's body, or a method "
            "that it calls, add to that collection or remove from it?"
        ),
        "static": "The same calls pass without static on {name}. All objects share a static field.",
        "shared": "Each graph needs its own state. Is any field static?",
        "no return": "It returned null. Is that the answer that the handout asks for here?",
    }

    @cached_property
    def _program(self) -> Program:
        return msgspec.convert(self.extra["build"], Program)

    def function_at(self, file: str, line: int) -> Function | None:
        compiled, files = self._program.compiled, self._program.files
        for kind in compiled.types:
            for method in kind.having("METHOD") if located(files, kind.place)[0] == file else ():
                first, last = located(files, method.first)[1], located(files, method.last)[1]
                name = kind.name if method.name == CONSTRUCTOR else method.name
                if first <= line <= last:
                    name = name if kind in compiled.declared else f"{kind.name}.{name}"
                    return Function(name, file, first, last)
        return None

    def patches(self, clues: Clues, applied: Sequence[Patch] = ()) -> Iterator[Patch]:
        """Each holds all the classes, so none works beside another."""
        return iter(()) if applied else iter(self._unshared)

    @cached_property
    def _unshared(self) -> list[Patch]:
        return list(without_static(self, self._program))

    def experiments(self, observation: Observation) -> Iterator[Experiment]:
        for patch in self._unshared:
            name, file, line, _ = patch.function
            yield Experiment("static", patches=[patch.change], file=file, line=line, name=name)
        ran = {(line.file, line.number) for seen in observation.seen for line in seen.lines}
        places = {at: located(self._program.files, at) for at in self._program.compiled.comparisons}
        for place, (file, line) in places.items():
            if (file, line) in ran:
                yield Experiment("identity", patches=[place], file=file, line=line)
        if ran.intersection(places.values()):  # Mending one may bring the call to another.
            yield Experiment("identities", patches=[_ALL_COMPARISONS])
        if any("PriorityQueue" in text for text in self.source.files.values()):
            yield Experiment("stale heap", patches=[_REORDERED_HEAPS])

    def signature(self, op: str) -> str:
        operation = self.contract.operations[op]
        if operation.call:
            return filled_in(operation.call, list(operation.params), {})
        return f"{self.spelt(op)}({', '.join(operation.params)})"

    @cached_property
    def _field_types(self) -> dict[str, str]:
        compiled = self._program.compiled
        lineage = compiled.lineage(compiled.named(self._program.graph_type))
        return {field.name: field.types[0] for kind in lineage for field in kind.having("VARIABLE")}

    def field(self, name: str) -> str:
        wanted = [name, *self.assignment.aliases.get(name, ())]
        return next(iter(matches(wanted, self._field_types)), name)

    def entry(self, container: str, key: str) -> str:
        declared = self._field_types.get(re.findall(r"\w+", container)[1], "")
        is_array = declared.count("[]") > container.count("[")
        return f"{container}[{key}]" if is_array else f"{container}.get({key})"

    def literal(self, value: Any, names: Mapping[int, str], depth: int = 0) -> str:
        """Spell it much as `toString` would."""

        def spelt(member: Any) -> str:
            return self.literal(member, names, depth + 1) if depth < DEEPEST else "..."

        if (pairs := values.pairs_of(value)) is not None:
            return f"{{{', '.join(f'{spelt(name)}={spelt(member)}' for name, member in pairs)}}}"
        if (members := values.members_of(value)) is not None:
            return f"[{', '.join(map(spelt, members))}]"
        if not isinstance(value, dict):
            return json.dumps(value, ensure_ascii=False)
        if isinstance(fields := value.get(values.RECORD), dict):
            return f"<{', '.join(f'{name}={spelt(field)}' for name, field in fields.items())}>"
        if values.FLOAT in value:
            return str(value[values.FLOAT]).replace("inf", "Infinity").replace("nan", "NaN")
        if isinstance(label := value.get(values.MADE), int):
            return names.get(label, "<an object made earlier>")
        return str(value.get(values.STRANGE, "a value that cannot be read"))

    def steps(self, calls: list[Call]) -> list[str]:
        return Steps(self._program, self.contract.operations, calls).shown()

    def script(self, example: Reproduction) -> str:
        return script(self, self._program, example)
