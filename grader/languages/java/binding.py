"""Finding each operation among the compiled methods."""

import re
from collections.abc import Iterator

import msgspec

from grader.contract.backend import Convention
from grader.contract.call_text import GRAPH
from grader.contract.names import key
from grader.contract.outline import Bound
from grader.languages.java.calls import CLASS, Calls
from grader.languages.java.compiled import LINES, Compiled, Method, Type
from grader.languages.java.text import calls_in


class Target(msgspec.Struct):
    """The child calls `member` of the class `owner`, or without one of the graph.

    `methods` hold the operation's own code. With an `error`, the number of one, they do not
    compile. `text` is the `call` in the student's spelling, and `problem` explains a flaw.
    """

    bound: Bound
    member: str = ""
    owner: str = ""
    methods: list[Method] = []
    error: int | None = None
    text: str = ""
    problem: str = ""


class Binder:
    """`paths` has each file by its number. The class of the calls comes after the last."""

    def __init__(
        self,
        convention: Convention,
        calls: Calls,
        compiled: Compiled,
        paths: list[str],
        given: frozenset[str],
    ) -> None:
        self._convention, self._calls, self._compiled = convention, calls, compiled
        self._paths, self._given = paths, given
        self.graph = compiled.named(calls.graph)

    def targets(self) -> dict[str, Target]:
        targets = {
            op: self._of_call(op, number) if op in self._calls.texts else self._of_method(op)
            for number, op in enumerate(self._convention.operations)
        }
        # A method that several calls go through belongs to the operation that is named after it.
        taken: list[Method] = []
        names: set[str] = set()
        for op in sorted(targets, key=lambda op: key(op) != key(targets[op].bound.name)):
            targets[op].methods = [method for method in targets[op].methods if method not in taken]
            taken += targets[op].methods
            bound = targets[op].bound
            if bound.name in names and not bound.flaw:  # It is an overload, or shared.
                bound.name = op
            names.add(bound.name)
        return targets

    def _of_method(self, op: str) -> Target:
        signature, creates = self._convention.operations[op], op == self._convention.graph_class
        if not self.graph:
            return Target(Bound(op, "absent"), problem=f"no class {self._calls.graph}")
        lineage = self._compiled.lineage(self.graph)
        usable = [m for kind in lineage for m in kind.methods if _is_usable(m) and m.returns]
        name = self._calls.spelt(op, [method.name for method in usable])
        found = [method for method in usable if method.name == name]
        if creates:
            name, found = self.graph.name, [m for m in self.graph.methods if not m.returns]
        target = Target(Bound(name or op, "", "method"), "new" if creates else name or op)
        target.owner = self.graph.binary_name if creates else ""
        counts = range(len(signature.kinds) - signature.optional, len(signature.kinds) + 1)
        if not found:
            is_inherited = any(k.base and not self._compiled.named(k.base) for k in lineage)
            if not (list(counts) == [0] if creates else is_inherited):
                target.bound.flaw = "signature" if creates else "absent"
                target.problem = (
                    f"no such {'constructor' if creates else 'method'} in {self.graph.name}"
                )
            return target
        fitting = [m for m in found if len(m.parameters) in counts and _is_usable(m)]
        self._place(target, fitting or found[:1])
        if lacking := set(counts) - {len(method.parameters) for method in fitting}:
            target.bound.flaw = "signature"
            target.problem = f"no {name} whose number of parameters is {min(lacking)}"
        return target

    def _of_call(self, op: str, number: int) -> Target:
        text = self._calls.texts[op]
        owner = f"{self._calls.package}.{CLASS}".lstrip(".")
        target = Target(Bound(op, "", "call"), f"call${number}", owner, text=text)
        if used := list(self._used(op, text)):
            self._place(target, [max(reversed(used), key=lambda use: use[0])[1]])
        for place, message in self._compiled.errors:
            if place == len(self._paths) * LINES + number + 2:
                absent = re.search(r"symbol: +\w+ (\w+)", message)
                target.bound.flaw, target.problem = (
                    "absent" if absent else "signature",
                    f"nothing to fit this call: {message}",
                )
                target.bound.name = absent[1] if absent else target.bound.name
        return target

    def _used(self, op: str, text: str) -> Iterator[tuple[tuple[bool, ...], Method]]:
        """Yield the methods that a call may run, each with signs that it is chiefly about that."""
        lineage = self._compiled.lineage(self.graph) if self.graph else []
        others = {key(name) for name in self._convention.operations}
        wanted = {key(name) for name in (op, *self._convention.aliases.get(op, ()))}
        for receiver, name, count in calls_in(text):
            for kind, method in reversed(list(self._compiled.methods())):
                fits = method.name == name and len(method.parameters) == count
                if fits and _is_usable(method) and (receiver != GRAPH or kind in lineage):
                    is_own = self._paths[method.place // LINES] not in self._given
                    is_outer, is_method = "." not in kind.path, bool(method.returns)
                    is_named = key(name) in wanted
                    yield (is_own, is_named, is_outer, is_method, key(name) not in others), method

    def _place(self, target: Target, methods: list[Method]) -> None:
        chief, bound = max(methods, key=lambda method: len(method.parameters)), target.bound
        target.methods = methods
        bound.name, bound.params = chief.name, [parameter.name for parameter in chief.parameters]
        bound.file, bound.line = self._paths[chief.place // LINES], chief.place % LINES
        if chief.body == "stub":
            bound.flaw, target.problem = "stub", f"no body for {chief.name}"
        for number, (place, _) in enumerate(self._compiled.errors):
            if target.error is None and len(methods) == 1 and chief.first <= place <= chief.last:
                target.error = number


def _is_usable(method: Method) -> bool:
    return method.body != "none" and "private" not in method.modifiers


def members_of(compiled: Compiled, graph: Type | None) -> list[str]:
    """List the names of the graph's methods, to suggest a near one from."""
    lineage = compiled.lineage(graph) if graph else []
    return [m.name for kind in lineage for m in kind.methods if m.returns and _is_usable(m)]
