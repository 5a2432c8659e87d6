"""An exception in one of the grader's frames is the student's if their object explains it."""

from collections import UserDict
from http import HTTPStatus
from types import SimpleNamespace
from weakref import ref

import pytest

from grader.contract.names import Fields, Getters
from grader.sandbox.child.errors import GraderBug, raise_if_ours
from grader.sandbox.child.values import members


class NoIterator:
    def __iter__(self):
        return 7


class NoValues(UserDict):
    values = None


class Node:
    id = property(lambda node: node._id)

    def __init__(self, held):
        self._id, self.next = held, None


class Wrapping(Node):
    id = property(len)


def read_without_its_field(record):
    getters = Getters(Fields({"Node": {"id": [], "next": []}}, {}), "Node")
    getters.read(record)
    del record.next
    getters.read(record)


@pytest.mark.parametrize(
    "encode",
    [
        lambda: members(NoIterator()),
        lambda: members(NoValues(a=1), lambda _: False),
        lambda: read_without_its_field(SimpleNamespace(id=1, next=None)),
        lambda: read_without_its_field(Node(1)),
        lambda: read_without_its_field(Wrapping(ref(Node))),
        lambda: read_without_its_field(Wrapping(HTTPStatus.OK)),
    ],
)
def test_an_odd_value_is_the_students(encode):
    with pytest.raises((TypeError, AttributeError)) as caught:
        encode()
    assert caught.traceback[-1].frame.f_globals["__name__"].startswith("grader.")
    raise_if_ours(caught.value, is_encoding=True)


def test_a_name_excuses_no_function_of_the_graders():
    space = {"__name__": members.__module__}
    exec("def members(value): return value[0]", space)
    with pytest.raises(TypeError) as caught:
        space["members"](None)
    with pytest.raises(GraderBug):
        raise_if_ours(caught.value, is_encoding=True)
