"""Putting a stand-in in its place, for the tests and for the student's own callers."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from grader.contract.names import matches
from grader.languages.python.checkpoint import swap
from grader.languages.python.stand_ins.records import Records
from grader.languages.python.subject import PythonSubject
from grader.sandbox.wire import STAND_IN, STANDS_FOR

# By the file name of its frame, a watched call knows that a stand-in is running.
_MARKED = compile("lambda *args: call(*args)", STAND_IN, "eval")


class StandIn(Records):
    """Stands in for `op`, with the definitions of an excerpt of the `reference`.

    `original` is the student's version, if it can and may run. `depth` counts the calls of the
    stand-in that are under way.
    """

    perform: Callable[..., Any]  # A subclass's method for all operations but the constructor.
    create: Callable[..., Any]

    def __init__(self, subject: PythonSubject, op: str, reference: dict[str, Any]) -> None:
        super().__init__(subject)
        self.op, self.reference = op, reference
        self.signature = subject.settings["operations"][op]
        self.original = None if reference["ALONE"] else subject.calls.get(op)
        self.depth = 0

    def students(self, op: str) -> Callable[..., Any]:
        """Return another operation as the student wrote it. Raises if there is none to rely on."""
        call = self.subject.calls[op]
        if STANDS_FOR in getattr(call, "__globals__", ()):
            raise LookupError(op)
        return call

    def install(self) -> Callable[[], None]:
        """Return the undo."""
        calls, op, creates = self.subject.calls, self.op, self.signature["makes"] == "graph"
        own = calls.get(op)

        def call(*args: Any) -> Any:
            self.subject.beat()
            self.depth += 1
            try:
                return self.create(*args) if creates else self.perform(*args)
            finally:
                self.depth -= 1

        calls[op] = eval(_MARKED, {"call": call, STANDS_FOR: op})
        undo = swap([] if creates else self._for_callers(calls[op]))

        def uninstall() -> None:
            undo()
            del calls[op]
            if own:
                calls[op] = own

        return uninstall

    def _for_callers(self, call: Callable[..., Any]) -> list[tuple[Any, str, Any]]:
        """List the names to replace in modules and classes, each with its new value."""
        binding, modules = self.subject.binding, self.subject.modules
        bound, graph_class = binding.report[self.op], binding.graph_class
        bases = [base for base in self.classes if graph_class and issubclass(graph_class, base)]
        name = bound["name"].rpartition(".")[2]
        call = _as_expected(call, name, self.code)
        if bound["flaw"] == "absent":
            called = matches(binding.wanted(self.op), set(re.findall(r"(\w+) *\(", self.code)))
            return [(o, n, call) for o in (*modules, *bases) for n in called if not hasattr(o, n)]
        owners = modules if bound["style"] == "function" else bases
        return [(o, name, self._like(vars(o)[name], call)) for o in owners if name in vars(o)]

    def _like(self, member: Any, call: Callable[..., Any]) -> Any:
        """Declare it as `member` is, which keeps the calls that do not fit the contract."""
        if isinstance(member, property):
            return property(call)
        bound = self.subject.binding.report[self.op]
        count = len(self.signature["params"]) + 1
        original = getattr(member, "__func__", member)
        skipped = int(isinstance(member, classmethod))
        if original is not member and bound["style"] == "method":
            call, count = partial(call, None), count - 1
        names = bound["params"][skipped:]

        def stand_in(*args: Any, **named: Any) -> Any:
            given = list(args[skipped:])
            given += [named[name] for name in names[len(given) :] if name in named]
            if len(given) == count == len(args) - skipped + len(named):
                return call(*given)
            return original(*args, **named)

        return stand_in if original is member else type(member)(stand_in)


def _as_expected(call: Callable[..., Any], name: str, code: str) -> Callable[..., Any]:
    """A query may give any collection, and the student's callers know which theirs does."""
    if name not in re.findall(r"(?<!def )\b(\w+)\(", code):
        return call
    use = rf"\b{re.escape(name)}\([^()]*\)"
    convert: Any = None
    if re.search(rf"{use}( *[-|&^]|\.(union|difference|intersection))|[-|&^]=? *[\w.]*{use}", code):
        convert = set
    elif re.search(rf"\bnext\([\w.]*{use}", code):
        convert = iter

    def converted(*args: Any) -> Any:
        result = call(*args)
        return convert(result) if type(result) is list else result

    return converted if convert else call
