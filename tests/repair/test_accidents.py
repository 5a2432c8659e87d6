"""An exception reaches the judge as typed fields."""

import pytest

from grader.languages.python.accidents import UNPARSED, described


@pytest.mark.parametrize(
    ("code", "kind", "error", "name"),
    [
        ("heapq.heapify([])", "raised", "NameError", "heapq"),
        ("def f():\n n += 1\nf()", "raised", "UnboundLocalError", "n"),
        ("[].push(1)", "raised", "AttributeError", "push"),
        ("None.next = 1", "none", "AttributeError", "next"),
        ("class G:\n def add(self): ...\nG().add(1)", "raised", "TypeError", "add"),
        ("size = 0\nsize()", "uncallable", "TypeError", ""),
        ("{}['a']", "raised", "KeyError", ""),
        ("eval('1 +')", "raised", "SyntaxError", ""),
        (f"raise SyntaxError({UNPARSED!r})", "unparsed", "SyntaxError", ""),
    ],
)
def test_an_exception_has_a_kind_a_class_and_a_name(code, kind, error, name):
    with pytest.raises(Exception) as raised:
        exec(code, {})
    found = described(raised.value)
    assert (found["kind"], found["error"], found["name"]) == (kind, error, name)
