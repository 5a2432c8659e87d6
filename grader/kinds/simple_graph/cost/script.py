"""A cost probe as Python. Its script carries the grader's own counter, so it needs no clock."""

from __future__ import annotations

import ast
import inspect
import re
from functools import cache

from grader.contract.calls import Call
from grader.kinds.simple_graph.cost.measuring import Violation
from grader.languages.python.dialect import PythonDialect
from grader.languages.python.meter import builtin_costs, counter, growth, rewrite

_SCRIPT = '''\
# {message}
SIZES = {sizes}


def work(n):
    """What one call typically costs on a hub with n leaves."""
{set_up}
    works = []
    for i in [n * quarter // 4 for quarter in {quarters}]:
{prepare}        call = lambda: {call}
        works.append(counter.measure(call, collection={collection}, weigh={weigh}))
    steps = sorted(w["steps"] for w in works)[len(works) // 2]
    return {{"steps": steps, "memory": min(w["memory"] for w in works)}}


def check():
    works = [work(n) for n in SIZES]
    for kind in "steps", "memory":
        amounts = [w[kind] for w in works]
        print(f"{{kind}} for n = {{SIZES}}: {{amounts}}")
        assert not grows(kind, SIZES, amounts, linear={linear}), f"too much growth in {{kind}}"
    print("passed")


# The rest counts work: each line that runs, and each member that a built-in visits or moves.
{counter}

import builtins, faulthandler, os
from importlib.machinery import SourceFileLoader

FILES = set(map(os.path.abspath, {files}))
get_code = SourceFileLoader.get_code


def compile(tree, path, *how):
    return builtins.compile(rewrite(tree), os.path.abspath(path), *how)


def get_counting_code(loader, name):
    if os.path.abspath(loader.path) not in FILES:
        return get_code(loader, name)
    return compile(ast.parse(loader.get_data(loader.path)), loader.path, "exec")


SourceFileLoader.get_code = get_counting_code
counter = WorkCounter(FILES, work.__code__.co_filename, lambda: None)
vars(builtins).update(counter.hooks)
sys.setrecursionlimit(4000)
{loading}

faulthandler.dump_traceback_later({patience}, exit=True)
os._exit = sys.exit
try:
    check()
except SystemExit:
    raise AssertionError("a call ended the program")
'''
_PATIENCE_SECONDS = 60


class _Code(str):
    """An argument that is written as it stands."""

    __repr__ = str.__str__


class CostProgram:
    def __init__(self, dialect: PythonDialect, violation: Violation) -> None:
        self._violation = violation
        self._dialect, self._operations = dialect, dialect.contract.operations

    def steps(self) -> list[str]:
        size = f"n = {self._violation.sizes[-1]}"
        probe = [] if self._violation.kind == "set-up" else self._probe("n // 2", "")
        return [size, *self._star(""), *probe]

    def script(self, message: str, all_sizes: tuple[int, ...]) -> str:
        source = self._dialect.source
        loading, module = self._dialect.loading()
        # The module gets a name that the script's own cannot hide.
        loading = [*loading, f"submission = {module}"]
        *prepare, call = self._probe("i", "submission.")
        probe = self._violation.probe
        return _SCRIPT.format(
            message=message,
            sizes=list(all_sizes if self._violation.accident else self._violation.sizes),
            set_up="\n".join(f"    {line}" for line in self._star("submission.")),
            quarters=probe.quarters(spread=True),
            weigh=not probe.spans_hub,
            prepare="".join(f"        {line}\n" for line in prepare),
            call=call,
            collection=self._operations[probe.op].returns == "positions",
            linear=probe.linear,
            counter=_counter(),
            files=sorted(source.files),
            loading="\n".join(loading),
            patience=_PATIENCE_SECONDS,
        )

    def _call(self, op: str, args: list[str], module: str) -> str:
        handles = self._operations[op].handles
        call = Call(op, (*range(handles), *map(_Code, args[handles:])))
        return self._dialect.expression(call, dict(enumerate(args)), module)

    def _star(self, module: str) -> list[str]:
        ends = self._violation.star.directed("hub", "leaves[i]")
        leaf = self._call("insert_vertex", ["i + 2"], module)
        edge = self._call(self._violation.star.builder, [*ends, "n + i + 2"], module)
        return [
            f"g = {self._call('Graph', [], module)}",
            f"hub = {self._call('insert_vertex', ['1'], module)}",
            f"leaves = [{leaf} for i in range(n)]",
            f"edges = [{edge} for i in range(n)]",
        ]

    def _probe(self, index: str, module: str) -> list[str]:
        new, spoke, element = (f"{k} * n" + " + i" * bool(module) for k in (3, 4, 5))
        names = {"leaf": f"leaves[{index}]", "edge": f"edges[{index}]", "element": element}
        star, roles = self._violation.star, self._violation.probe.roles
        prepare = [
            f"new = {self._call('insert_vertex', [new], module)}",
            self._call(star.builder, [*star.directed(names["leaf"], "new"), spoke], module),
        ]
        if odd := self._violation.probe.odd_edge:
            inserted = self._call(odd.builder, [*odd.directed("hub", "new"), element], module)
            prepare.append(f"{roles[0]} = {inserted}")
        call = self._call(
            self._violation.probe.op, [names.get(role, role) for role in roles], module
        )
        return [*prepare, call] if self._violation.probe.needs_new else [call]


@cache
def _counter() -> str:
    """These modules as one text, less their docstrings and their imports of each other."""
    texts = []
    for module in (growth, builtin_costs, rewrite, counter):
        text = inspect.getsource(module)
        lines = text.splitlines()[ast.parse(text).body[0].end_lineno :]
        texts.append(re.sub(r"(?m)^from grader\..*\n", "", "\n".join(lines)))
    return "\n\n".join(texts)
