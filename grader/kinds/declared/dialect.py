"""A course's own calls in the student's spelling."""

from collections.abc import Iterable, Mapping
from itertools import takewhile
from typing import Any, Protocol, cast

from grader.contract import call_text
from grader.contract.calls import Call, graph_name
from grader.contract.dialect import ValueDialect
from grader.contract.reproduction import Reproduction
from grader.contract.source import Source
from grader.contract.specification import Specification
from grader.contract.values import is_built, pairs_of, unpack
from grader.kinds.declared import forms, script
from grader.kinds.declared.child.reader import GRAPH
from grader.kinds.declared.child_settings import SUBJECT, listings_of, reading_of
from grader.kinds.declared.declaration import WORD, Declaration
from grader.kinds.declared.spelling import spell, spell_arguments
from grader.languages.python import script_parts as parts
from grader.languages.python.dialect import PythonDialect


class Declares(Protocol):
    """Is what the dialect needs of its contract."""

    declaration: Declaration


class DeclaredDialect(PythonDialect, ValueDialect):
    subject = SUBJECT

    @classmethod
    def prepare(cls, source: Source, assignment: Specification, require: Iterable[str]) -> Any:
        return reading_of(cast(Declares, assignment.contract).declaration)

    @property
    def declaration(self) -> Declaration:
        return cast(Declares, self.contract).declaration

    def field(self, name: str) -> str:
        spelt = self.outline.fields.get(f"{GRAPH}.{name}", name)
        return spelt if spelt.isidentifier() else name

    def names(self, calls: list[Call]) -> dict[int, str]:
        return self.declaration.names_in(calls)

    def literal(self, value: Any, names: Mapping[int, str]) -> str:
        return spell(value, names)

    def arguments(self, call: Call, names: dict[int, str]) -> list[str]:
        return spell_arguments(call, names)

    def place(self, graph: str, field: str) -> str:
        if form := self.declaration.graph_form:
            return f"{graph}.adj" if form == "networkx" else graph
        return super().place(graph, field)

    def steps(self, calls: list[Call], module: str = "") -> list[str]:
        """A plain value and its first inserts are one step. A script has empty lines for those."""
        declaration, names = self.declaration, self.names(calls)
        if not declaration.graph_form or not calls or calls[0].on:
            return super().steps(calls, module)
        inserts = list(takewhile(lambda c: c.op in forms.INSERTS and not c.on, calls[1:]))
        given = [(call.op, self.arguments(call, names)) for call in inserts]
        vertices = [arguments for op, arguments in given if op == forms.VERTEX]
        first = forms.literal(
            declaration.graph_form,
            declaration.directed is not False,
            [named[0] if named else str(index) for index, named in enumerate(vertices)],
            [arguments for op, arguments in given if op != forms.VERTEX],
        )
        later = calls[1 + len(inserts) :]
        texts = (declaration.operations[call.op].call for call in later)
        is_used = not later or any(call_text.GRAPH in call_text.names_in(text) for text in texts)
        lines = [first] if is_used or module else []
        lines += [""] * (len(inserts) if module else 0)
        for at, call in enumerate(later, 1):
            line, graph = self.step(call, names, module), graph_name(call.on)
            if call.op in declaration.survey.copies and at < len(later):
                copied = call_text.filled_in(line, [], {graph: "kept"})
                line = f"import copy; kept = copy.deepcopy({graph}); {copied}"
            lines.append(line)
        return self.distinct(lines)

    def step(self, call: Call, names: dict[int, str], module: str) -> str:
        if call.out in names and call.op in self.declaration.survey.unreturned and not module:
            return f"{self.expression(call, names)}  # makes {names[call.out]}"
        line = super().step(call, names, module)
        for name, value in unpack(call.args[-1])["fields"].items() if is_built(call.args) else ():
            field, text = f"{graph_name(call.on)}.{self.field(name)}", spell(value, names)
            # The student's own dict stays, as it may be a defaultdict.
            line += (
                f"; {field} = {text}" if pairs_of(value) is None else f"; {field}.update({text})"
            )
        return line

    def helpers(self) -> Mapping[str, str]:
        return {**script.HELPERS, **super().helpers()}

    def body(self, example: Reproduction, module: str) -> list[str]:
        calls, names = example.calls, self.names(example.calls)
        has_generators = any("yield" in text for text in self.source.files.values())
        lines = []
        for at, (call, line) in enumerate(zip(calls, self.steps(calls, module), strict=True)):
            is_last, role = at == len(calls) - 1, self.declaration.role(call.op)
            if call.out in names:
                line += "" if is_last else self._looking_up(call, calls[:at], names, module)
            elif self.declaration.operations[call.op].returns == "printed":
                line = parts.inside(f"with printed({self._pattern(call.op)}) as result", line)
            elif role != "create" and (is_last or (has_generators and role == "query")):
                line = parts.assigned("result", line) + script.READ_GENERATOR * has_generators
            lines.append(line)
        checks = script.checks(example, names, self.place)
        return [*filter(None, parts.guarded(example, lines)), *checks]

    def _pattern(self, op: str) -> str:
        words = self.declaration.words(op)
        return "" if words == WORD else ascii(words)

    def _looking_up(
        self, call: Call, before: list[Call], names: dict[int, str], module: str
    ) -> str:
        """Return a line that finds what an insert made, if it need not return that."""
        survey, returns = self.declaration.survey, self.declaration.operations[call.op].returns
        listing = listings_of(self.declaration).get(survey.makes[call.op])
        if not listing or (returns != "ignored" and call.op not in survey.unreturned):
            return ""
        name, older = names[call.out], ", ".join(names[c.out] for c in before if c.out in names)
        listed = parts.assigned("listed", self.expression(Call(listing, on=call.on), names, module))
        return f"\nif not {name}: {listed}; {name} = newest(listed, [{older}])"
