"""A starter's classes: the solution's declarations that the tests need, and none of its code."""

import posixpath
import re
from textwrap import indent

from grader.contract.names import key
from grader.contract.source import Source
from grader.languages.java.compiler import CONSTRUCTOR, Member
from grader.languages.java.program import Program
from grader.languages.java.text import code_of, header_of, located

_INDENT = "    "
_UNWRITTEN = 'throw new UnsupportedOperationException("not written yet");'


def skeletons(program: Program, source: Source) -> dict[str, str]:
    """Return the text of each file by its name: the modules, and other files that they mention."""
    skeleton, texts = _Skeleton(program, source), {}
    for path, text in program.files.items():
        types = [k for k in program.compiled.declared if located(program.files, k.place)[0] == path]
        code = "\n\n".join(skeleton.of_type(kind) for kind in types if kind in skeleton.types)
        if path in source.modules or (code and path not in source.given):
            header, words = header_of(text), {*re.findall(r"\w+", code), "*"}
            used = [name for name in header.imports if name.rpartition(".")[2] in words]
            imports = "\n".join(f"import {n};" for n in used if f"static {n}" not in text)
            parts = [header.package and f"package {header.package};", imports, code]
            texts[posixpath.basename(path)] = "\n\n".join(filter(None, parts)) + "\n"
    return texts


class _Skeleton:
    """`types` are the modules' classes, the exceptions, and whatever their declarations name."""

    def __init__(self, program: Program, source: Source) -> None:
        self._program, self._compiled = program, program.compiled
        self._graph = self._compiled.named(program.graph_type)
        texts = (f"{target.member} {target.text}" for target in program.targets.values())
        self._called = set(re.findall(r"\w+", " ".join(texts)))
        self._modules = {posixpath.basename(path).removesuffix(".java") for path in source.modules}
        self._modules.add(program.graph_type.partition("<")[0])
        names = (
            self._modules
            | self._called
            | {k.name for k in self._compiled.types if _is_exception(k)}
        )
        self.types: list[Member] = []
        while new := [
            kind
            for kind in self._compiled.types
            if kind not in self.types
            if kind.name in names or any(inner in self.types for inner in kind.members)
        ]:
            self.types += new
            names.update(re.findall(r"\w+", " ".join(map(self.of_type, new))))

    def of_type(self, kind: Member) -> str:
        fields = kind.having("VARIABLE")
        lines = [
            " ".join(
                [*(m for m in field.modifiers if m != "final"), *field.types, field.name + ";"]
            )
            for field in fields
            if kind.kind == "CLASS" and self._is_shown(kind, field)
        ]
        if kind.kind == "ENUM":
            parts = [", ".join(field.name for field in fields if field.types == [kind.name])]
        else:
            parts = ["\n".join(lines)]
            parts += [_stub(kind, m) for m in kind.having("METHOD") if self._is_needed(kind, m)]
            parts += [self.of_type(inner) for inner in kind.members if inner in self.types]
        return _declaration(kind, "\n\n".join(filter(None, parts)))

    def _is_shown(self, kind: Member, field: Member) -> bool:
        """A vertex or an edge that an operation returns is compared by its public fields."""
        if kind is self._graph:
            return key(field.name) in map(key, self._program.convention.fields)
        is_open = "private" not in field.modifiers and "static" not in field.modifiers
        return is_open and ("public" in field.modifiers or field.name in self._called)

    def _is_needed(self, kind: Member, method: Member) -> bool:
        """Of a module's class, only what is called or inherited is shown, and no helper."""
        if "private" in method.modifiers or (kind.kind, method.name) == ("RECORD", CONSTRUCTOR):
            return False
        if method.name in (CONSTRUCTOR, *self._called) or kind.kind == "INTERFACE":
            return True
        has_foreign_base = not all(map(self._compiled.named, kind.types))
        if "public" in method.modifiers and (has_foreign_base or kind.name not in self._modules):
            return method.name not in ("main", "equals", "hashCode", "toString")
        bases = self._compiled.lineage(kind)[1:]
        return any(m.name == method.name and not m.body for base in bases for m in base.members)


def _stub(kind: Member, method: Member) -> str:
    if not method.body:
        return _declaration(method, "").removesuffix(" {\n}") + ";"
    statements = re.findall(r"\bsuper\(.*\);", method.body)
    if not (_is_exception(kind) and method.name == CONSTRUCTOR):
        statements.append(_UNWRITTEN)
    return _declaration(method, "\n".join(statements))


def _declaration(member: Member, body: str) -> str:
    head = " ".join([*member.modifiers, *code_of(member.head).split()])
    return "\n".join(filter(None, [f"{head} {{", indent(body, _INDENT), "}"]))


def _is_exception(kind: Member) -> bool:
    return "private" not in kind.modifiers and any(t.endswith("Exception") for t in kind.types)
