"""A course's own class as the subject of the replay. The solution is called in the same way."""

import io
import re
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import redirect_stdout
from copy import deepcopy
from functools import partial
from typing import Any

from grader.contract.names import Fields
from grader.contract.values import flags_in, is_built, is_packed, revive, unpack
from grader.kinds.declared.child.reader import GRAPH, DeclaredReader, Reading
from grader.languages.python.binding import Binding
from grader.languages.python.subject import PythonSubject
from grader.sandbox.child.subject import Subject
from grader.sandbox.child.values import members
from grader.sandbox.wire import Settings

MAX_PRINTED_SHOWN = 2000  # Characters.


class Declared(Subject):
    """It stands before a language's subject among the bases, and uses what that has loaded."""

    reader: DeclaredReader
    settings: Settings
    binding: Any
    fields: Fields

    def make_reader(self) -> DeclaredReader:
        self._reading: Reading = self.settings["extra"]
        self.calls = {op: self._adapted(op, call) for op, call in self.binding.calls.items()}
        return DeclaredReader(self._reading, self.fields, self.binding.graph_class, self.calls)

    def begin(self, mode: str) -> None:
        super().begin(mode)  # type: ignore[safe-super]
        self.reader.undirected.clear()

    def revived(self, arguments: tuple[Any, ...]) -> list[Any]:
        made = self.reader.held.__getitem__
        return [revive(unpack(x), made) if is_packed(x) else x for x in arguments]

    def _adapted(self, op: str, function: Callable[..., Any]) -> Callable[..., Any]:
        if self.settings["operations"][op]["role"] == "create":
            return partial(self._create, function)
        if self._reading["graph_form"]:
            function = partial(self._on_a_copy, op, function)
        if op in self._reading["words"]:
            return partial(self._printed, op, function)
        return partial(self._call, function)

    def _call(self, function: Callable[..., Any], graph: Any, *arguments: Any) -> Any:
        """A generator does its work, and raises, only when it is read."""
        value = function(graph, *self.revived(arguments))
        return (
            members(value) if hasattr(value, "__next__") and isinstance(value, Iterator) else value
        )

    def _on_a_copy(self, op: str, function: Callable[..., Any], graph: Any, *arguments: Any) -> Any:
        return function(deepcopy(graph) if op in self._reading["copies"] else graph, *arguments)

    def _printed(self, op: str, function: Callable[..., Any], *arguments: Any) -> list[str]:
        with redirect_stdout(io.StringIO()) as printed:
            self._call(function, *arguments)
        self.reader.notes["printed"] = printed.getvalue()[:MAX_PRINTED_SHOWN]
        return re.findall(self._reading["words"][op], printed.getvalue())

    def _create(self, constructor: Callable[..., Any], *arguments: Any) -> Any:
        built = is_built(arguments)
        graph = constructor(*self.revived(arguments[:-1] if built else arguments))
        if self._reading["always_undirected"] or flags_in(arguments) in self._reading["undirected"]:
            self.reader.undirected.add(id(graph))
        if built:
            self._write(graph, unpack(arguments[-1])["fields"])
        return graph

    def _write(self, graph: Any, fields: dict[str, Any]) -> None:
        """In place where that can be done: the student's container may be a defaultdict."""
        for name, old in self.reader.stored(graph).items():
            new = revive(fields[name], self.reader.held.__getitem__)
            if isinstance(old, (dict, set)):
                old.clear()
                old.update(new)
            elif isinstance(old, (list, deque)):
                old.clear()
                old.extend(new)
            else:
                setattr(graph, self.fields.spelling[f"{GRAPH}.{name}"], new)


class DeclaredSubject(Declared, PythonSubject):
    reader: DeclaredReader
    binding: Binding
