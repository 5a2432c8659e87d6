"""Counterexamples as C."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import Any

import msgspec

from grader.contract.calls import Call
from grader.contract.dialect import Dialect
from grader.contract.outline import Function
from grader.contract.reproduction import Reproduction
from grader.contract.source import Source
from grader.contract.specification import Specification
from grader.kinds.multilist.c.interface import HANDOUT, Interface
from grader.languages.c.compiler import compiled
from grader.languages.c.functions import bodies_in


class CDialect(Dialect):
    subject = "grader.kinds.multilist.c.subject:NativeSubject"
    nil = "NULL"

    @classmethod
    def prepare(cls, source: Source, assignment: Specification, require: Iterable[str]) -> Any:
        return compiled("grader.kinds.multilist.c.builder", source, assignment, require)

    @cached_property
    def _interface(self) -> Interface:
        return msgspec.convert(self.extra["interface"], Interface)

    @property
    def stands_in_blind(self) -> bool:
        return self._interface.layout.lacks_only_count

    def function_at(self, file: str, line: int) -> Function | None:
        for body in bodies_in(self.source.files.get(file, "")):
            if body.head <= line <= body.last:
                return Function(body.name, file, body.head, body.last)
        return None

    def contract_name(self, name: str) -> str:
        return re.sub(r"_(.)", lambda found: found[1].upper(), name)

    def steps(self, calls: list[Call]) -> list[str]:
        from grader.kinds.multilist.c.script import Calls

        return Calls(self._interface, calls).lines()

    def script(self, example: Reproduction) -> str:
        from grader.kinds.multilist.c.script import Script

        return Script(self.source, self._interface, example).text()

    def signature(self, op: str) -> str:
        return replace(HANDOUT[op], name=self._interface.operations[op].name).heading()
