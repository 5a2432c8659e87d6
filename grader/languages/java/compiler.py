"""Compiling Java in a confined process, and what the compiler says of it."""

import os
import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import msgspec

from grader.languages.building import Builder, build
from grader.languages.java.jdk import INSTALL, OPTIONS, jdk

CONSTRUCTOR = "<init>"
_MEMORY_MB = 2048  # Of addresses. The JVM reserves far more than it uses.
_SIZES = ("-Xmx400m", "-Xmn80m", "-Xss4m")
# Reading the JDK's other modules takes a seventh of the time.
_BEYOND_JAVA_BASE = re.compile(
    r"\b(javax|jdk|sun|org)\.|\bjava\.(?!io|nio|(lang|util)\.([A-Z*]|stream|function))"
)


class Error(NamedTuple):
    """One that `is_harmless` is in an import or an annotation, which was just left out."""

    place: int
    message: str
    is_harmless: bool


class Member(msgspec.Struct, array_like=True, eq=False):
    """A declared type, method or variable. `head` is its text between `modifiers` and `body`.

    `types` has a class's bases, a method's result or a variable's type. `members` are a class's, or
    a method's parameters. Of its places, `first` counts the annotations and `place` does not.
    """

    kind: str
    name: str
    modifiers: list[str]
    head: str
    types: list[str]
    members: list["Member"]
    body: str
    first: int
    place: int
    last: int

    def having(self, *kinds: str) -> list["Member"]:
        return [member for member in self.members if member.kind in kinds]

    @property
    def is_stub(self) -> bool:
        return bool(re.fullmatch(r"\{\s*throw new (Unsupported|Runtime).*\s*\}", self.body))


class Compiled(msgspec.Struct, dict=True):
    """`errors` are in the code that was left out. Without `classes`, the last stopped the build.

    `comparisons` are the places of each `==` between objects that have an `equals`.
    """

    errors: list[Error]
    declared: list[Member]
    comparisons: list[int]
    classes: dict[str, str]

    @cached_property
    def types(self) -> list[Member]:
        """All that are declared, and then those nested in them."""
        types = list(self.declared)
        for kind in types:
            types += kind.having("CLASS", "INTERFACE", "ENUM", "RECORD")
        return types

    def named(self, type_text: str) -> Member | None:
        return next((kind for kind in self.types if kind.name == simple_name(type_text)), None)

    def lineage(self, kind: Member | None) -> list[Member]:
        """Return the type and all that it inherits from in these files, the nearest first."""
        found = [kind] if kind else []
        for known in found:
            found += [base for base in map(self.named, known.types) if base and base not in found]
        return found


def simple_name(type_text: str) -> str:
    return re.sub(r"<.*>", "", type_text).rpartition(".")[2]


def compile_texts(
    texts: list[str],
    jars: Sequence[str] = (),
    secret: Iterable[Path] = (),
    require: Iterable[str] = (),
    only_listing: bool = False,
) -> Compiled:
    """Compile the files of a program, whose `jars` are in Base64."""
    found, named = jdk(), {f"given{number}.jar": jar for number, jar in enumerate(jars)}
    command = [found.java, *OPTIONS, *_SIZES, f"-XX:SharedArchiveFile={found.archive}"]
    command += [f"-Dlisting={only_listing}", "-cp", found.tools, "graphgrader.Build"]
    command += ["-classpath", os.pathsep.join([*named, found.tools])]
    if not jars and not any(map(_BEYOND_JAVA_BASE.search, texts)):
        command += ["--limit-modules", "java.base"]
    module, title = "grader.languages.java.builder", f"the Java compiler of {found.java}"
    builder = Builder(module, title, INSTALL, found.readable, memory_mb=_MEMORY_MB)
    job = {"command": command, "texts": texts, "jars": named}
    compiled = msgspec.convert(build(builder, job, "", secret, require), Compiled)
    compiled.errors = [e._replace(message=_in_one_line(e.message)) for e in compiled.errors]
    return compiled


def _in_one_line(message: str) -> str:
    """Shorten the compiler's words as its own command does, which leaves out packages."""
    message = re.sub(r"\n\s*location:.*|\bjava\.(?:lang|util)\.|call\$\d+", "", message)
    return re.sub(r"\s*\n\s*", "; ", re.sub(r":  +", ": ", message))
