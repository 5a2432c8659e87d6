"""Replaying a plan on a solution with one operation spoilt and a stand-in in its place."""

import ast
import importlib
import sys
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from grader.assignment import load
from grader.contract.case import Mode
from grader.contract.names import key
from grader.contract.observation import Ruling
from grader.contract.source import Source
from grader.plan import plan_for
from grader.sandbox import wire
from grader.sandbox.child.replay import Replay
from grader.sandbox.child.unchanged import PACKAGE
from grader.sandbox.messages import Remedies, Request, differences, request_line, settings_for
from grader.sandbox.runner import Runner

SOLUTIONS = Path(__file__).parents[1] / "solutions"


def solution(kind, style):
    return {p.name: p.read_text(encoding="utf-8") for p in (SOLUTIONS / kind / style).glob("*.py")}


def definition(tree, op):
    """The function, or for an operation that is the class itself, its constructor."""
    functions = [node for node in tree.body if isinstance(node, ast.FunctionDef)]
    graph = [n for n in tree.body if isinstance(n, ast.ClassDef) and n.name == "Graph"]
    functions += [node for cls in graph for node in cls.body if isinstance(node, ast.FunctionDef)]
    functions = [f for f in functions if f.name == "__init__" or not f.name.startswith("_")]
    for name in (key(op), "init" if op in ("Graph", "create_graph") else ""):
        for function in functions:
            if key(function.name) == name:
                return function
    return None


def spoilt(text, op, how):
    """With `how` a number, that simple statement of the operation is gone. None if it has none."""
    tree = ast.parse(text)
    function = definition(tree, op)
    if function is None:
        return None
    if how == "stub":
        function.body = ast.parse("raise NotImplementedError").body
    elif how == "absent":
        function.name = "unrelated"
    else:
        simple = (ast.Assign, ast.AugAssign, ast.Expr, ast.Delete, ast.Return)
        places = [
            (block, index)
            for node in ast.walk(function)
            for block in (getattr(node, "body", None), getattr(node, "orelse", None))
            if isinstance(block, list)
            for index, statement in enumerate(block)
            if isinstance(statement, simple)
            and not ast.unparse(statement).startswith(("print", "'"))
        ]
        if how >= len(places):
            return None
        block, index = places[how]
        block[index] = ast.Pass()
    return ast.unparse(tree)


@cache
def assignment_for(kind):
    return load(SOLUTIONS / "numpy.yaml" if kind == "adjacency_matrix" else kind)


@contextmanager
def loaded(kind, files):
    """In this process: the solutions are the suite's own."""
    assignment = assignment_for(kind)
    name = assignment.contract.dialect("python").subject
    settings = settings_for(assignment, Source("python", f"{kind}.py", files), name)
    module, _, cls = name.partition(":")
    finders, progress = list(sys.meta_path), [0] * wire.SLOTS
    try:
        subject = getattr(importlib.import_module(module), cls)(settings, progress)
        yield subject, Replay(subject, settings["operations"], progress)
    finally:
        sys.meta_path[:] = finders
        for name in [name for name in sys.modules if name.startswith(PACKAGE)]:
            del sys.modules[name]


@cache
def cases(kind, every):
    """Every so many of the plan's cases, each with its mode."""
    assignment = assignment_for(kind)
    plan, across = plan_for(assignment, 0, False), assignment.contract.across
    long = [case for case in plan.long if every == 1 or len(case.calls) < 100]
    found = [(case, Mode.PLAIN) for case in plan.core[::every] + long[::every]]
    for item, suite in plan.suites.items():
        found += [(case, across[item].mode) for case in suite[::every]]
    return [(case, mode, request_line(case, mode).decode()) for case, mode in found]


def first_difference(kind, files, ops, every=1):
    """The calls and the deviation of the first case that fails with stand-ins for `ops`."""
    with loaded(kind, files) as (_, replay):
        replay.remedy(remedies(kind, ops))
        tests = cases(kind, every)
        return first_wrong(kind, tests, (replay.answer(line).encode() for _, _, line in tests))


def first_difference_in_c(files, each_ops, every=1):
    """The same for each list of operations. The code is built once, and runs in a child."""
    assignment, tests = assignment_for("multilist"), cases("multilist", every)
    main = max((path for path in files if path.endswith(".c")), key=lambda path: len(files[path]))
    source, dialect = Source("c", main, files), assignment.contract.dialect("c")
    extra = dialect.prepare(source, assignment, ())
    with Runner(settings_for(assignment, source, dialect.subject, extra), assignment) as runner:
        runner.allow(10**6)
        for ops in each_ops:
            lines = Remedies(stand_ins=stand_ins("multilist", ops)).line()
            replies = runner.run([Request(text.encode(), lines) for _, _, text in tests])
            yield first_wrong("multilist", tests, replies)


def stand_ins(kind, ops):
    contract = assignment_for(kind).contract
    return tuple((op, contract.stand_in(op)) for op in ops)


def remedies(kind, ops):
    return {"patches": [], "stand_ins": list(stand_ins(kind, ops))}


def first_wrong(kind, tests, replies):
    contract = assignment_for(kind).contract
    for (case, _, _), reply in zip(tests, replies, strict=True):
        for deviation, before in differences(case, reply) if reply != case.answer else ():
            ruling, _ = contract.ruling(case, deviation, before)
            if ruling is Ruling.WRONG:
                return case.calls[: deviation.at + 1], deviation
            if ruling is Ruling.DIVERGED:
                break
    return None
