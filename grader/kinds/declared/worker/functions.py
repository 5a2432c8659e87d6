"""The instructor's own preconditions, checks and strategies, which go by `FILE:NAME`."""

import json
import re
import sys
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any

from grader.contract.calls import Call
from grader.contract.values import revive, unpack
from grader.kinds.declared.child_settings import Start
from grader.kinds.declared.code import needed_part
from grader.kinds.declared.faults import Fault
from grader.kinds.declared.worker.guard import Guard
from grader.languages.python.loading import error_text

NOT_PASSED = "it does not pass the course's check"
_RETURNS = re.compile(r"\breturn\b *[^\s#]|\blambda\b")

# A fresh graph for a check, and what gives the object that a label stands for.
Scene = tuple[Any, Callable[[Any], Any]]


class Functions:
    """`solution` has the solution's loaded modules by file, so that a check may import them."""

    def __init__(self, start: Start, guard: Guard, solution: dict[str, ModuleType]) -> None:
        self._operations, self._own = start.declaration.operations, start.code.own
        self._guard, self._modules = guard, dict(solution)
        for file, module in solution.items():
            sys.modules.setdefault(Path(file.removesuffix("/__init__.py")).stem, module)
        for file, text in self._own.items():
            Path(Path(file).name).write_text(text, encoding="utf-8")
        sys.path.append(str(Path.cwd()))

    def load(self, reference: str) -> Any:
        file, _, name = reference.rpartition(":")
        module = self._modules.get(file) or self._modules.get(reference)
        if module is None:
            module = self._modules[reference] = ModuleType(f"_own_{len(self._modules)}")
            sys.modules[module.__name__] = module
            with self._guard.returning([], reference, "Mend the file, which does not load."):
                text = needed_part(self._own[file], {name})
                exec(compile(text, file, "exec", dont_inherit=True), vars(module))
        return getattr(module, name, None)

    def allows(self, when: str, graph: Any, arguments: list[Any], calls: list[Call]) -> bool:
        function = self.load(when)
        fix = "It gets the graph and the last call's arguments, and must return True or False."
        with self._guard.returning(calls, when, fix):
            return bool(function(graph, *arguments))

    def objection(self, calls: list[Call], scene: Callable[[], Scene], *answers: bytes) -> str:
        """Return what the last call's check has against the first of two answers, which are JSON.

        If it returns None for that, and something true for the second, the solution's, it fails.
        """
        answer, model = answers
        verdict = self._verdict(calls, scene(), answer)
        if verdict is None and answer != model and any(map(_RETURNS.search, self._own.values())):
            return NOT_PASSED if self._verdict(calls, scene(), model) == "" else ""
        return verdict or ""

    def _verdict(self, calls: list[Call], scene: Scene, answer: bytes) -> str | None:
        """Return the check's objection, "" if it gave a true value, or None if it gave that."""
        check, (graph, made) = self._operations[calls[-1].op].check, scene
        if not callable(function := self.load(check)):
            raise Fault(f"{check} is not a function. Name one.", check)
        arguments = tuple(revive(unpack(argument), made) for argument in calls[-1].args)
        try:
            with self._guard.running(calls, check):
                passed = function(graph, arguments, revive(json.loads(answer), made))
                return None if passed is None else "" if passed else NOT_PASSED
        except AssertionError as error:
            lines = [self._own[file].split("\n")[n - 1] for file, n in self._guard.own_lines(error)]
            return str(error)[:400] or f"it fails `{(lines or ['an assertion'])[-1].strip()}`"
        except (Exception, SystemExit) as error:
            return f"checking it raised {error_text(error)}"
