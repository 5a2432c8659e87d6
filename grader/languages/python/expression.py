"""An instructor's `call` as a function, whose names are looked up in the loaded code.

Only the instructor's text is parsed. A student's spelling is put into the syntax tree as a name,
so it can never be read as code.
"""

import ast
import builtins
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from grader.contract.call_text import GRAPH, filled_in
from grader.contract.names import key, matches
from grader.languages.python.isolation import is_students

_CONTAINERS = (dict, list, set, str)
_FILE_NAME = "<call>"


class Use(NamedTuple):
    """A name in the call, and what it is in the loaded code. A member has its class as `owner`.

    `counts` has the number of arguments with which it is called, where the text shows that.
    """

    written: str
    name: str
    value: Any
    owner: type | None
    counts: set[int]


class Expression:
    """One `call`, bound to the names in `space`.

    Raises SyntaxError, with `op` as the file's name, if Python cannot read the text.
    `uses` is in the order of evaluation, and `missing` has the names that were not found.
    `spellings` gives a name's accepted spellings, the best first.
    """

    def __init__(
        self,
        op: str,
        text: str,
        counts: range,
        space: Mapping[str, Any],
        graph_class: type | None,
        spellings: Callable[[str], list[str]],
    ) -> None:
        self._op, self._space, self._spellings = op, space, spellings
        self.uses: dict[str, Use] = {}
        self.missing: list[str] = []
        self._classes: dict[str, type | None] = {GRAPH: graph_class}
        self._trees = {count: _parsed(op, text, count) for count in counts}
        for tree in self._trees.values():
            self._bind(tree)

    def function(self, takes_graph: bool) -> Callable[..., Any]:
        made = {count: self._compiled(count, takes_graph) for count in self._trees}
        if len(made) == 1:
            return made.popitem()[1]
        return lambda *given: made[len(given) - takes_graph](*given)

    def _compiled(self, count: int, takes_graph: bool) -> Callable[..., Any]:
        parameters = [GRAPH] * takes_graph + _arguments(count)
        module: Any = ast.parse(f"def call({', '.join(parameters)}): pass")
        *statements, last = self._trees[count].body
        module.body[0].body = [*statements, ast.Return(last.value)]
        values = {written: use.value for written, use in self.uses.items() if not use.owner}
        made: dict[str, Callable[..., Any]] = {}
        exec(compile(ast.fix_missing_locations(module), _FILE_NAME, "exec"), values, made)
        return made["call"]

    def _bind(self, tree: ast.Module) -> None:
        local = {GRAPH, *_arguments(max(self._trees)), *_assigned(tree)}
        calls = {node.func: node for node in ast.walk(tree) if isinstance(node, ast.Call)}
        for node in _inside_out(tree):
            use = None
            if isinstance(node, ast.Name) and node.id not in local:
                use = self._global(node.id, node in calls)
            elif isinstance(node, ast.Attribute):
                use = self._member(node, node in calls)
            elif isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name):
                self._classes[node.targets[0].id] = self._class_of(node.value)
            if use:
                use = self.uses.pop(use.written, use)
                self.uses[use.written] = use
                use.counts.update(_count(calls[node]) if node in calls else ())

    def _global(self, written: str, is_called: bool) -> Use | None:
        """Bind a name. A student's variable called `list` does not hide the built-in one."""
        if hasattr(builtins, written) and key(written) != key(self._op):
            return None
        names = [name for name, value in self._space.items() if callable(value) or not is_called]
        if name := self._best(written, names):
            return Use(written, name, self._space[name], None, set())
        self.missing += [] if hasattr(builtins, written) else [written]
        return None

    def _member(self, node: ast.Attribute, is_called: bool) -> Use | None:
        """Bind a method or property. A class does not show its objects' fields, so those stay."""
        written, known = node.attr, self._class_of(node.value)
        if not known and any(hasattr(kind, written) for kind in _CONTAINERS):
            return None
        classes = [v for v in self._space.values() if isinstance(v, type) and is_students(v)]
        for owner in [known] if known else classes:
            members = members_of(owner)
            names = [n for n, v in members.items() if is_called or isinstance(v, property)]
            if name := self._best(written, names):
                node.attr = name
                return Use(f".{written}", name, members[name], owner, set())
        self.missing += [f".{written}"] if known and is_called else []
        return None

    def _best(self, written: str, names: list[str]) -> str:
        found = [name for name in matches(self._spellings(written), names) if name.isidentifier()]
        return written if written in found else next(iter(found), "")

    def _class_of(self, node: ast.expr) -> type | None:
        """Return the class that it is, or of which it is an object, if the text shows that."""
        if isinstance(node, ast.Name) and node.id in self._classes:
            return self._classes[node.id]
        named = node.func if isinstance(node, ast.Call) else node
        use = self.uses.get(named.id) if isinstance(named, ast.Name) else None
        return use.value if use and isinstance(use.value, type) else None


def members_of(kind: type) -> dict[str, Any]:
    """Return what the class and its bases define, less what every object has."""
    return {name: value for base in kind.__mro__[-2::-1] for name, value in vars(base).items()}


def _arguments(count: int) -> list[str]:
    return [f"_{number}" for number in range(1, count + 1)]


def _parsed(op: str, text: str, count: int) -> Any:
    tree = ast.parse(filled_in(text, _arguments(count), {}), op)
    compile(tree, op, "exec")  # Such as `return` and `await` are only refused here.
    if not tree.body or not isinstance(tree.body[-1], ast.Expr):
        raise SyntaxError("it must end in an expression", (op, 1, 1, text))
    return tree


def _assigned(tree: ast.AST) -> Iterator[str]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id
        elif isinstance(node, ast.arg):
            yield node.arg
        elif isinstance(node, ast.alias):
            yield node.asname or node.name.partition(".")[0]


def _inside_out(node: ast.AST) -> Iterator[ast.AST]:
    """Yield each node after its parts, and a function after its arguments."""
    parts = list(ast.iter_child_nodes(node))
    for part in [*parts[1:], parts[0]] if isinstance(node, ast.Call) else parts:
        yield from _inside_out(part)
    yield node


def _count(call: ast.Call) -> list[int]:
    is_plain = not call.keywords and not any(isinstance(x, ast.Starred) for x in call.args)
    return [len(call.args)] if is_plain else []
