"""Counting the work of calls, on a second copy of the submission that is rewritten for it.

A request holds the steps to make, and its answer the work of those that were to be measured.
"""

import ast
import gc
import json
import os
import sys
from collections.abc import Iterator, MutableSequence
from contextlib import contextmanager
from functools import partial
from typing import Any

import grader
from grader.languages.python.loading import Loader
from grader.languages.python.meter.counter import TooMuchWork, WorkCounter
from grader.languages.python.meter.rewrite import rewrite
from grader.languages.python.subject import PythonSubject
from grader.sandbox import wire
from grader.sandbox.child.errors import raise_if_ours
from grader.sandbox.child.unchanged import PACKAGE
from grader.sandbox.child.values import dumps

_GRADER = os.path.dirname(grader.__file__)


class _RewritingLoader(Loader):
    def __init__(self, counter: WorkCounter, lean: bool, *args: Any) -> None:
        super().__init__(*args)
        self._left_out = (ast.Expr, ast.For, ast.While) if lean else ()
        self._numbered: dict[int, tuple[int, object]] = {}
        self.builtins.update(counter.hooks, id=self._id)

    def compile(self, tree: ast.Module, path: str, flags: int) -> Any:
        tree.body = [s for s in tree.body if not isinstance(s, self._left_out)]
        return super().compile(rewrite(tree), path, flags)

    def _id(self, thing: object) -> int:
        """Number objects: a set of addresses has another order, and search time, in each run."""
        return self._numbered.setdefault(id(thing), (len(self._numbered) + 1, thing))[0]


class Meter:
    def __init__(
        self, kind: type[PythonSubject], settings: wire.Settings, progress: MutableSequence[int]
    ) -> None:
        self._kind, self._settings, self._progress = kind, settings, progress
        self._remedies: dict[str, Any] = {}
        self._counter = WorkCounter(settings["files"], _GRADER, self._beat)
        self._subject: PythonSubject | None = None
        self._modules: dict[str, Any] = {}
        self._finders: list[Any] = []

    def answer(self, request: str, remedies: dict[str, Any]) -> str:
        order = json.loads(request)
        try:
            with self._own_imports():
                subject = self._subject = self._subject or self._load(order["lean"])
                if remedies != self._remedies:
                    subject.remedy(**remedies)
                    self._remedies = remedies
                subject.begin(wire.RESTORE)
                works = list(self._run(subject, order["steps"], order["explain"]))
        except MemoryError:
            raise
        except TooMuchWork:
            return dumps({"accident": {"kind": "laborious"}})
        except BaseException as error:
            raise_if_ours(error)
            accident = self._subject.accident(error) if self._subject else {"kind": "garbled"}
            return dumps({"accident": accident})
        return dumps({"works": works})

    def _beat(self) -> None:
        self._progress[wire.BEAT] += 1

    def _load(self, lean: bool) -> PythonSubject:
        loader: Any = partial(_RewritingLoader, self._counter, lean)
        gc.freeze()  # The search for the student's classes then skips all older objects.
        try:
            subject = self._kind(self._settings, self._progress, loader=loader)
        finally:
            gc.unfreeze()
        self._progress[wire.LINE] = 0
        self._counter.operations = subject.binding.codes
        return subject

    @contextmanager
    def _own_imports(self) -> Iterator[None]:
        """Put this copy's modules in place. Both have the same names, and may import any time."""
        finders, modules = sys.meta_path[:], _exchange(self._modules)
        sys.meta_path[:] = self._finders or finders
        try:
            yield
        finally:
            self._finders, self._modules = sys.meta_path[:], _exchange(modules)
            sys.meta_path[:] = finders

    def _run(
        self, subject: PythonSubject, steps: list[Any], explain: bool
    ) -> Iterator[dict[str, Any]]:
        reader, operations = subject.reader, self._settings["operations"]
        reader.forget()
        graph = subject.calls[steps[0][0]]()
        for name, args, out, measured, weighed in steps[1:]:
            self._beat()
            op = operations[name]
            args[: op["handles"]] = [reader.held[label] for label in args[: op["handles"]]]
            if measured:
                call = partial(subject.calls[name], graph, *args)
                yield self._counter.measure(call, op["returns"] == "positions", weighed, explain)
            else:
                reader.adopt(graph, subject.calls[name](graph, *args), out, op["makes"])


def _exchange(modules: dict[str, Any]) -> dict[str, Any]:
    """Put these in place of the submission's modules, and return those."""
    names = [name for name in sys.modules if name.partition(".")[0] == PACKAGE]
    replaced = {name: sys.modules.pop(name) for name in names}
    sys.modules.update(modules)
    return replaced
