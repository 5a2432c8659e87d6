"""Reading the classes and functions of an instructor's Python file, without running it."""

import ast
import re
import sys
from itertools import takewhile

from grader.contract.definitions import Class, Definitions, Function, Parameter
from grader.languages.python.imports import imported
from grader.languages.python.nodes import FUNCTIONS, is_stub, name_of

_SPECIAL = ("__len__", "__contains__", "__iter__", "__getitem__")
_Def = ast.FunctionDef | ast.AsyncFunctionDef


def definitions(text: str) -> Definitions:
    try:
        tree = ast.parse(text)
    except (ValueError, RecursionError) as error:
        raise SyntaxError(str(error)) from None
    lines = text.split("\n")
    classes = tuple(_class(node, lines) for node in tree.body if isinstance(node, ast.ClassDef))
    functions = _functions(tree.body, lines, in_class=False)
    packages = {parts[0] for dots, parts in imported(text) if not dots} - sys.stdlib_module_names
    return Definitions(classes, functions, tuple(packages), _graph_form(tree), _labels_like(tree))


def _class(node: ast.ClassDef, lines: list[str]) -> Class:
    inits = [n for n in node.body if isinstance(n, FUNCTIONS) and n.name == "__init__"]
    constructors = [_parameters(init)[1:] for init in inits[-1:]]
    fields = [
        part.attr
        for init in inits
        for part in ast.walk(init)
        if isinstance(part, ast.Attribute) and isinstance(part.ctx, ast.Store)
        if name_of(part.value) == "self"
    ]
    declared = [
        Parameter(name_of(n.target), _code(n.annotation), _code(n.value))
        for n in node.body
        if isinstance(n, ast.AnnAssign)
    ]
    if not inits and {"dataclass", "NamedTuple"} & {
        *map(name_of, node.decorator_list + node.bases)
    }:
        constructors, fields = [tuple(declared)], [field.name for field in declared]
    bases, methods = tuple(map(name_of, node.bases)), _functions(node.body, lines, in_class=True)
    return Class(node.name, bases, tuple(constructors), methods, tuple(dict.fromkeys(fields)))


def _functions(body: list[ast.stmt], lines: list[str], in_class: bool) -> tuple[Function, ...]:
    written = [node for node in body if isinstance(node, FUNCTIONS)]
    nodes = {
        node.name: node for node in written if "setter" not in map(name_of, node.decorator_list)
    }
    functions = []
    for name, node in nodes.items():
        if name.startswith("_") and name not in _SPECIAL:
            continue
        calls, raises = _effects(node, nodes)
        decorators = set(map(name_of, node.decorator_list))
        above = takewhile(lambda line: line.strip()[:1] == "#", reversed(lines[: node.lineno - 1]))
        function = Function(
            name,
            _parameters(node)[in_class and "staticmethod" not in decorators :],
            is_property="property" in decorators,
            is_static=bool(decorators & {"staticmethod", "classmethod"}),
            is_stub=is_stub(node),
            calls=calls,
            raises=raises,
            unfit=_unfit(node),
            doc=" ".join([*reversed(list(above)), ast.get_docstring(node) or ""]),
        )
        functions.append(function)
    return tuple(functions)


def _effects(node: _Def, siblings: dict[str, _Def]) -> tuple[frozenset[str], frozenset[str]]:
    """Return what it calls and what it raises, itself or through private siblings."""
    reached, calls, raises = [node], set(), set()
    for function in reached:
        for part in ast.walk(function):
            if isinstance(part, ast.Raise) and part.exc:
                raises.add(name_of(part.exc))
            elif isinstance(part, ast.Call):
                calls.add(name := name_of(part))
                if name[:1] == "_" and name in siblings and siblings[name] not in reached:
                    reached.append(siblings[name])
    return frozenset(calls - {node.name}), frozenset(raises - {"NotImplementedError"})


def _parameters(node: _Def) -> tuple[Parameter, ...]:
    given = [*node.args.posonlyargs, *node.args.args]
    defaults = [""] * (len(given) - len(node.args.defaults)) + list(map(_code, node.args.defaults))
    return tuple(
        Parameter(one.arg, _code(one.annotation).strip("'"), default)
        for one, default in zip(given, defaults, strict=True)
    )


def _unfit(node: _Def) -> str:
    if isinstance(node, ast.AsyncFunctionDef):
        return "it is asynchronous"
    return "an argument must be given by name" if None in node.args.kw_defaults else ""


def _labels_like(tree: ast.Module) -> str:
    """Look at the first constant that is added to something, or that is the key of a graph."""
    for node in ast.walk(tree):
        firsts: list[ast.expr | None] = []
        if isinstance(node, ast.Call) and re.match("(add|insert)_?[vVnNeE]", name_of(node)):
            firsts += node.args[:1]
        elif isinstance(node, ast.Dict) and _rows_of(node):
            firsts += node.keys[:1]
        if firsts and isinstance(firsts[0], ast.Constant):
            return "numbers" if isinstance(firsts[0].value, int) else "text"
    return ""


def _graph_form(tree: ast.Module) -> str:
    """Tell a dict of sets from a dict of lists, which most functions accept alike."""
    forms = (_rows_of(node) for node in ast.walk(tree) if isinstance(node, ast.Dict))
    return next(filter(None, forms), "")


def _rows_of(node: ast.Dict) -> str:
    rows = node.values if len(node.values) > 2 else []
    if rows and all(isinstance(row, ast.Set) or name_of(row) == "set" for row in rows):
        return "sets"
    return "lists" if rows and all(isinstance(row, ast.List) for row in rows) else ""


def _code(node: ast.expr | None) -> str:
    return ast.unparse(node) if node else ""
