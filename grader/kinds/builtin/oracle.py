"""The reference's answers, made by the very replay that a child runs."""

import importlib
import importlib.util
from collections.abc import Iterator, Sequence

from grader.contract.calls import Call
from grader.contract.case import Case, Mode
from grader.contract.contract import Oracle
from grader.contract.source import Source
from grader.contract.specification import Specification
from grader.errors import GraderError
from grader.kinds.builtin import simplifying
from grader.plan.adt import Adt
from grader.sandbox import wire
from grader.sandbox.child.replay import Replay
from grader.sandbox.messages import recorded, settings_for


class Reference(Oracle):
    def __init__(self, assignment: Specification, adt: Adt, subject_name: str, blind: bool) -> None:
        self._adt, self._mode = adt, Mode.BLIND if blind else Mode.PLAIN
        settings = settings_for(assignment, Source("python", "", {}), "")
        settings["aliases"] = {}
        # A copy of its own, since making an allocation fail swaps the module's functions.
        spec = importlib.util.find_spec(f"reference.{assignment.representation}")
        assert spec and spec.loader
        importlib.import_module(spec.name)
        module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        home, _, name = subject_name.partition(":")
        progress = [0] * wire.SLOTS
        subject = getattr(importlib.import_module(home), name)(settings, progress, module)
        self._replay = Replay(subject, settings["operations"], progress)

    def legal(self, calls: Sequence[Call]) -> list[Call]:
        return self._adt.legal(calls)

    def case(self, set_up: Sequence[Call], steps: Sequence[Call]) -> Case:
        mode = self._mode | Mode.SCARCE if any(call.fail for call in steps) else self._mode
        case, accident = recorded(set_up, steps, mode, self._replay.answer)
        if accident:
            raise GraderError(f"the reference failed on {[*set_up, *steps]}: {accident.text}")
        return case

    def plain(self, calls: Sequence[Call]) -> list[Call]:
        models = self._adt.models(calls)
        return [call for on, model in models.items() for call in self._adt.set_up(model, on)]

    def is_plain(self, calls: Sequence[Call]) -> list[bool]:
        return [situation in self._adt.plain for _, situation in self._adt.walk(calls, {})]

    def simpler(self, calls: Sequence[Call]) -> Iterator[list[Call]]:
        return simplifying.simpler(self._adt, list(calls))

    def renamed(self, calls: Sequence[Call]) -> Iterator[list[Call]]:
        return simplifying.renamed(self._adt, list(calls))

    def shape(self, calls: Sequence[Call]) -> object:
        return simplifying.shape(self._adt, list(calls))
