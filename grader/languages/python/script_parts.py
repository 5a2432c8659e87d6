"""The pieces of a stand-alone Python script that are not calls or assertions."""

from __future__ import annotations

import keyword
import posixpath
import re

from grader.sandbox.wire import TUPLE
from grader.submission.source import Source

_BY_HAND = """\
import __future__, ast, sys, types

# Loaded by hand: the file has an odd name or encoding, or runs a demo when it is imported.
{module} = sys.modules[{module!r}] = types.ModuleType({module!r})
{module}.__package__, {module}.__path__ = {module!r}, [{folder!r}]
sys.path[:0] = [{folder!r}, "."]
with open({path!r}, "rb") as file:
    data = file.read()
text = data.decode("utf-16" if b"\\0" in data else "utf-8-sig", "replace")
body = ast.parse(text).body
last = max(s.lineno for s in body if isinstance(s, (ast.FunctionDef, ast.ClassDef)))
flags = __future__.annotations.compiler_flag * ("import annotations" in text)
for statement in body:
    is_demo = statement.lineno > last or isinstance(statement, (ast.Expr, ast.While))
    only_names = isinstance(statement, ast.Assign) and "(" not in ast.unparse(statement)
    if not is_demo or only_names or ast.unparse(statement).startswith("sys.path"):
        try:
            exec(compile(ast.Module([statement], []), {path!r}, "exec", flags), vars({module}))
        except (Exception, SystemExit) as error:
            print(f"line {{statement.lineno}} is left out: {{error!r}}")"""

# Python reads an encoding from a comment in the first two lines, so no student's text is there.
HEADING = ("# Run this in the folder of your submission.", "# It fails until this is mended:")


def as_written(value: object) -> str:
    """An argument of a call as Python."""
    return repr(tuple(value[TUPLE]) if isinstance(value, dict) and TUPLE in value else value)


def fresh(value: object) -> str:
    if type(value) is int and not -5 <= value <= 256:
        return f'int("{value}")'
    return as_written(value)


def loading(source: Source, fallback: str, skipped: bool) -> tuple[list[str], str]:
    """The lines that import the submission from the student's folder, and its name in them."""
    folder, file = posixpath.split(source.main)
    module = file.removesuffix(".py")
    relative = re.search(r"^\s*from\s+\.", source.files[source.main], re.MULTILINE)
    named = module.isidentifier() and len(module) > 2 and not keyword.iskeyword(module)
    if named and not (skipped or source.warnings or relative):
        return ["import sys", f"sys.path.insert(0, {folder or '.'!r})", f"import {module}"], module
    return [_BY_HAND.format(module=fallback, folder=folder or ".", path=source.main)], fallback


def must_raise(line: str, exception: str) -> str:
    refused = f"    raise SystemExit('it must raise {exception}')"
    return "\n".join(["try:", f"    {line}", f"except {exception}:", "    pass", "else:", refused])


def guarded(line: str, accident: str) -> list[str]:
    """Without a guard, a hang would never fail, and exit(0) would pass."""
    if accident in ("hang", "slow", "memory", "endless"):
        return ["import faulthandler", "faulthandler.dump_traceback_later(1, exit=True)", line]
    if accident == "thread":
        alone = 'if threading.active_count() > 1: print("a thread is left"); os._exit(1)'
        return ["import os, threading", line, alone]
    if accident in ("exit", "input"):
        ended = "    raise AssertionError('the call ended the program')"
        indented = "    " + line.replace("\n", "\n    ")
        return ["import os", "os._exit = sys.exit", "try:", indented, "except SystemExit:", ended]
    return [line]
