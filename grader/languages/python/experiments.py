"""Edits that each take one of Python's well-known traps out of a student's code.

If the counterexample passes with one of them, that trap is its cause. No score depends on them.
"""

import ast
import re
from collections.abc import Iterable, Iterator
from typing import Any

from grader.contract.observation import Experiment, Observation
from grader.languages.python.changes import Action, Change
from grader.languages.python.nodes import FUNCTIONS, name_of
from grader.languages.python.repair.definitions import (
    fresh_defaults,
    is_collection,
    shared_defaults,
)
from grader.languages.python.repair.program import Statement, program_of

HINTS = {
    "identity": (
        "The same calls pass if this line, and any like it, compares by value. `is` asks whether"
        " two things are one object, and equal numbers or texts need not be."
    ),
    "default argument": (
        "The same calls pass if each starts with a new `{name}`. A default argument is made once,"
        " when the function is defined, so it keeps what earlier calls put in it."
    ),
    "class attribute": (
        "The same calls pass if each graph has its own `{name}`. What is made in the body of a"
        " class is made once, and all its objects share it."
    ),
    "kept": (
        "The same calls pass if each starts with a new `{name}`. It is made only once, so it"
        " keeps what an earlier call put in it."
    ),
    "zero is false": (
        "The same calls pass if 0 counts as a value on this line. A condition takes 0 for false,"
        " just like None, so `{name}` seems not to be there."
    ),
    "empty is false": (
        "The same calls pass if an empty collection counts as a value on this line. A condition"
        " takes it for false, just like None, but `{name}` may well be empty."
    ),
    "set order": (
        "Does your answer depend on the order of a set of strings? That changes from run to run,"
        " so the pasted steps may give another answer. The script tries several orders."
    ),
    "long label": (
        "A label may have several letters. Is one joined to another, or used where a collection"
        " belongs? Python then takes the string apart into its letters."
    ),
    "negative index": "In Python a negative index counts from the end. Is it a vertex?",
    "unordered objects": (
        "Two objects that have no order were compared. Are they in tuples? A heap or a sort goes"
        " on to the next part of two tuples when their first parts tie."
    ),
    "NameError": "Nothing is called `{name}` there. Is it misspelt, or not imported?",
    "UnboundLocalError": "`{name}` is read before it has a value. Which path gets there?",
    "AttributeError": (
        "That object has no `{name}`. Is the name right, and the kind of object? Is it set on "
        "every path through the constructor?"
    ),
}

_BY_VALUE = {ast.Is: " == ", ast.IsNot: " != "}
_REORDERED = "(__import__('heapq').heapify({0}{1}) or {0})"
_ZERO_IS_TRUE = "(lambda x: x or type(x) is int)({})"
_EMPTY_IS_TRUE = "(lambda x: x or hasattr(x, '__len__'))({})"


def experiments(
    files: dict[str, str], observation: Observation, has_history: bool
) -> Iterator[Experiment]:
    """Yield the edits to try. With `has_history`, the last call comes after a query."""
    lines = {(line.file, line.number) for seen in observation.seen for line in seen.lines}
    statements = program_of(files).statements
    ran = [s for s in statements if s.text and (s.file, s.line) in lines]
    yield from _new_defaults(statements)
    yield from _singly_and_together(_own_attributes(statements))
    if has_history:
        yield from _made_anew(statements, ran, list(files))
    yield from _singly_and_together(_by_value(ran))
    yield from _singly_and_together(_reordered_heaps(ran))
    has_zero = any(x == 0 and x is not False for call in observation.calls for x in call.args)
    yield from _truth_tests(ran, has_zero)


def compares_identity(files: dict[str, str], steps: list[str]) -> bool:
    """Say whether code that these steps may reach, going by its names, tells equal values apart."""
    left = reached = program_of(files).statements
    names = set(re.findall(r"\w+", " ".join(steps)))
    while reached:
        reached = [s for s in left if _may_run(s, names)]
        left = [s for s in left if not _may_run(s, names)]
        parts = [part for s in reached for part in s.parents]
        if any(_is_identity_test(part) or getattr(part, "id", "") == "id" for part in parts):
            return True
        names.update(*(s.words for s in reached))
    return False


def _may_run(statement: Statement, names: set[str]) -> bool:
    """Say whether the names reach it. Outside functions only their definitions count, no demo."""
    if name := _function_name(statement):
        return name.endswith("__") or name in names
    targets = [statement.node, *getattr(statement.node, "targets", ())]
    return any(getattr(each, "name", getattr(each, "id", "")) in names for each in targets)


def _function_name(statement: Statement) -> str:
    """Return the name of the innermost definition around the statement, if that is a function."""
    outer = statement.definition
    return outer.node.name if outer and isinstance(outer.node, FUNCTIONS) else ""


def uses_sets(files: dict[str, str]) -> bool:
    return any(
        isinstance(part, (ast.Set, ast.SetComp)) or getattr(part, "id", "") in ("set", "frozenset")
        for s in program_of(files).statements
        for part in s.parents
    )


def _singly_and_together(experiments: Iterable[Experiment]) -> Iterator[Experiment]:
    """Yield each alone, and then ever more together: one trap may lie in several places."""
    found = list(experiments)
    yield from found
    for end in range(2, len(found) + 1):
        patches = [patch for each in found[:end] for patch in each.patches]
        names = "` and `".join(each.name for each in found[:end])
        yield found[end - 1]._replace(patches=patches, name=names)


