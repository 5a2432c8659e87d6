"""Making every mutant of a module by editing its text, and traps for lines that never run."""

import ast
import difflib
from collections import Counter
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import NamedTuple

from grader.contract.assignment import Assignment
from grader.course.audit.operators import Code, Operators, Similar, similar_names
from grader.course.audit.scope import Definition, Scope, definitions
from grader.languages.python.changes import Action, Change, changed, numbered
from grader.languages.python.nodes import BLOCKS
from grader.languages.python.splicing import Splicer

NOT_REACHED = "not reached"
_TRAP = "raise SystemExit"


class Key(NamedTuple):
    """A mutant's name, which holds no line number. `old` and `new` are the changed lines.

    `occurrence` counts from 1 among the mutants that are alike in all else.
    """

    function: str
    old: str
    new: str
    occurrence: int = 1


class Mutant(NamedTuple):
    """`text` is the whole module, which is `file` or else the main one.

    `left_out` says why it is not tried, if it is not.
    `change` makes the same edit in loaded code, where that can be done. The edit starts at `place`,
    a line and a column, and `operations` are those that may run it.
    """

    key: Key
    text: str
    left_out: str = ""
    change: Change | None = None
    place: tuple[int, int] = (0, 0)
    operations: tuple[str, ...] = ()
    file: str = ""

    def diff(self, reference: str, path: str) -> list[str]:
        old, new = reference.splitlines(), self.text.splitlines()
        return list(difflib.unified_diff(old, new, path, path, n=2, lineterm=""))


class Stretch(NamedTuple):
    """The lines from one statement to the end of its block.

    `trap` raises before them, so if it keeps full marks none of them ran. One that `may_be_idle`
    is a method that nothing graded is known to need.
    """

    trap: Mutant
    end: tuple[int, int]
    may_be_idle: bool

    @property
    def lines(self) -> range:
        return range(self.trap.place[0], self.end[0] + 1)

    def holds(self, mutant: Mutant) -> bool:
        if self.may_be_idle:
            return mutant.key.function == self.trap.key.function
        return mutant.file == self.trap.file and self.trap.place <= mutant.place < self.end


def _prefix(file: str) -> str:
    """Return what stands before a function's name in a key, if its module is not the main one."""
    return f"{PurePosixPath(file).stem}." if file else ""


def one_line(code: str) -> str:
    return " ".join(code.split())


def make_mutants(reference: str, assignment: Assignment, file: str = "") -> list[Mutant]:
    """In the order of the text. No two are the same program, and none is the reference."""
    module = numbered(reference)
    parts = definitions(module, _prefix(file))
    scope, text = Scope(module, assignment), Splicer(reference)
    alike: Counter[Key] = Counter()
    mutants = []
    for part in parts:
        similar = similar_names(module, part.node, assignment.contract)
        operations = scope.running(part)
        edits = sorted(_edits(part, text, similar), key=lambda edit: edit[0].lineno)
        for node, code, checking in edits:
            old, new = text.of(text.lines(node)), text.spliced(text.lines(node), (node, code))
            key = _counted(Key(part.name, one_line(old), one_line(new)), alike)
            left_out, place = scope.left_out(part, checking), (node.lineno, node.col_offset)
            change = _change(part, node, code, text)
            whole = text.spliced(text.whole, (node, code))
            mutants.append(Mutant(key, whole, left_out, change, place, operations, file))
    return mutants


def make_stretches(reference: str, assignment: Assignment, file: str = "") -> list[Stretch]:
    """Return those of the graded code, each before any that it holds."""
    module, lines = numbered(reference), reference.split("\n")
    scope = Scope(module, assignment)
    alike: Counter[Key] = Counter()
    stretches = []
    for part in definitions(module, _prefix(file)):
        checking = dict(part.walk())
        for number, (first, last) in enumerate(_starts(part.node)):
            if scope.left_out(part, checking[first] and not hasattr(first, "body")):
                continue
            key = _counted(Key(part.name, one_line(lines[first.lineno - 1]), NOT_REACHED), alike)
            change = Change(vars(first)["number"], Action.BEFORE, _TRAP)
            body = [new for old in module.body for new in changed(old, [change])]
            text, place = ast.unparse(ast.Module(body, [])), (first.lineno, first.col_offset)
            trap = Mutant(key, text, "", change, place, scope.running(part), file)
            end = (last.end_lineno or last.lineno, last.end_col_offset or 0)
            stretches.append(Stretch(trap, end, number == 0 and scope.may_run(part)))
    return stretches


def _starts(node: ast.AST) -> Iterator[tuple[ast.stmt, ast.stmt]]:
    """Each statement that a jump can pass by, with the last of its block."""
    for field in BLOCKS:
        block = getattr(node, field, [])
        starts = True
        for statement in block:
            if isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant):
                continue
            if starts and isinstance(statement, ast.stmt):
                yield statement, block[-1]
            yield from _starts(statement)
            starts = any(hasattr(statement, inner) for inner in BLOCKS)


def _counted(key: Key, alike: Counter[Key]) -> Key:
    alike[key] += 1
    return key._replace(occurrence=alike[key])


def _change(part: Definition, node: Code, code: str, text: Splicer) -> Change | None:
    """Replaces the definition's statement that holds the node. A default argument is in none."""
    edited = _parsed(text.spliced(text.lines(part.node), (node, code)))
    pairs: list[tuple[ast.stmt, ast.stmt | None]] = [(part.node, edited)]
    if not isinstance(part.node, ast.AnnAssign):
        pairs = list(zip(part.node.body, getattr(edited, "body", ()), strict=False))
    for old, new in pairs:
        if new and any(inner is node for inner in ast.walk(old)):
            return Change(vars(old)["number"], Action.REPLACE, ast.unparse(new))
    return None


def _edits(part: Definition, text: Splicer, similar: Similar) -> Iterator[tuple[Code, str, bool]]:
    operators, lines = Operators(part.node, text, similar), text.lines(part.node)
    seen = {_meaning(text.of(lines))}
    for parent, checking in part.walk():
        for node, code in operators.edits(parent):
            meaning = _meaning(text.spliced(lines, (node, code)))
            if isinstance(node, ast.expr):
                # The place may bind more tightly than the new expression does.
                enclosed = _meaning(text.spliced(lines, (node, f"({code})")))
                if enclosed != meaning:
                    code, meaning = f"({code})", enclosed
            if meaning and meaning not in seen:
                seen.add(meaning)
                yield node, code, checking


def _meaning(definition: str) -> str:
    """Equal for texts that differ only in layout. Empty if it is not Python."""
    tree = _parsed(definition)
    return ast.dump(tree) if tree else ""


def _parsed(definition: str) -> ast.stmt | None:
    is_indented = definition[0].isspace()
    try:
        first = numbered(f"if 1:\n{definition}" if is_indented else definition).body[0]
    except SyntaxError:
        return None
    return first.body[0] if isinstance(first, ast.If) else first
