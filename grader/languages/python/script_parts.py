"""The pieces of a stand-alone Python script that are not calls or assertions."""

from __future__ import annotations

import keyword
import posixpath
import re
from collections.abc import Callable

from grader.submission.source import Source

_FUNCTIONS = {
    "holds": '''
def holds(collection, expected):
    """Whether it holds these very objects, in any order."""
    views = [collection, collection.values()] if isinstance(collection, dict) else [collection]
    found = [[id(x) for _, x in zip(range(100000), view)] for view in views]
    return sorted(map(id, expected)) in map(sorted, found)''',
    "leader": """
def leader(graph, x):
    return next(p for p in leaders(graph) if p.<Node.id> == x)""",
    "leaders": """
def leaders(graph):
    return chain(graph.<Graph.first>, "<Node.next>")""",
    "trailers": """
def trailers(p):
    return chain(p.<Node.trail>, "<SuccNode.next>")""",
    "chain": """
def chain(record, link):
    records = []
    while record is not None:
        assert len(records) < 100000, "the list never ends"
        records.append(record)
        record = getattr(record, link)
    return records""",
    "wrap": '''
def wrap(module, name, wrapper):
    """Send each call of the function through the wrapper, wherever it is defined."""
    homes = [module, *(v for v in vars(module).values() if isinstance(v, type))]
    for home in [home for home in homes if name in vars(home)]:
        function = getattr(home, name)
        def wrapped(*args, function=function, **named):
            return wrapper(lambda: function(*args, **named), [*args, *named.values()])
        bound = isinstance(vars(home)[name], (staticmethod, classmethod))
        setattr(home, name, staticmethod(wrapped) if bound else wrapped)''',
}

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

MEMORY_CHECKS = [
    "live = [r for p in leaders(g) for r in [p, *trailers(p)]]",
    "now_gone = [r for r in was_live + made if not any(r is s for s in live)]",
    "new = [r for r in live if not any(r is s for s in was_live)]",
    'assert all(any(r is s for s in made) for r in new), "a record did not come from an allocator"',
    'assert holds(freed, now_gone), "free each removed record once, and no other"',
]


def fresh(value: object) -> str:
    if type(value) is int and not -5 <= value <= 256:
        return f'int("{value}")'
    return repr(value)


def loading(source: Source, fallback: str, skipped: bool) -> tuple[list[str], str]:
    """The lines that import the submission from the student's folder, and its name in them."""
    folder, file = posixpath.split(source.main)
    module = file.removesuffix(".py")
    relative = re.search(r"^\s*from\s+\.", source.files[source.main], re.MULTILINE)
    named = module.isidentifier() and len(module) > 2 and not keyword.iskeyword(module)
    if named and not (skipped or source.warnings or relative):
        return ["import sys", f"sys.path.insert(0, {folder or '.'!r})", f"import {module}"], module
    return [_BY_HAND.format(module=fallback, folder=folder or ".", path=source.main)], fallback


def functions_for(body: str, field: Callable[[str], str]) -> list[str]:
    """The functions that the body calls, and those that they call."""
    needed = []
    for name, text in _FUNCTIONS.items():
        if re.search(rf"(?<![\w.]){name}\(", body):
            body += text
            needed.append("\n" + re.sub(r"<(\w+\.\w+)>", lambda found: field(found[1]), text))
    return [*needed, ""] if needed else []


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


def counting(
    module: str, allocators: dict[str, str], creates: bool, field: Callable[[str], str]
) -> list[str]:
    """Lines that note each record made and freed from here on."""
    was_live = "[]" if creates else "[r for p in leaders(g) for r in [p, *trailers(p)]]"
    lines = [f"made, freed, was_live = [], [], {was_live}"]
    for allocator, name in allocators.items():
        mark = field("SuccNode.succ" if "succ" in allocator else "Node.trail")
        made = "made.append(call()) or made[-1]"
        freed = f"freed.extend(r for r in args[-1:] if hasattr(r, {mark!r})) or call()"
        note = made if allocator.startswith("new") else freed
        lines.append(f"wrap({module}, {name!r}, lambda call, args: {note})")
    return lines


def scarce(module: str, allocators: dict[str, str], allocation: int) -> list[str]:
    wrapper = f"lambda call, args: None if next(count) == {allocation} else call()"
    names = [name for allocator, name in allocators.items() if allocator.startswith("new")]
    return ["count = iter(range(1, 100))", *(f"wrap({module}, {n!r}, {wrapper})" for n in names)]
