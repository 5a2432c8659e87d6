"""Counterexamples as C."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import Any

import msgspec

from grader.assignment.spec import Assignment
from grader.contract.calls import Call
from grader.kinds.multilist.c.build import build
from grader.kinds.multilist.c.calls import Calls
from grader.kinds.multilist.c.native.interface import HANDOUT, Interface
from grader.languages.dialect import Counterexample, Dialect
from grader.submission.source import Source


class CDialect(Dialect):
    nil = "NULL"

    @classmethod
    def settings(
        cls, source: Source, assignment: Assignment, require: Iterable[str] = ()
    ) -> dict[str, Any]:
        return {"build": build(source, assignment, require)}

    @cached_property
    def _interface(self) -> Interface:
        return msgspec.convert(self.child_settings["build"]["interface"], Interface)

    def contract_name(self, name: str) -> str:
        return re.sub(r"_(.)", lambda found: found[1].upper(), name)

    def steps(self, calls: list[Call]) -> list[str]:
        return Calls(self._interface, calls).lines()

    def script(self, example: Counterexample) -> str:
        from grader.kinds.multilist.c.script import Script

        return Script(self.source, self._interface, self.adt, example).text()

    def signature(self, op: str) -> str:
        return replace(HANDOUT[op], name=self._interface.operations[op].name).heading()
