"""A compiled submission or solution, with each operation found among its methods."""

import base64
import re
from collections.abc import Iterable
from pathlib import Path

import msgspec

from grader.contract.backend import Convention
from grader.contract.call_text import GRAPH
from grader.contract.names import key
from grader.contract.outline import Bound
from grader.contract.source import Source
from grader.errors import Unloadable
from grader.languages.java.calls import CLASS, Calls
from grader.languages.java.compiler import CONSTRUCTOR, Compiled, Error, Member, compile_texts
from grader.languages.java.sources import needed_files
from grader.languages.java.text import LINES, calls_in, located


class Target(msgspec.Struct):
    """The child calls `member` of the class `owner`, or without one of the graph.

    `methods` hold the operation's own code. With an `error`, the number of one, they do not
    compile. `text` is the `call` in the student's spelling, and `problem` explains a flaw.
    """

    bound: Bound
    member: str = ""
    owner: str = ""
    methods: list[Member] = []
    error: int | None = None
    text: str = ""
    problem: str = ""


class Program(msgspec.Struct):
    """`files` are those that were compiled, by their numbers. `jars` are in Base64.

    `graph` is the class's binary name, and `graph_type` its name in code, with type arguments.
    `package` and `imports` open a file that uses the program. `names` are the graph's methods.
    """

    convention: Convention
    compiled: Compiled
    files: dict[str, str]
    jars: dict[str, str]
    graph_type: str
    package: str
    imports: str
    graph: str = ""
    names: list[str] = []
    targets: dict[str, Target] = {}

    def unloadable(self, error: Error) -> Unloadable:
        hint = "Compile the file yourself, and mend the first error first."
        file, line = located(self.files, error.place)
        return Unloadable(f"it does not compile: {error.message}", file, line, hint)


def compile_program(
    source: Source, convention: Convention, secret: Iterable[Path] = (), require: Iterable[str] = ()
) -> Program:
    """Raises Unloadable for an error that leaving out code does not get past."""
    files, given = needed_files(source), convention.given.items()
    calls = Calls(convention, files)
    jars = {name: base64.b64encode(data).decode() for name, data in given if name.endswith(".jar")}
    compiled = compile_texts([*files.values(), calls.source()], [*jars.values()], secret, require)
    plain = msgspec.structs.replace(convention, given={n: x for n, x in given if n not in jars})
    program = Program(plain, compiled, files, jars, calls.graph_type, calls.package, calls.imports)
    graphs = [name for name in compiled.classes if re.split(r"[.$]", name)[-1] == calls.graph]
    if not compiled.classes:
        raise program.unloadable(compiled.errors[-1])
    if compiled.named(calls.graph) and not graphs:
        raise program.unloadable(next(e for e in compiled.errors if not e.is_harmless))
    program.graph = min(graphs, key=lambda name: (calls.package not in name, len(name)), default="")
    _Binder(program, calls, source.given).bind()
    return program


