"""Java's answers to what a course's own assignment asks of a language."""

import hashlib
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import msgspec

from grader.contract.backend import Backend, Convention
from grader.contract.source import Source
from grader.languages.java.dialect import JavaDialect
from grader.languages.java.jdk import OPTIONS, jdk
from grader.languages.java.program import Program, compile_program
from grader.languages.java.skeleton import skeletons
from grader.languages.java.text import located
from grader.system.cache import keep, recall
from grader.system.fingerprint import grader_digest


class JavaBackend(Backend):
    subject = "grader.languages.java.subject:JavaSubject"
    dialect = JavaDialect

    def readable(self) -> list[str]:
        return jdk().readable

    def build(
        self, source: Source, convention: Convention, secret: Iterable[Path], require: Iterable[str]
    ) -> dict[str, Any]:
        return _with_jvm(msgspec.to_builtins(compile_program(source, convention, secret, require)))

    def build_solution(self, source: Source, convention: Convention) -> dict[str, Any]:
        facts = (source.files, source.modules, convention, jdk().version, grader_digest())
        name = hashlib.sha256(msgspec.msgpack.encode(facts)).hexdigest()[:32]
        if data := recall(name):
            return _with_jvm(msgspec.msgpack.decode(data))
        program = _compiled_solution(source, convention)
        built = msgspec.to_builtins(program)
        built |= {"vertices": program.convention.vertices, "skeletons": skeletons(program, source)}
        built["problems"] = {op: target.problem for op, target in program.targets.items()}
        keep(name, msgspec.msgpack.encode(built))
        return _with_jvm(built)


def _compiled_solution(source: Source, convention: Convention) -> Program:
    """Unless the assignment says, labels are of the first kind with which its calls compile."""
    methods = [op for op, s in convention.operations.items() if "vertex" in "".join(s.kinds[:1])]
    takes_number = rf"\b(?:{'|'.join(map(re.escape, methods))})\s*\((?:final)?\s*(?i:int|long)"
    is_number = methods and any(re.search(takes_number, text) for text in source.files.values())
    guesses, tried = ["numbers"] if is_number else ["text", "numbers"], []
    for vertices in [convention.vertices] if convention.vertices else guesses:
        program = compile_program(source, msgspec.structs.replace(convention, vertices=vertices))
        errors = [error for error in program.compiled.errors if not error.is_harmless]
        for error in errors:
            if located(program.files, error.place)[0]:
                raise program.unloadable(error)
        if not errors:
            return program
        tried.append(program)
    return min(tried, key=lambda program: len(program.compiled.errors))


def _with_jvm(built: dict[str, Any]) -> dict[str, Any]:
    return built | {"jvm": jdk()._asdict() | {"options": OPTIONS}}
