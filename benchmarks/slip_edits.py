"""One-line edits that look like a student's slips. Nothing here comes from the grader.

Only statements inside functions are edited, helpers and constructors included.
"""

import ast
import copy
import difflib
from collections.abc import Iterator
from dataclasses import dataclass

DELETED = "deleted statement"

OPERATORS = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Add, ast.BitOr: ast.BitAnd}
COMPARISONS = {
    ast.Eq: [ast.NotEq],
    ast.NotEq: [ast.Eq],
    ast.Lt: [ast.LtE, ast.Gt],
    ast.LtE: [ast.Lt, ast.GtE],
    ast.Gt: [ast.GtE, ast.Lt],
    ast.GtE: [ast.Gt, ast.LtE],
    ast.Is: [ast.IsNot],
    ast.IsNot: [ast.Is],
    ast.In: [ast.NotIn],
    ast.NotIn: [ast.In],
}
MIXED_UP_METHODS = {
    "add": ["append"],
    "append": ["add", "extend"],
    "extend": ["append"],
    "update": ["add"],
    "remove": ["pop"],
    "discard": ["add"],
    "pop": ["remove"],
    "popleft": ["pop"],
    "values": ["keys"],
    "items": ["values"],
}


@dataclass(frozen=True)
class Slip:
    """`text` is the whole edited file. `lines` are those of it that count as the exact line."""

    kind: str
    function: str
    text: str
    lines: tuple[int, ...]


@dataclass(frozen=True)
class Names:
    """What a student could have written instead."""

    variables: list[str]
    fields: list[str]
    functions: list[str]
    methods: list[str]


def slips(source: str) -> list[Slip]:
    """Every slip of `source`. Some do not compile, and some change nothing."""
    tree = ast.parse(source)
    lines = [line + "\n" for line in source.removesuffix("\n").split("\n")]
    functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
    outer = [f.name for f in functions if f in tree.body]
    methods = sorted({f.name for f in functions if f not in tree.body} - {"__init__"})
    fields = fields_of(tree)
    found = []
    for function in functions:
        names = Names(variables_of(function), fields, outer, methods)
        statements = sorted(statements_of(function), key=lambda statement: statement.lineno)
        for statement in statements:
            if len(statements) > 1 and is_one_line(statement, lines):
                found.append(deleted(statement, statements, function, lines))
                found.extend(shifted(statement, function, lines))
            found.extend(rewritten(statement, function, lines, names))
    return found


def fields_of(tree: ast.Module) -> list[str]:
    fields = set()
    for node in ast.walk(tree):
        match node:
            case ast.Attribute(attr=name, ctx=ast.Store()) | ast.AnnAssign(ast.Name(name)):
                fields.add(name)
    return sorted(fields)


def variables_of(function: ast.FunctionDef) -> list[str]:
    variables = set()
    for node in ast.walk(function):
        match node:
            case ast.arg(name) | ast.Name(name, ast.Store()):
                variables.add(name)
    return sorted(variables - {"self", "_"})


def statements_of(parent: ast.AST) -> Iterator[ast.stmt]:
    """The statements that do something, without those of inner functions and classes."""
    for child in ast.iter_child_nodes(parent):
        match child:
            case ast.FunctionDef() | ast.ClassDef() | ast.Pass() | ast.Expr(ast.Constant()):
                continue
            case ast.stmt():
                yield child
        yield from statements_of(child)


def is_one_line(statement: ast.stmt, lines: list[str]) -> bool:
    before = lines[statement.lineno - 1].encode()[: statement.col_offset]
    return statement.lineno == statement.end_lineno and not before.strip()


def with_line(lines: list[str], number: int, line: str) -> str:
    return "".join([*lines[: number - 1], line, *lines[number:]])


def deleted(
    statement: ast.stmt, statements: list[ast.stmt], function: ast.FunctionDef, lines: list[str]
) -> Slip:
    """The line goes, and leaves no blank to give it away. An emptied block gets `pass`."""
    number = statement.lineno
    before = [other.lineno for other in statements if other.lineno < number][-1:]
    after = [other.lineno for other in statements if other.lineno > number][:1]
    blocks = [value for node in ast.walk(function) for _, value in ast.iter_fields(node)]
    if [statement] in blocks:
        text = with_line(lines, number, lines[number - 1][: statement.col_offset] + "pass\n")
    else:
        text = with_line(lines, number, "")
        after = [line - 1 for line in after]
    return Slip(DELETED, function.name, text, tuple(sorted({*before, number, *after})))


