"""The instructor's solution, loaded and called just as a student's code is."""

import random
import sys
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import Any

from grader.contract.calls import Call
from grader.contract.case import Case, Mode
from grader.contract.source import Source
from grader.kinds.declared.child.subject import DeclaredSubject
from grader.kinds.declared.child_settings import (
    Start,
    backend_of,
    reading_of,
    records_of,
    subject_of,
)
from grader.kinds.declared.faults import Fault, varies
from grader.kinds.declared.worker.functions import Functions
from grader.kinds.declared.worker.guard import Guard
from grader.languages.registry import LANGUAGES
from grader.sandbox import wire
from grader.sandbox.child.replay import Replay
from grader.sandbox.child.subject import NotLoaded, subject_class
from grader.sandbox.child.unchanged import PACKAGE
from grader.sandbox.messages import read_answer, recorded, signature


class Solution:
    def __init__(self, start: Start, guard: Guard) -> None:
        self.declaration, self.guard, self.build = start.declaration, guard, start.build
        self.source = start.code.source(self.declaration.other_modules)
        self._settings = _settings(start, self.source)
        self.subject = self._load(start.varied)
        self.reader, self.listing = self.subject.reader, cache(self._listing)
        modules = [] if self.build else self.subject.modules
        self.functions = Functions(start, guard, {str(m.__file__): m for m in modules})
        self._replay = Replay(self.subject, self._settings["operations"], guard.progress)

    def read_as_surveyed(self) -> None:
        self._settings["extra"].update(reading_of(self.declaration))

    def case(self, set_up: Sequence[Call], steps: Sequence[Call], blind: bool) -> Case:
        """Record the answers to calls that were legal before."""
        mode = Mode.BLIND if blind else Mode.PLAIN
        with self.guard.running([*set_up, *steps]):
            case, accident = recorded(set_up, steps, mode, self._replay.answer)
        if accident:
            calls = [*set_up, *steps[: len(read_answer(case.answer).results) + 1]]
            raise varies(f"{accident.text} came once, and once not", calls)
        return case

    def _load(self, varied: bool) -> DeclaredSubject:
        kind: type[DeclaredSubject] = subject_class(self._settings["subject"])
        kind = kind if self.build else _VariedSubject if varied else _SolutionSubject
        try:
            with self.guard.running([], "key solution"):
                return kind(self._settings, self.guard.progress)
        except NotLoaded as reason:
            message, file, line, _ = reason.args
            problem = f"Loading the solution fails: {message}. Mend it."
            raise Fault(problem, file or self.source.main, (), line or 1) from None
        except SyntaxError as error:  # It has the operation's name in place of a file's.
            raise Fault(
                f"Python cannot read this call: {error.msg}. Write an expression such as "
                '"search(g, $1)", perhaps after statements that each end in a semicolon.',
                f"{error.filename}.call",
            ) from None

    def _listing(self, text: str, place: str) -> Callable[[Any], Any]:
        """Return the function of the graph that an expression under `listed_by` is."""
        binding: Any = self.subject.binding
        if self.build and (problem := self.build["problems"][text]):
            raise Fault(f"The solution has {problem}. Mend the expression.", place)
        try:
            function: Callable[[Any], Any] = (
                binding.listings[text]
                if self.build
                else binding.expression(place, text).function(True)
            )
        except SyntaxError as error:
            raise Fault(f"Python cannot read this: {error.msg}. Mend it.", place) from None
        return function


def load(start: Start) -> Solution | Functions:
    guard = Guard(start)
    return Solution(start, guard) if start.code.solution else Functions(start, guard, {})


def is_own(value: Any) -> bool:
    """Say whether its class is one of the solution's."""
    return str(type(value).__module__).startswith(PACKAGE)


@lru_cache(maxsize=None, typed=True)
def _interned(argument: Any) -> Any:
    return argument


class _SolutionSubject(DeclaredSubject):
    """Gets equal labels as one object, so that an `is` in it makes no wrong answer a right one."""

    def revived(self, arguments: tuple[Any, ...]) -> list[Any]:
        return super().revived(tuple(map(_interned, arguments)))


class _VariedSubject(_SolutionSubject):
    """Sets of its objects come in another order, and `random` gives other numbers."""

    def __init__(self, settings: wire.Settings, progress: list[int]) -> None:
        super().__init__(settings, progress)
        for kind in self.classes:
            numbered: Any = vars(kind).get("__hash__")
            if getattr(numbered, "__name__", "") == "numbered":
                kind.__hash__ = lambda record, number=numbered: -7 * number(record) - 3  # type: ignore[method-assign, assignment, misc]

    def begin(self, mode: str) -> None:
        super().begin(mode)
        random.seed(1)


def _settings(start: Start, source: Source) -> wire.Settings:
    declaration, files = start.declaration, source.files
    operations = {op: signature(declaration.operation(op), True) for op in declaration.operations}
    # A solution may use packages that students may not.
    imported = {
        name for text in files.values() for name in LANGUAGES[source.language].imports(text)
    }
    own = {part.removesuffix(".py") for path in files for part in path.split("/")}
    return wire.Settings(
        subject=subject_of(backend_of(declaration)),
        operations=operations,
        graph_class=declaration.class_name,
        records=records_of(declaration),
        allocators=(),
        aliases={},
        imports=sorted(imported - sys.stdlib_module_names - own),
        memory_mb=start.limits.memory_mb,
        main=source.main,
        others=source.others,
        given=sorted(source.given),
        files=files,
        site=(),
        skip=[],
        metered=False,
        extra={**reading_of(declaration), "build": start.build},
    )
