import ast
import json
from textwrap import dedent
from types import ModuleType

import pytest

from grader.languages.python.changes import numbered
from grader.languages.python.patching import Patcher
from grader.sandbox.child.subject import CannotApply

SOURCE = dedent("""\
    from __future__ import annotations
    import functools
    from dataclasses import dataclass, field
    LIMIT = 1
    def logged(function):
        @functools.wraps(function)
        def wrapper(*args):
            return function(*args) + 0
        return wrapper
    @dataclass
    class Record:
        count: int = 1
        items: Unknown = field(default_factory=list)
    class Base:
        def value(self):
            return 1
    class Outer:
        class Box(Base):
            def __init__(self):
                self.__hidden = 1
            def value(self):
                return super().value()
            @property
            def hidden(self):
                return self.__hidden
            @staticmethod
            def each():
                yield 1
    @logged
    def decorated():
        return 1 * 1
    def outer(start=1):
        def inner():
            return start
        total = inner()
        total *= LIMIT
        return total
    """)


def loaded():
    module = ModuleType("dataclasses")  # A dataclass looks its module up by name.
    module.__file__ = "m.py"
    exec(compile(SOURCE, "m.py", "exec"), vars(module))
    return module, Patcher([module], {"m.py": SOURCE})


def patch(line, text, action="replace"):
    nodes = [n for n in ast.walk(numbered(SOURCE)) if isinstance(n, ast.stmt)]
    (number,) = [n.number for n in nodes if n.lineno == line]
    return json.loads(json.dumps(["m.py", [[number, action, text]]]))


@pytest.mark.parametrize(
    ("change", "probe"),
    [
        ((4, "LIMIT = 2"), "outer()"),
        ((8, "return function(*args) + 1"), "decorated()"),
        ((12, "count: int = 2"), "Record().count"),
        ((20, "self.__hidden = 2"), "Outer.Box().hidden"),
        ((22, "return super().value() + 1"), "Outer.Box().value()"),
        ((22, "return 2"), "Outer.Box().value()"),
        ((25, "return self.__hidden + 1"), "Outer.Box().hidden"),
        ((28, "yield 1", "after"), "sum(Outer.Box.each())"),
        ((31, "return 2"), "decorated()"),
        ((32, "def outer(start=2):", "head"), "outer()"),
        ((34, "return start + 1"), "outer()"),
    ],
)
def test_a_patch_takes_effect_until_it_is_undone(change, probe):
    module, patcher = loaded()
    for _ in range(2):
        undo = patcher.apply(patch(*change))
        assert eval(probe, vars(module)) == 2
        undo()
        assert eval(probe, vars(module)) == 1


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_two_patches_in_one_function_work_in_any_order(order):
    module, patcher = loaded()
    both = [patch(35, "total += 10", "after"), patch(37, "return -total")]
    undos = [patcher.apply(both[index]) for index in order]
    assert module.outer() == -11
    undos.pop()()
    assert module.outer() == (11, -1)[order[0]]
    undos.pop()()
    assert module.outer() == 1


def test_a_statement_that_one_patch_moves_takes_anothers_change_along():
    module, patcher = loaded()
    patcher.apply(patch(36, "total *= 5"))
    assert module.outer() == 5
    patcher.apply(patch(37, patch(36, "")[1][0][0], "after"))
    assert module.outer() == 1


def test_no_line_moves():
    module, patcher = loaded()
    patcher.apply(patch(35, "if total:\n    total = None", "after"))
    with pytest.raises(TypeError) as caught:
        module.outer()
    assert caught.tb.tb_next.tb_lineno == 36
    assert (module.outer.__code__.co_filename, module.outer.__code__.co_firstlineno) == ("m.py", 32)


@pytest.mark.parametrize(
    "change",
    [(36, "break"), (36, "total = = 1"), (4, "LIMIT = 1 / 0"), (32, "def outer(a=b):", "head")],
)
def test_a_patch_that_cannot_apply_leaves_the_others_in_force(change):
    module, patcher = loaded()
    patcher.apply(patch(37, "return -total"))
    with pytest.raises(CannotApply):
        patcher.apply(patch(*change))
    assert module.outer() == -1


@pytest.mark.parametrize("name", ["__dict__", "__class__"])
def test_a_patch_may_give_a_variable_any_name(name):
    module, patcher = loaded()
    undo = patcher.apply(patch(4, f"{name} = 0"))
    assert vars(module)[name] == 0
    undo()
    assert name not in vars(module)
