"""The assignment's `call` expressions, in a student's spelling and as a class to compile."""

import re
from collections.abc import Mapping

from grader.contract.backend import Convention
from grader.contract.call_text import GRAPH, filled_in, names_in, split_last
from grader.contract.names import key, matches
from grader.languages.java.text import METHOD_HEAD, calls_in, code_of, header_of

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

    def spelt(self, name: str, known: list[str]) -> str:
        """Return the one of these names that the student means by it, if any."""
        found = matches([name, *self._convention.aliases.get(name, ())], known)
        return name if name in found else next(iter(found), "")

    def graph_type(self) -> str:
        """Return the class with its type arguments: labels first, then weights and elements."""
        pattern = rf"\b(?:class|interface)\s+{re.escape(self.graph)}\s*<([^{{]*)"
        head = next(filter(None, (re.search(pattern, code) for code in self._codes)), None)
        if not head:
            return self.graph
        depth, count = 0, 1
        for char in head[1]:
            depth += (char == "<") - (char == ">")
            count += char == "," and depth == 0
            if depth < 0:
                break
        first = "String" if self._convention.vertices == "text" else "Integer"
        return f"{self.graph}<{', '.join([first, *['Integer'] * (count - 1)])}>"

    def imports(self) -> str:
        """Return what lets code in the main file's package use every class by its simple name."""
        homes = {name: h.package for h in reversed(self._headers) for name in h.types}
        names = [f"{home}.{name}" for name, home in homes.items() if home not in ("", self.package)]
        libraries = [name for name in self._headers[0].imports if self._is_library(name)]
        everything = ["java.util.*", "java.util.stream.*", *sorted(names), *libraries]
        return " ".join(f"import {name};" for name in dict.fromkeys(everything))

    def source(self) -> str:
        """Return the class. Each operation has a line, and the first is on line 2."""
        package = f"package {self.package};" if self.package else ""
        lines = [f"{package} {self.imports()} class {CLASS} {{"]
        for number, (op, signature) in enumerate(self._convention.operations.items()):
            most = len(signature.kinds) if op in self.texts else -1
            counts = range(max(most - signature.optional, 0), most + 1)
            lines.append(" ".join(self._method(number, op, count) for count in counts))
        return "\n".join([*lines, "}"])

    def _is_library(self, imported: str) -> bool:
        """Say whether it brings in a class of a given jar that a call names."""
        name = imported.rpartition(".")[2]
        is_named = any(name in names_in(text) for text in self.texts.values())
        return is_named and name not in self._types and name[0].isupper()

    def _method(self, number: int, op: str, count: int) -> str:
        types = [self._type(kind) for kind in self._convention.operations[op].kinds[:count]]
        parameters = [f"{self.graph_type()} {GRAPH}"] if number else []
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
        """A method is respelt only if it must be the student's: a list's `size` stays."""
        methods = [head[1] for code in self._codes for head in METHOD_HEAD.finditer(code)]
        operations = set(map(key, self._convention.operations))
        names = {
            name: self.spelt(name, self._types) for name in names_in(text) if name[0].isupper()
        }
        for receiver, name, _ in calls_in(text):
            own = self.spelt(name, methods) or name
            if receiver == GRAPH or key(name) in operations or key(name) == key(op):
                names[f".{name}"] = f".{own}"
            for code, header in (
                zip(self._codes, self._headers, strict=True) if not receiver else ()
            ):
                if re.search(rf"\bstatic\b[^;={{}}()]*\b{own}\s*\(", code) and header.types:
                    names.setdefault(name, f"{header.types[0]}.{own}")
        return filled_in(
            text, [f"${n}" for n in range(1, 100)], {n: s for n, s in names.items() if s}
        )
