"""A student's multilist in Python, in the child."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from grader.kinds.multilist.ledger import Ledger
from grader.kinds.multilist.reader import MultilistReader
from grader.languages.python.subject import PythonSubject
from grader.sandbox import wire


class MultilistSubject(PythonSubject):
    reader: MultilistReader

    def make_reader(self) -> MultilistReader:
        self._ledger = Ledger(list(self.settings["allocators"]), self.binding, self.modules)
        return MultilistReader(self.fields)

    def outline(self) -> dict[str, Any]:
        return super().outline() | {"allocators": self._ledger.found}

    def begin(self, mode: str) -> None:
        super().begin(mode)
        self._ledger.begin(wire.LEDGER in mode or wire.SCARCE in mode)

    def failing(self, allocation: int, call: Callable[[], Any]) -> Any:
        self._ledger.countdown = allocation
        try:
            return call()
        finally:
            self._ledger.countdown = 0

    def memory_faults(self, graphs: list[Any]) -> list[list[Any]]:
        return self._ledger.faults(self.reader, graphs)