def _new_defaults(statements: list[Statement]) -> Iterator[Experiment]:
    """Yield a new value in each call for one default argument, and then for all of a function."""
    for s in statements:
        shared = shared_defaults(s)
        for names in [[name] for name in shared] + [list(shared)] * (len(shared) > 1):
            edit = fresh_defaults(s, {name: shared[name] for name in names})
            patch = (s.file, edit.changes)
            yield _edit("default argument", s.file, edit.line, "` and `".join(names), patch)


def _own_attributes(statements: list[Statement]) -> Iterator[Experiment]:
    for s in statements:
        if s.definition and not _function_name(s) and (target := _target(s.node)):
            own = f"__import__('functools').cached_property(lambda _: {s.of(s.node.value)})"
            yield _edit("class attribute", s.file, s.line, target, _put(s, s.node.value, own))


def _made_anew(
    statements: list[Statement], ran: list[Statement], files: list[str]
) -> Iterator[Experiment]:
    """Yield a reset of one global, class attribute or field, whenever the grader makes a call."""
    used = {word for s in ran for word in s.words}
    functions = [s.definition for s in ran if _function_name(s) not in ("", "__init__")]
    firsts = [function.blocks[0][0] for function in dict.fromkeys(functions) if function]
    from_outside = f"__import__('sys')._getframe(1).f_code.co_filename not in {files!r}"
    for s in statements:
        name, line = _target(s.node), s.line
        if not s.definition:
            target = f"globals()[{name!r}]"
        elif not _function_name(s):
            target = f"{s.definition.node.name}.{name}"
        else:
            # The constructor's line is right. What lacks is a reset somewhere else.
            target, line = name if _function_name(s) == "__init__" and "." in name else "", 0
        if name and target and name.rpartition(".")[2] in used:
            reset = f"if {from_outside}: {target} = {s.of(s.node.value)}"
            patches = [
                (s.file, (Change(first.number, Action.BEFORE, reset),))
                for first in firsts
                if first.file == s.file
            ]
            yield _edit("kept", s.file, line, name, *patches)


def _by_value(ran: list[Statement]) -> Iterator[Experiment]:
    for s in ran:
        for part in filter(_is_identity_test, s.parents):
            operator = s.code.operator(part.left, part.comparators[0])
            patch = _put(s, operator, _BY_VALUE[type(part.ops[0])])
            yield _edit("identity", s.file, part.lineno, "", patch)


def _reordered_heaps(ran: list[Statement]) -> Iterator[Experiment]:
    """The line that changes a priority is at fault, and not this one, so none is named."""
    for s in ran:
        for call in (part for part in s.parents if isinstance(part, ast.Call)):
            match name_of(call), call.func, call.args:
                case "heappop", _, [heap]:
                    reordered = _REORDERED.format(s.of(heap), "")
                case "get", ast.Attribute(heap), []:
                    reordered = _REORDERED.format(s.of(heap), ".queue")
                case _:
                    continue
            yield _edit("stale heap", s.file, 0, "", _put(s, heap, reordered))


def _truth_tests(ran: list[Statement], has_zero: bool) -> Iterator[Experiment]:
    for s in ran:
        params = [getattr(part, "arg", "") for part in s.definition.parents] if s.definition else []
        for part in _conditions(s):
            name = ast.unparse(part)
            if has_zero and isinstance(part, (ast.Name, ast.Attribute)):
                patch = _put(s, part, _ZERO_IS_TRUE.format(name))
                yield _edit("zero is false", s.file, part.lineno, name, patch)
            if name in params or isinstance(part, (ast.Subscript, ast.Call)):
                patch = _put(s, part, _EMPTY_IS_TRUE.format(name))
                yield _edit("empty is false", s.file, part.lineno, name, patch)


def _put(statement: Statement, part: Any, text: str) -> Any:
    """Return the patch that puts this text in the place of a part of the statement."""
    return statement.file, (statement.change(statement.put((part, text))),)


def _conditions(statement: Statement) -> Iterator[Any]:
    """Yield each expression of which only the truth is asked."""
    nodes = [statement.node, *statement.parents]
    tests = [node.test for node in nodes if isinstance(node, (ast.If, ast.IfExp, ast.While))]
    while tests:
        test = tests.pop(0)
        if isinstance(test, ast.BoolOp):
            tests += test.values
        elif isinstance(test, ast.UnaryOp) and isinstance(test.op, ast.Not):
            tests.append(test.operand)
        else:
            yield test


def _edit(cause: str, file: str, line: int, name: str, *patches: Any) -> Experiment:
    return Experiment(cause, patches=patches, file=file, line=line, name=name)


def _target(node: Any) -> str:
    """Return what the statement gives a new collection or object to, if it does so."""
    if not isinstance(node, (ast.Assign, ast.AnnAssign)) or not is_collection(node.value):
        return ""
    target = node.targets[0] if isinstance(node, ast.Assign) else node.target
    return ast.unparse(target) if isinstance(target, (ast.Name, ast.Attribute)) else ""


def _is_identity_test(node: Any) -> bool:
    if not isinstance(node, ast.Compare) or len(node.ops) > 1:
        return False
    other = node.comparators[0]
    is_singleton = isinstance(other, ast.Constant) and isinstance(other.value, bool | None)
    return type(node.ops[0]) in _BY_VALUE and not is_singleton
