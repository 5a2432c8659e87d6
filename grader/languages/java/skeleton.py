"""A starter's classes: the solution's declarations that the tests need, and none of its code."""

import posixpath
import re

from grader.contract.names import key
from grader.contract.source import Source
from grader.languages.java.compiled import LINES, Method, Type, Variable
from grader.languages.java.compiling import Program
from grader.languages.java.text import calls_in, header_of

_INDENT = "    "
_UNWRITTEN = 'throw new UnsupportedOperationException("not written yet");'


def skeletons(program: Program, source: Source) -> dict[str, str]:
    """Return the text of each file by its name: the modules, and other files that they mention."""
    skeleton, texts = _Skeleton(program, source), {}
    for number, (path, text) in enumerate(program.files.items()):
        outer = [k for k in skeleton.types if k.place // LINES == number and "." not in k.path]
        if path in source.modules or (outer and path not in source.given):
            code = "\n\n".join("\n".join(skeleton.lines(kind)) for kind in outer)
            header, words = header_of(text), set(re.findall(r"\w+", code))
            used = [name for name in header.imports if name.rpartition(".")[2] in {*words, "*"}]
            statics = re.findall(r"import\s+static\s+([\w.*]+)", text)
            imports = "\n".join(f"import {name};" for name in used if name not in statics)
            parts = [header.package and f"package {header.package};", imports, code]
            texts[posixpath.basename(path)] = "\n\n".join(filter(None, parts)) + "\n"
    return texts


class _Skeleton:
    """`types` are the modules' classes, the exceptions, and whatever their declarations name."""

    def __init__(self, program: Program, source: Source) -> None:
        self._program, compiled = program, program.compiled
        targets = program.targets.values()
        texts = " ".join(target.text for target in targets)
        self._called = {name for _, name, _ in calls_in(texts)} | {t.member for t in targets}
        self._words = set(re.findall(r"\w+", texts))
        self._modules = {posixpath.basename(path).removesuffix(".java") for path in source.modules}
        self._modules.add(program.graph_type.partition("<")[0])
        names = self._modules | self._words
        self.types: list[Type] = []
        while new := [
            kind
            for kind in compiled.types
            if kind not in self.types
            and (kind.name in names or (_is_exception(kind) and "private" not in kind.modifiers))
        ]:
            self.types += new
            for kind in new:
                names.update(re.findall(r"\w+", " ".join([kind.path, *self._own_lines(kind)])))

    def lines(self, kind: Type) -> list[str]:
        head, *members = self._own_lines(kind)
        for inner in self.types:
            if inner.path.rpartition(".")[0] == kind.path:
                members += ["", *self.lines(inner)]
        members = members[1:] if members[:1] == [""] else members
        return [head, *(line and _INDENT + line for line in members), "}"]

    def _own_lines(self, kind: Type) -> list[str]:
        name = kind.name + _bracketed(kind.variables)
        if kind.kind == "record":
            parts = [field for field in kind.fields if "static" not in field.modifiers]
            name += f"({', '.join(f'{part.type} {part.name}' for part in parts)})"
        joining = "extends" if kind.kind == "interface" else "implements"
        head = [*kind.modifiers, kind.kind, name, kind.base and f"extends {kind.base}"]
        head += [_listed(joining, kind.interfaces), "{"]
        lines = [" ".join(filter(None, head))]
        if kind.kind == "enum":
            return [*lines, ", ".join(f.name for f in kind.fields if f.type == kind.name)]
        for field in kind.fields if kind.kind == "class" else ():
            if self._is_shown(kind, field):
                modifiers = [modifier for modifier in field.modifiers if modifier != "final"]
                lines.append(" ".join([*modifiers, field.type, f"{field.name};"]))
        for method in kind.methods:
            if self._is_needed(kind, method):
                lines += ["", *_declaration(method, _is_exception(kind))]
        return lines

    def _is_shown(self, kind: Type, field: Variable) -> bool:
        """A vertex or an edge that an operation returns is compared by its public fields."""
        if kind.binary_name == self._program.graph:
            return key(field.name) in map(key, self._program.convention.fields)
        is_open = "private" not in field.modifiers and "static" not in field.modifiers
        return is_open and ("public" in field.modifiers or field.name in self._words)

    def _is_needed(self, kind: Type, method: Method) -> bool:
        """Of a module's class, only what is called or inherited is shown, and no helper."""
        if "private" in method.modifiers or (kind.kind == "record" and not method.returns):
            return False
        if not method.returns or method.name in self._called or kind.kind == "interface":
            return True
        bases = self._program.compiled.lineage(kind)[1:]
        named = [self._program.compiled.named(n) for n in (kind.base, *kind.interfaces) if n]
        if "public" in method.modifiers and (None in named or kind.name not in self._modules):
            return method.name not in ("main", "equals", "hashCode", "toString")
        return any(m.name == method.name and m.body == "none" for k in bases for m in k.methods)


def _declaration(method: Method, is_exception: bool) -> list[str]:
    parameters = ", ".join(f"{part.type} {part.name}" for part in method.parameters)
    head = [*method.modifiers, _bracketed(method.variables), method.returns]
    head += [f"{method.name}({parameters})", _listed("throws", method.throws)]
    line = " ".join(filter(None, head))
    if method.body == "none":
        return [f"{line};"]
    body = [method.opening, "" if is_exception and not method.returns else _UNWRITTEN]
    return [f"{line} {{", *(_INDENT + statement for statement in body if statement), "}"]


def _listed(keyword: str, names: list[str]) -> str:
    return f"{keyword} {', '.join(names)}" if names else ""


def _bracketed(variables: list[str]) -> str:
    return f"<{', '.join(variables)}>" if variables else ""


def _is_exception(kind: Type) -> bool:
    return kind.base.endswith("Exception")
