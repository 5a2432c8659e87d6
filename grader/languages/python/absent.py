"""An import that fails costs only the operations that use what it names."""

from __future__ import annotations

import ast
from collections.abc import Callable
from typing import Any, NoReturn

HOOK = "__absent__"

_SHIELDED = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Try)
_DERIVING = "call getitem or ror and add radd sub rsub mul rmul truediv rtruediv pow neg"
_NEEDING = (
    "bool iter len contains eq ne lt le gt ge index int float enter exit setitem "
    "instancecheck subclasscheck mro_entries"
)


class Absent:
    """Stands for what could not be imported, and raises that error when it is used.

    While a module loads, its parts and results are absent too. So a decorator, a constant or a
    default argument passes the error on to the code that needs it.
    """

    def __init__(self, error: ImportError, is_loading: Callable[[], bool]) -> None:
        self.__error, self.__is_loading = error, is_loading

    def __getattr__(self, name: str) -> Absent:
        if name.startswith("__"):
            raise AttributeError(name)
        return self._derive()

    def __hash__(self) -> int:
        return 0

    def _derive(self, /, *_: Any, **__: Any) -> Absent:
        return self if self.__is_loading() else self._refuse()

    def _refuse(self, /, *_: Any) -> NoReturn:
        raise type(self.__error)(*self.__error.args)


for _names, _method in ((_DERIVING, Absent._derive), (_NEEDING, Absent._refuse)):
    for _name in _names.split():
        setattr(Absent, f"__{_name}__", _method)


class TolerantImports(ast.NodeTransformer):
    """Gives each imported name `except ImportError: name = HOOK("name")`.

    An import in a function fails when that is called, and one under `try` is the student's affair.
    """

    def visit(self, node: ast.AST) -> Any:
        if isinstance(node, ast.Import):
            return [_tolerant(ast.Import([alias]), alias, node) for alias in node.names]
        if isinstance(node, ast.ImportFrom) and node.module != "__future__":
            return [
                _tolerant(ast.ImportFrom(node.module, [alias], node.level), alias, node)
                for alias in node.names
            ]
        return node if isinstance(node, (*_SHIELDED, ast.expr)) else self.generic_visit(node)


def _tolerant(single: ast.stmt, alias: ast.alias, original: ast.stmt) -> ast.stmt:
    name = alias.asname or alias.name.partition(".")[0]
    call = ast.Call(ast.Name(HOOK, ast.Load()), [ast.Constant(name)], [])
    instead = ast.Expr(call) if name == "*" else ast.Assign([ast.Name(name, ast.Store())], call)
    handler = ast.ExceptHandler(ast.Name("ImportError", ast.Load()), None, [instead])
    guarded = ast.copy_location(ast.Try([single], [handler], [], []), original)
    return ast.fix_missing_locations(guarded)
