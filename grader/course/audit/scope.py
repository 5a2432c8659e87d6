"""The parts of a solution, and which of them an assignment grades."""

import ast
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from grader.contract.assignment import Assignment
from grader.contract.call_text import names_in
from grader.contract.contract import Contract

OUTSIDE = "in operations outside the rubric"
_PRECONDITION = "_require"
_CONSTRUCTORS = ("__init__", "__post_init__", "__new__")
_DISPLAYS = ("__str__", "__repr__", "__format__")


class Definition(NamedTuple):
    """A function, a method or a field's default. `called_as` is the name that makes it run."""

    name: str
    called_as: str
    node: ast.FunctionDef | ast.AsyncFunctionDef | ast.AnnAssign
    body: list[ast.stmt | ast.expr]

    def walk(self) -> Iterator[tuple[ast.AST, bool]]:
        """Each node of its code, and whether that only checks a precondition."""
        for part in self.body:
            yield from _walk(part, self.called_as.startswith(_PRECONDITION))


def definitions(scope: ast.Module | ast.ClassDef, prefix: str = "") -> list[Definition]:
    found = []
    owner = scope.name if isinstance(scope, ast.ClassDef) else ""
    for node in scope.body:
        match node:
            case ast.FunctionDef(name=name) | ast.AsyncFunctionDef(name=name):
                defaults = [*node.args.defaults, *filter(None, node.args.kw_defaults)]
                called_as = owner if name in _CONSTRUCTORS else name
                found.append(Definition(prefix + name, called_as, node, [*defaults, *node.body]))
            case ast.ClassDef(name=name):
                found += definitions(node, f"{prefix}{name}.")
            case ast.AnnAssign(target=ast.Name(name), value=ast.expr() as default) if owner:
                found.append(Definition(prefix + name, owner, node, [default]))
    return found


def _walk(node: ast.AST, checking: bool) -> Iterator[tuple[ast.AST, bool]]:
    match node:
        case ast.Raise() | ast.Assert() | ast.If(body=[ast.Raise()], orelse=[]):
            checking = True
        case ast.Expr(call) if _callee(call).startswith(_PRECONDITION):
            checking = True
    refuses = isinstance(node, ast.If) and any(
        isinstance(block[0], ast.Raise) for block in (node.body, node.orelse) if block
    )
    yield node, checking or refuses
    # No message is graded, and before Python 3.12 the parts of an f-string have no true place.
    if isinstance(node, ast.Raise | ast.Assert | ast.JoinedStr):
        return
    for child in ast.iter_child_nodes(node):
        if child not in (getattr(node, "annotation", None), getattr(node, "returns", None)):
            is_test = refuses and child is getattr(node, "test", None)
            yield from _walk(child, checking or is_test)


def _callee(node: ast.AST) -> str:
    match node:
        case ast.Call(ast.Name(name) | ast.Attribute(attr=name)):
            return name
    return ""


class CallGraph:
    """Which definitions each one may run, going by their names.

    `module` is one file of the contract's solution. The others count too, and so do the calls.
    """

    def __init__(self, module: ast.Module, contract: Contract) -> None:
        solution = contract.solution_source
        others = [solution.files[path] for path in solution.modules] if solution.others else []
        module = ast.Module([*module.body, *(s for t in others for s in ast.parse(t).body)], [])
        self._always: defaultdict[str, set[str]] = defaultdict(set)
        self._in_checks: defaultdict[str, set[str]] = defaultdict(set)
        parts = definitions(module)
        for name, op in contract.operations.items():
            self._always[name] |= {used.lstrip(".") for used in names_in(op.call)}
        fields = set()
        for node in ast.walk(module):
            match node:
                case ast.ClassDef(name, bases):
                    self._always[name] |= {base.id for base in bases if isinstance(base, ast.Name)}
                case ast.Attribute(attr=name, ctx=ast.Store()):
                    fields.add(name)
                case ast.AnnAssign(target=ast.Name(name)):
                    fields.add(name)
        for part in parts:
            for node, checking in part.walk():
                # A property, or a function that is passed on, runs without a call in the text.
                name = getattr(node, "attr", None) or getattr(node, "id", "")
                used = _callee(node) or ("" if name in fields else name)
                (self._in_checks if checking else self._always)[part.called_as].add(used)

    def reach(self, names: Iterable[str], checks: bool) -> set[str]:
        """The names and all that they use, with or without their precondition checks."""
        reached, waiting = set(), set(names)
        while waiting:
            reached |= waiting
            tables = (self._always, self._in_checks) if checks else (self._always,)
            waiting = {used for table in tables for n in waiting for used in table[n]} - reached
        return reached


class Scope:
    """Which code of the solution an assignment can take points for."""

    def __init__(self, module: ast.Module, assignment: Assignment) -> None:
        contract, uses = assignment.contract, CallGraph(module, assignment.contract)
        graded = set(assignment.graded)
        if contract.constructor_item in ("", *graded):
            graded.add(contract.constructor)
        refusing = graded.intersection(contract.refusing)
        for trace in assignment.traces:
            refusing |= {call.op for call in trace.calls if call.raises}
            if trace.item not in contract.items:
                graded |= {call.op for call in trace.calls}
        self._working = uses.reach(graded, checks=False)
        self._refusing = uses.reach(refusing, checks=True)
        self._reach = {op: uses.reach([op], checks=False) for op in sorted(assignment.used)}

    def left_out(self, part: Definition, checking: bool) -> str:
        """Why a mutant in this code is not tried. Empty if it is."""
        if part.called_as in self._refusing:
            return ""
        if checking:
            return "in precondition checks"
        return "" if part.called_as in self._working or self.may_run(part) else OUTSIDE

    def may_run(self, part: Definition) -> bool:
        """Say whether only the tests can tell if it is graded: Python calls it for an operator."""
        name = part.called_as
        is_special = name.startswith("__") and name.endswith("__")
        return is_special and name not in self._working and name not in _DISPLAYS

    def running(self, part: Definition) -> tuple[str, ...]:
        """The operations that may run it, its own first."""
        found = [op for op, reached in self._reach.items() if part.called_as in reached]
        return tuple(sorted(found, key=lambda op: op != part.called_as))
