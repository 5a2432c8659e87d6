"""The assertions of a Python script for a course's own class, and the functions that they use."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from grader.contract.reproduction import Reproduction
from grader.contract.values import (
    ABSOLUTE_TOLERANCE,
    EITHER,
    MADE,
    RECORD,
    RELATIVE_TOLERANCE,
    SET,
    STRANGE,
    members_of,
    pairs_of,
)
from grader.kinds.declared.declaration import WORD
from grader.kinds.declared.spelling import spell
from grader.text import printable

READ_GENERATOR = "\nresult = list(result) if hasattr(result, '__next__') else result"
HELPERS = {
    "same": f'''
class AnyOrder(list): pass
class Either(list): pass
class Made(list): pass
class Pairs(list): pass
class Fields(dict): pass


def same(yours, right):
    """Any iterable serves for a list, and a float may be a little off."""
    if isinstance(right, Either):
        return any(same(yours, choice) for choice in right)
    if isinstance(right, Fields):
        names = {{name.replace("_", "").lower(): name for name in dir(yours)}}
        fields = {{name: getattr(yours, names[name]) for name in right if name in names}}
        return same({{n: f() if callable(f) else f for n, f in fields.items()}}, dict(right))
    if isinstance(right, (dict, Pairs)):
        pairs = AnyOrder(map(list, right.items()) if isinstance(right, dict) else right)
        return hasattr(yours, "items") and same(yours.items(), pairs)
    if isinstance(right, Made):
        known = [x for x in made if x is yours] or [x for x in made if type(x) is type(yours)]
        return next((x for x in known if x is yours or x == yours), None) is right[0]
    if not isinstance(right, list):
        numbers = {{type(yours), type(right)}} in ({{float}}, {{int, float}})
        room = numbers and {RELATIVE_TOLERANCE} * abs(right) + {ABSOLUTE_TOLERANCE}
        close = numbers and abs(yours - right) < room
        try:
            return close or (yours == right and yours != object())
        except AttributeError:  # Its __eq__ takes only its own kind.
            return False
    if isinstance(yours, str) or not hasattr(yours, "__iter__"):
        return False
    left = [member for member, _ in zip(yours, range(len(right) + 1))]
    for member in right:
        places = range(len(left) if isinstance(right, AnyOrder) else len(left[:1]))
        found = [at for at in places if same(left[at], member)]
        if not found:
            return False
        del left[found[0]]
    return not left''',
    "printed": f'''
import contextlib, io, re

@contextlib.contextmanager
def printed(pattern=r"{WORD}"):
    words = []
    with contextlib.redirect_stdout(io.StringIO()) as text:
        yield words
    words += re.findall(pattern, text.getvalue())''',
    "newest": """
def newest(listed, older):
    return next(x for x in listed if not any(x is old for old in older))""",
}


def checks(
    example: Reproduction, names: Mapping[int, str], place: Callable[[str, str], str]
) -> Iterator[str]:
    """Yield the assertions that follow the last call."""
    last, deviation = example.calls[-1], example.deviation
    if names:
        # An object is known by what it is before what it equals, which may be everything.
        yield f"made = [{', '.join(names.values())}]"
    for graph, wrong in example.wrong.items():
        for name in wrong:
            yours = place(graph, name)
            yield f"assert same({yours}, {_literal(example.facts[graph][name], names)}), {yours}"
    if deviation.kind != "result" or last.raises:
        return
    result = names.get(last.out, "result")
    if example.several:
        yield f"# Several answers are right, such as {printable(spell(deviation.expected, names))}."
        yield f"assert not {_is_answer(result, deviation.actual, names)}, {result}"
    elif last.out > 0 and deviation.expected == {MADE: last.out}:
        yield f"assert not isinstance({result}, (type(None), int, str)), {result}"
    else:
        yield f"assert same({result}, {_literal(deviation.expected, names)}), {result}"


def _is_answer(result: str, answer: Any, names: Mapping[int, str]) -> str:
    try:
        return f"same({result}, {_literal(answer, names)})"
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return "True"  # A student's answer that cannot be written down is no right one.


def _literal(wanted: Any, names: Mapping[int, str]) -> str:
    """A pattern as Python, for the script's `same`."""

    def listed(members: list[Any]) -> str:
        return f"[{', '.join(_literal(member, names) for member in members)}]"

    tagged = wanted if isinstance(wanted, dict) else {}
    if EITHER in tagged:
        return f"Either({listed(tagged[EITHER])})"
    if RECORD in tagged:
        fields = (f"{name!r}: {_literal(value, names)}" for name, value in tagged[RECORD].items())
        return f"Fields({{{', '.join(fields)}}})"
    if (pairs := pairs_of(wanted)) is not None:
        if any(isinstance(key, (list, dict)) for key, _ in pairs):
            return f"Pairs({listed(pairs)})"
        return f"{{{', '.join(f'{key!r}: {_literal(value, names)}' for key, value in pairs)}}}"
    if (members := members_of(wanted)) is not None:
        return f"AnyOrder({listed(members)})" if SET in tagged else listed(members)
    if MADE in tagged:
        return f"Made([{names[tagged[MADE]]}])"
    if STRANGE in tagged or (tagged and "float" not in tagged):
        raise ValueError("it has no literal")
    return spell(wanted, names)
