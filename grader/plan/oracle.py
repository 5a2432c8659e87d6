"""The reference's answers, made by the very replay that a child runs."""

from __future__ import annotations

import importlib.util
from collections.abc import Sequence

from grader.assignment.spec import Assignment
from grader.child_settings import child_settings
from grader.contract.calls import Call, Model
from grader.errors import GraderError
from grader.languages.python.subject import PythonSubject
from grader.plan.case import Case, encode_calls
from grader.representation.table import REPRESENTATIONS
from grader.sandbox import wire
from grader.sandbox.child.replay import Replay
from grader.submission.source import Source


class Oracle:
    def __init__(self, assignment: Assignment, blind: bool) -> None:
        self._adt = REPRESENTATIONS[assignment.representation].adt
        self._mode = wire.BLIND if blind else ""
        settings = child_settings(assignment, Source("python", "", {}))
        settings["aliases"] = {}
        # A copy of its own, since making an allocation fail swaps the module's functions.
        spec = importlib.util.find_spec(f"reference.{assignment.representation}")
        assert spec and spec.loader
        importlib.import_module(spec.name)
        module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        progress = [0] * wire.SLOTS
        subject = PythonSubject(settings, progress, module)
        self._replay = Replay(subject, settings["operations"], progress)
        self._last: tuple[Sequence[Call], bytes, str, dict[int, Model]] = ((), b"[]", "", {})

    def case(self, set_up: Sequence[Call], steps: Sequence[Call]) -> Case:
        """The calls must be legal."""
        if set_up is not self._last[0]:
            models: dict[int, Model] = {}
            tags = " ".join(tag for _, tag in self._adt.walk(set_up, models))
            self._last = (set_up, encode_calls(set_up), tags, models)
        _, text, tags, models = self._last
        models = {on: model.copy() for on, model in models.items()}
        step_tags = []
        for call in steps:
            step_tags.append(self._adt.apply(models.setdefault(call.on, Model()), call))
        mode = self._mode + (wire.SCARCE if any(call.fail for call in steps) else "")
        encoded = encode_calls(steps)
        answer = self._replay.answer(f"{mode}\t{text.decode()}\t{encoded.decode()}")
        if answer.rpartition("\t")[2].startswith('{"!"'):
            raise GraderError(f"the reference failed on {[*set_up, *steps]}: {answer[-300:]}")
        return Case(text, encoded, answer.encode(), tags, " ".join(step_tags))
