"""The assignment's `call` expressions, in a student's spelling and as a class to compile."""

import re
from collections.abc import Mapping

from grader.contract.backend import Convention
from grader.contract.call_text import GRAPH, filled_in, names_in, split_last
from grader.contract.names import key, matches
from grader.languages.java.text import METHOD_HEAD, calls_in, code_of, header_of, type_variables

CLASS = "Calls$"
_SCALARS = {"weight": "int", "element": "int", "size": "int", "flag": "boolean"}


class Calls:
    """`files` has the student's texts, the modules first. `graph` is the class as they spell it."""

    def __init__(self, convention: Convention, files: Mapping[str, str]) -> None:
        self._convention = convention
        self._codes = [code_of(text) for text in files.values()]
        self._headers = [header_of(text) for text in files.values()]
        self._types = [name for header in self._headers for name in header.types]
        self.package = self._headers[0].package
        self.graph = self.spelt(convention.graph_class, self._types) or convention.graph_class
        self.texts = {
            op: self._respelt(op, " ".join(signature.call.splitlines()))
            for op, signature in convention.operations.items()
            if signature.call
        }
        self.imports = self._imports()
        # The first type parameter is for labels, and any others for weights and elements.
        variables = type_variables(";".join(self._codes), rf"\b(?:class|interface)\s+{self.graph}")
        label = "String" if convention.vertices == "text" else "Integer"
        arguments = ", ".join([label, *["Integer"] * (len(variables) - 1)])
        self.graph_type = f"{self.graph}<{arguments}>" if variables else self.graph

    def spelt(self, name: str, known: list[str]) -> str:
        """Return the one of these names that the student means by it, if any."""
        found = matches([name, *self._convention.aliases.get(name, ())], known)
        return name if name in found else next(iter(found), "")

    def source(self) -> str:
        """Return the class. Each operation has a line, and the first is on line 2."""
        package = f"package {self.package};" if self.package else ""
        lines = [f"{package} {self.imports} class {CLASS} {{"]
        for number, (op, signature) in enumerate(self._convention.operations.items()):
            most = len(signature.kinds) if op in self.texts else -1
            counts = range(max(most - signature.optional, 0), most + 1)
            lines.append(" ".join(self._method(number, op, count) for count in counts))
        return "\n".join([*lines, "}"])

    def _imports(self) -> str:
        """Return what lets code in the main file's package use every class by its simple name."""
        homes = {name: h.package for h in reversed(self._headers) for name in h.types}
        names = [f"{home}.{name}" for name, home in homes.items() if home not in ("", self.package)]
        # A call may also name a class of a given jar.
        foreign = {n for text in self.texts.values() for n in names_in(text) if n[0].isupper()}
        foreign -= homes.keys()
        names += [name for name in self._headers[0].imports if name.rpartition(".")[2] in foreign]
        everything = ["java.util.*", "java.util.stream.*", *sorted(set(names))]
        return " ".join(f"import {name};" for name in everything)

    def _method(self, number: int, op: str, count: int) -> str:
        types = [self._type(kind) for kind in self._convention.operations[op].kinds[:count]]
        parameters = [f"{self.graph_type} {GRAPH}"] if number else []
        parameters += [f"{kind} ${at}" for at, kind in enumerate(types, 1)]
        arguments = [
            f"graphgrader.Probe.cast(${at})" if kind == "Object" else f"${at}"
            for at, kind in enumerate(types, 1)
        ]
        before, last = split_last(filled_in(self.texts[op], arguments, {}))
        # If the expression turns out to have no value, the compiler's driver drops its `return`.
        body = f"{before} if (true) return {last}; return null;"
        return f"static Object call${number}({', '.join(parameters)}) throws Throwable {{ {body} }}"

    def _type(self, kind: str) -> str:
        kind, vertices = kind.removeprefix("any_").removeprefix("new_"), self._convention.vertices
        if vertices == "objects" or kind not in ("vertex", "vertices", "path", "pair"):
            return _SCALARS.get(kind, "Object")
        if kind == "vertex":
            return "String" if vertices == "text" else "int"
        return f"java.util.List<{'String' if vertices == 'text' else 'Integer'}>"

    def _respelt(self, op: str, text: str) -> str:
        """A method is respelt only if the course names it: a list's `size` stays."""
        methods = [head[1] for code in self._codes for head in METHOD_HEAD.finditer(code)]
        given = b" ".join(data for n, data in self._convention.given.items() if n.endswith(".java"))
        abstract = re.findall(r"\w[\w>\]] (\w+)\([\w ,<>]*\);", given.decode(errors="replace"))
        operations = set(map(key, [*self._convention.operations, *abstract]))
        names = {n: self.spelt(n, self._types) or n for n in names_in(text) if n[0].isupper()}
        for receiver, name, _ in calls_in(text):
            own = self.spelt(name, methods) or name
            if receiver == GRAPH or key(name) in operations or key(name) == key(op):
                names[f".{name}"] = f".{own}"
            static = rf"\bstatic\b[^;={{}}()]*\b{own}\s*\("
            for code, header in zip(self._codes, self._headers, strict=True):
                if not receiver and header.types and re.search(static, code):
                    names.setdefault(name, f"{header.types[0]}.{own}")
        return filled_in(text, [f"${n}" for n in range(1, 100)], names)
