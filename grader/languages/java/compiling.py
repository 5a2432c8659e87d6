"""Compiling a submission or a solution, and what the child and the printer get of that."""

import binascii
import re
from collections.abc import Iterable
from pathlib import Path

import msgspec

from grader.contract.backend import Convention
from grader.contract.source import Source
from grader.errors import Unloadable
from grader.languages.building import Builder, build
from grader.languages.java.binding import Binder, Target, members_of
from grader.languages.java.calls import Calls
from grader.languages.java.compiled import LINES, Compiled
from grader.languages.java.jdk import INSTALL, OPTIONS, jdk
from grader.languages.java.sources import needed_files

_MEMORY_MB = 2048  # Of addresses. The JVM reserves far more than it uses.
_SIZES = ("-Xmx400m", "-Xss4m", "-XX:CompressedClassSpaceSize=64m", "-XX:ReservedCodeCacheSize=48m")


class Program(msgspec.Struct):
    """`files` are those that were compiled, by their numbers. `jars` are in Base64.

    `graph` is the class's binary name, and `graph_type` its name in code, with type arguments.
    `package` and `imports` open a file that uses the program. `names` are the graph's methods.
    """

    convention: Convention
    compiled: Compiled
    files: dict[str, str]
    jars: dict[str, str]
    targets: dict[str, Target]
    graph: str
    graph_type: str
    package: str
    imports: str
    names: list[str]

    def place(self, number: int) -> tuple[str, int]:
        """Return the file and the line, or nothing for a place in the assignment's calls."""
        paths = list(self.files)
        return (paths[number // LINES], number % LINES) if number // LINES < len(paths) else ("", 0)


def compile_texts(
    texts: list[str],
    jars: Iterable[str] = (),
    secret: Iterable[Path] = (),
    require: Iterable[str] = (),
    only_listing: bool = False,
) -> Compiled:
    """The last text is compiled as it is: it has the assignment's calls."""
    found = jdk()
    command = [found.java, *OPTIONS, *_SIZES, f"-XX:SharedArchiveFile={found.archive}"]
    command += [f"-Dlisting={only_listing}", "-cp", found.tools, "graphgrader.Build"]
    module, title = "grader.languages.java.builder", f"the Java compiler of {found.java}"
    builder = Builder(module, title, INSTALL, found.readable, memory_mb=_MEMORY_MB)
    job = {"command": command, "texts": texts, "jars": list(jars)}
    compiled = msgspec.convert(build(builder, job, "", secret, require), Compiled)
    compiled.errors = [(place, _in_one_line(message)) for place, message in compiled.errors]
    return compiled


def compile_program(
    source: Source, convention: Convention, secret: Iterable[Path] = (), require: Iterable[str] = ()
) -> Program:
    """Raises Unloadable for an error that leaving out code does not get past."""
    files = needed_files(source)
    calls = Calls(convention, files)
    jars = {
        name: binascii.b2a_base64(data, newline=False).decode()
        for name, data in convention.given.items()
        if name.endswith(".jar")
    }
    compiled = compile_texts([*files.values(), calls.source()], jars.values(), secret, require)
    binder = Binder(convention, calls, compiled, list(files), source.given)
    program = Program(
        msgspec.structs.replace(convention, given={}),
        compiled,
        files,
        jars,
        binder.targets(),
        binder.graph.binary_name if binder.graph else "",
        calls.graph_type(),
        calls.package,
        calls.imports(),
        members_of(compiled, binder.graph),
    )
    if compiled.classes is None:
        raise as_unloadable(program, -1)
    if binder.graph and binder.graph.binary_name not in compiled.classes:
        raise as_unloadable(program, 0)
    return program


def as_unloadable(program: Program, number: int) -> Unloadable:
    place, message = program.compiled.errors[number]
    file, line = program.place(place)
    hint = "Compile the file yourself, and mend the first error first."
    return Unloadable(f"it does not compile: {message}", file, line, hint)


def _in_one_line(message: str) -> str:
    """Shorten the compiler's words as its own command does, which leaves out packages."""
    message = re.sub(r"\n\s*location:.*|\bjava\.(?:lang|util)\.|call\$\d+", "", message)
    return re.sub(r"\s*\n\s*", "; ", re.sub(r":  +", ": ", message))