def shifted(statement: ast.stmt, function: ast.FunctionDef, lines: list[str]) -> Iterator[Slip]:
    number = statement.lineno
    line = lines[number - 1]
    margin = function.body[0].col_offset
    step = line[function.col_offset : margin]
    moved = [step + line]
    if statement.col_offset > margin:
        moved.append(line.removeprefix(step))
    for new_line in moved:
        yield Slip("indentation", function.name, with_line(lines, number, new_line), (number,))


def rewritten(
    statement: ast.stmt, function: ast.FunctionDef, lines: list[str], names: Names
) -> Iterator[Slip]:
    # Of an `if` or a loop, only the head belongs to the statement.
    parts = [child for child in ast.iter_child_nodes(statement) if isinstance(child, ast.expr)]
    if not parts:
        return
    span = tuple(range(statement.lineno, max(part.end_lineno for part in parts) + 1))
    for node in [statement, *(inner for part in parts for inner in ast.walk(part))]:
        if not isinstance(node, ast.expr | ast.stmt) or node.lineno != node.end_lineno:
            continue
        line = lines[node.lineno - 1].encode()  # Columns count bytes.
        head, tail = line[: node.col_offset].decode(), line[node.end_col_offset :].decode()
        for kind, wrong in mistakes(node, names):
            text = with_line(lines, node.lineno, head + ast.unparse(wrong) + tail)
            yield Slip(kind, function.name, text, span)


def changed(node: ast.AST, **fields: object) -> ast.AST:
    twin = copy.copy(node)
    vars(twin).update(fields)
    return twin


def misspelt(name: str) -> list[str]:
    return [name[:-1], name + "s", name[:-2] + name[-1] + name[-2]] if len(name) > 2 else []


def lookalikes(name: str, names: list[str]) -> list[str]:
    others = [other for other in names if other != name]
    return difflib.get_close_matches(name, others, n=2, cutoff=0)


def mistakes(node: ast.AST, names: Names) -> Iterator[tuple[str, ast.AST]]:
    """What might stand in the place of `node`, each with the kind of slip."""
    match node:
        case ast.BinOp(op=op) | ast.AugAssign(op=op) if type(op) in OPERATORS:
            yield "operator", changed(node, op=OPERATORS[type(op)]())
            if isinstance(node, ast.AugAssign):
                yield "operator", ast.Assign([node.target], node.value, lineno=node.lineno)
            else:
                yield "forgotten part", node.left
        case ast.BoolOp(op, values):
            yield "operator", changed(node, op=ast.Or() if isinstance(op, ast.And) else ast.And())
            for value in values:
                yield "forgotten part", value
        case ast.Compare(ops=[op]):
            for other in COMPARISONS[type(op)]:
                yield "comparison", changed(node, ops=[other()])
        case ast.UnaryOp(ast.Not(), operand):
            yield "missing not", operand
        case ast.Constant(bool(value)):
            yield "constant", ast.Constant(not value)
        case ast.Constant(int(value)):
            yield "constant", ast.Constant(value + 1)
            yield "constant", ast.Constant(value - 1)
        case ast.Return(ast.Call() | ast.Compare() | ast.BinOp() as value):
            yield "forgotten part", ast.Expr(value)
        case ast.Name(name) if name in names.variables or name in names.functions:
            for other in misspelt(name):
                yield "misspelt name", changed(node, id=other)
            if name in names.variables:
                for other in names.variables:
                    yield "variable", changed(node, id=other)
        case ast.Attribute(attr=name):
            for other in misspelt(name):
                yield "misspelt name", changed(node, attr=other)
            if name in names.fields:
                for other in lookalikes(name, names.fields):
                    yield "field", changed(node, attr=other)
        case ast.Subscript(ast.Subscript(table, row), column):
            yield "swapped", ast.Subscript(ast.Subscript(table, column), row)
        case ast.Call():
            yield from wrong_calls(node, names)


def wrong_calls(call: ast.Call, names: Names) -> Iterator[tuple[str, ast.AST]]:
    for i in range(len(call.args) - 1):
        args = list(call.args)
        args[i], args[i + 1] = args[i + 1], args[i]
        yield "swapped", changed(call, args=args)
    match call.func:
        case ast.Name("list" | "set" | "sorted" | "reversed") if len(call.args) == 1:
            yield "forgotten part", call.args[0]
        case ast.Name(name) if name in names.functions:
            for other in lookalikes(name, names.functions):
                yield "method", changed(call, func=ast.Name(other))
        case ast.Attribute(attr=name):
            others = MIXED_UP_METHODS.get(name, [])
            if name in names.methods:
                others = lookalikes(name, names.methods)
            for other in others:
                yield "method", changed(call, func=changed(call.func, attr=other))
            if not call.args:
                yield "forgotten part", call.func