class _Binder:
    def __init__(self, program: Program, calls: Calls, given: frozenset[str]) -> None:
        self._program, self._calls, self._given = program, calls, given
        self._convention, compiled = program.convention, program.compiled
        self._graph = graph = compiled.named(calls.graph)
        self._is_abstract = graph and (graph.kind == "INTERFACE" or "abstract" in graph.modifiers)
        # What a factory makes for an interface is one of the classes that implement it.
        heirs = compiled.types if self._is_abstract else [graph]
        lines = [line for line in map(compiled.lineage, heirs) if graph in line]
        self._lineage = list(dict.fromkeys(kind for line in lines for kind in line))
        self._methods = [method for kind in self._lineage for method in _usable(kind)]

    def bind(self) -> None:
        self._program.names = [m.name for m in self._methods if m.name != CONSTRUCTOR]
        self._program.targets = targets = {
            op: self._of_call(op, number) if op in self._calls.texts else self._of_method(op)
            for number, op in enumerate(self._convention.operations)
        }
        # A method that several calls go through belongs to the operation that is named after it.
        taken: list[Member] = []
        names: set[str] = set()
        for op in sorted(targets, key=lambda op: key(op) != key(targets[op].bound.name)):
            targets[op].methods = [method for method in targets[op].methods if method not in taken]
            taken += targets[op].methods
            bound = targets[op].bound
            if bound.name in names and not bound.flaw:  # It is an overload, or shared.
                bound.name = op
            names.add(bound.name)

    def _of_method(self, op: str) -> Target:
        graph, signature = self._graph, self._convention.operations[op]
        counts = range(len(signature.kinds) - signature.optional, len(signature.kinds) + 1)
        if not graph or (self._is_abstract and op == self._convention.graph_class):
            return Target(Bound(op, "absent"), problem=f"no class {self._calls.graph} to make")
        if op == self._convention.graph_class:
            target = Target(Bound(graph.name, "", "method"), CONSTRUCTOR, self._program.graph)
            found = [method for method in graph.members if method.name == CONSTRUCTOR]
            is_implicit = list(counts) == [0]
        else:
            name = self._calls.spelt(op, self._program.names) or op
            target = Target(Bound(name, "", "method"), name)
            found = [method for method in self._methods if method.name == name]
            bases = re.findall(r"\sextends\s+([\w.]+)[^>]*$", self._lineage[-1].head)
            is_implicit = not all(map(self._program.compiled.named, bases))  # It may be inherited.
        fitting = [m for m in found if len(m.members) in counts and "private" not in m.modifiers]
        if found:
            self._place(target, fitting or found[:1])
        elif is_implicit:
            return target
        if not found and not target.owner:
            target.bound.flaw, target.problem = "absent", f"no such method in {graph.name}"
        elif lacking := set(counts) - {len(method.members) for method in fitting}:
            target.bound.flaw = "signature"
            target.problem = f"no {target.bound.name} whose number of parameters is {min(lacking)}"
        return target

    def _of_call(self, op: str, number: int) -> Target:
        text, owner = self._calls.texts[op], f"{self._calls.package}.{CLASS}".lstrip(".")
        target = Target(Bound(op, "", "call"), f"call${number}", owner, text=text)
        if chief := self._chief_method(op, text):
            self._place(target, [chief])
        for place, message, _ in self._program.compiled.errors:
            if place == len(self._program.files) * LINES + number + 2:
                absent = re.search(r"symbol: +\w+ (\w+)", message)
                target.bound.flaw = "absent" if absent else "signature"
                target.bound.name = absent[1] if absent else target.bound.name
                target.bound.misfit = "" if absent else message
                target.problem = f"nothing to fit this call: {message}"
        return target

    def _chief_method(self, op: str, text: str) -> Member | None:
        """Return the method that a call is chiefly about. Of equally likely ones it is the last."""
        others = set(map(key, self._convention.operations))
        overloaded = op.rpartition("_")[0]  # A draft calls the overloads `nodes` and `nodes_int`.
        wanted = set(map(key, [op, overloaded, *self._convention.aliases.get(op, ())]))
        compiled, signs = self._program.compiled, {}
        for receiver, name, count in reversed(calls_in(text)):
            for kind in self._lineage if receiver == GRAPH else compiled.types:
                is_own = located(self._program.files, kind.place)[0] not in self._given
                spelt = CONSTRUCTOR if name == kind.name else name
                for method in _usable(kind):
                    if method.name == spelt and len(method.members) == count:
                        likely = (key(name) in wanted, kind in compiled.declared, spelt == name)
                        signs[method] = (is_own, *likely, key(name) not in others)
        return max(signs, key=signs.__getitem__, default=None)

    def _place(self, target: Target, methods: list[Member]) -> None:
        chief, bound = max(methods, key=lambda method: len(method.members)), target.bound
        owner = next(kind for kind in self._program.compiled.types if chief in kind.members)
        target.methods, bound.params = methods, [parameter.name for parameter in chief.members]
        bound.name = owner.name if chief.name == CONSTRUCTOR else chief.name
        bound.file, bound.line = located(self._program.files, chief.place)
        if chief.is_stub:
            bound.flaw, target.problem = "stub", f"no body for {bound.name}"
        for number, (place, _, is_harmless) in enumerate(self._program.compiled.errors):
            is_inside = all(method.first <= place <= method.last for method in methods)
            if is_inside and not is_harmless and target.error is None:
                target.error = number


def _usable(kind: Member) -> list[Member]:
    return [m for m in kind.having("METHOD") if m.body and "private" not in m.modifiers]
