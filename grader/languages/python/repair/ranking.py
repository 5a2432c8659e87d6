"""Which statements are under suspicion, and the order in which their edits are tried."""

import ast
from collections.abc import Collection, Iterator, Mapping, Sequence

from grader.contract.outline import Function
from grader.contract.repair import Clues, Patch, Place
from grader.languages.python.changes import Action, Change
from grader.languages.python.nodes import DEFINITIONS, FUNCTIONS, first_line
from grader.languages.python.repair import weights
from grader.languages.python.repair.definitions import imports, redefined, uncached
from grader.languages.python.repair.expressions import rewrites
from grader.languages.python.repair.names import Renamer, unmangled
from grader.languages.python.repair.program import (
    Edit,
    Program,
    Statement,
    bound_by,
    is_property,
    program_of,
)
from grader.languages.python.repair.statements import copied, misplaced, restated

MAX_STATEMENT_LENGTH = 1000  # A longer one is a table of data, with edits without number.


def patches(
    files: Mapping[str, str],
    clues: Clues,
    applied: Sequence[Patch] = (),
    operations: Collection[str] = (),
) -> Iterator[Patch]:
    """Yield the patches that may cure a failure, the likeliest first.

    Each is an edit of the files as they were handed in, and leaves alone the statements that
    `applied` changed, so any of them work together. `operations` are what the grader calls.
    """
    program = program_of(files)
    given = {patch.change for patch in applied}
    yield from (patch for patch in _lost_imports(program, clues) if patch.change not in given)
    taken = {(patch.file, patch.line) for patch in applied if not patch.missing}
    renamer = Renamer(program, clues, operations)
    suspects = _suspects(program, clues)
    ranked = []
    for at, cost in (suspects | _passed_over(program, suspects)).items():
        if 0 < len(at.text) <= MAX_STATEMENT_LENGTH and taken.isdisjoint(_places(at)):
            edits = _edits(at, renamer) if at in suspects else misplaced(at)
            ranked += [(cost + edit.cost, at, edit) for edit in edits]
    for at in program.statements:
        # A call that a cache answers runs no line, so no clue points to it.
        ranked += [(edit.cost, at, edit) for edit in uncached(at)] if at.function is at else []
    for _, at, edit in sorted(ranked, key=lambda entry: entry[0]):
        change = (at.file, edit.changes)
        old = edit.old or at.text
        if edit.new != old and change not in given:
            given.add(change)
            yield Patch(at.file, edit.line, old, edit.new, _holder(at), change)


def _lost_imports(program: Program, clues: Clues) -> Iterator[Patch]:
    accident = clues.accident
    if not accident or accident.error != "NameError":
        return
    first = next((at for at in program.statements if at.file == accident.file), None)
    if first:
        # It holds no line, since the one below it may be an operation's.
        place = Function(f"the import of {accident.name}", first.file, first.line, first.line - 1)
        for text in imports(accident.name, first.file, program):
            change = (first.file, (Change(first.number, Action.BEFORE, text),))
            yield Patch(first.file, first.line, "", text, place, change, missing=True)


def _edits(at: Statement, renamer: Renamer) -> Iterator[Edit]:
    for node in (at.node, *at.parents):
        line = getattr(node, "lineno", at.line)
        for cost, text in (*rewrites(at, node), *renamer.rewrites(at, node)):
            yield Edit(cost, line, text, (at.change(text),))
    yield from redefined(at)
    if at.function:
        yield from (Edit(cost, at.line, text, (at.change(text),)) for cost, text in restated(at))
        yield from misplaced(at)
        yield from copied(at)


def _involved(program: Program, clues: Clues) -> dict[Statement, int]:
    """Return each statement that the calls ran or used, with its cost by where it is."""
    last, earlier = set(clues.last), set(clues.earlier)
    fields = set(map(unmangled, clues.fields))
    costs: dict[Statement, int] = {}
    for at in program.statements:
        if not at.function or at.function is at:
            continue
        # A property runs, unwatched, when the grader reads that field.
        is_getter = is_property(at.function) and at.function.node.name in fields
        if is_getter or not last.isdisjoint(_places(at)):
            costs[at] = weights.IN_FAILING_CALL
        elif not earlier.isdisjoint(_places(at)):
            costs[at] = weights.IN_EARLIER_CALL
        else:
            continue
        costs.setdefault(at.function, costs[at])
    used = fields.union(*(at.words for at in costs))
    for at in program.statements:
        is_assignment = isinstance(at.node, ast.Assign | ast.AnnAssign)
        is_top = all(isinstance(outer.node, ast.ClassDef) for outer in at.ancestors())
        if is_assignment and is_top and not used.isdisjoint(bound_by(at)):
            costs[at] = weights.OUTSIDE_FUNCTIONS
    return costs


def _suspects(program: Program, clues: Clues) -> dict[Statement, int]:
    """Return the cost of the bug being in each statement that is involved."""
    costs, accident = _involved(program, clues), clues.accident
    fields = set(map(unmangled, clues.fields))
    named = unmangled(accident.name) if accident else ""
    raisers = [at for at in costs if accident and (accident.file, accident.line) in _places(at)]
    for at in costs:
        passing = max(clues.passing.get(place, 0) for place in _places(at))
        costs[at] += weights.RAN_IN_PASSING_CALLS * passing.bit_length()
        costs[at] += weights.HAS_WRONG_FIELD if at.words & fields else 0
        costs[at] += weights.HAS_NAME_IN_ERROR if named in at.words else 0
        if at in raisers:
            costs[at] += weights.RAISED_HERE
        elif any(at.function is raiser.function for raiser in raisers):
            costs[at] += weights.IN_FUNCTION_THAT_RAISED
    return costs


def _passed_over(program: Program, suspects: dict[Statement, int]) -> dict[Statement, int]:
    """Return the statements that did not run, but would have with another indent or order."""
    costs = {}
    for at in program.statements:
        if at.function and at not in suspects:
            beside = [suspects[s] for s in (at.previous, at.outer) if s and s in suspects]
            if beside:
                costs[at] = min(beside) + weights.NEVER_REACHED
    return costs


def _places(at: Statement) -> list[Place]:
    return [(at.file, line) for line in at.lines]


def _holder(at: Statement) -> Function:
    """Return the outermost function around a statement, or else the statement as its own place."""
    top = at.function or at
    node = top.node
    classes = [s.node.name for s in top.ancestors() if isinstance(s.node, DEFINITIONS)]
    name = node.name if isinstance(node, FUNCTIONS) else next(bound_by(top))
    return Function(
        ".".join([*reversed(classes), name]), at.file, first_line(node), node.end_lineno
    )
