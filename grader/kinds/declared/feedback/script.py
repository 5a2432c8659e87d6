"""A program that shows a fault without the grader."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any

from grader.contract.calls import Call, graph_name
from grader.contract.observation import Observation
from grader.kinds.declared.child.subject import WORD
from grader.kinds.declared.child.values import MADE, RECORD, SET, STRANGE, members_of, pairs_of
from grader.kinds.declared.comparing import ABSOLUTE_TOLERANCE, EITHER, RELATIVE_TOLERANCE
from grader.kinds.declared.dialect import DeclaredDialect
from grader.kinds.declared.reading import listings_of
from grader.kinds.declared.ruling import result_pattern, state_pattern
from grader.kinds.declared.spelling import spell
from grader.languages.python.script_parts import guarded

_FUNCTIONS = {
    "same": f'''
class AnyOrder(list): pass
class Either(list): pass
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
    if not isinstance(right, list):
        numbers = {{type(yours), type(right)}} in ({{float}}, {{int, float}})
        room = numbers and {RELATIVE_TOLERANCE} * abs(right) + {ABSOLUTE_TOLERANCE}
        close = numbers and abs(yours - right) < room
        return close or yours is right or yours == right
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
    "raises": """
def raises(name, call):
    try:
        result = call()
        list(result) if hasattr(result, "__next__") else None
    except Exception as error:
        return name in [kind.__name__ for kind in type(error).__mro__]
    return False""",
    "printed": f'''
def printed(call):
    import contextlib, io, re
    with contextlib.redirect_stdout(io.StringIO()) as text:
        call()
    return re.findall(r"{WORD}", text.getvalue())''',
    "newest": """
def newest(listed, older):
    return next(x for x in listed if not any(x is old for old in older))""",
}


class Script:
    def __init__(self, seen: Observation, dialect: DeclaredDialect) -> None:
        self._seen, self._dialect, self._declaration = seen, dialect, dialect.declaration
        self._names = dialect.names(seen.calls)
        self._module = f"{dialect.loading()[1]}."
        self._has_generators = any("yield" in text for text in dialect.source.files.values())

    def text(self, message: str) -> str:
        calls, accident = self._seen.calls, self._seen.deviation.accident
        lines = self._dialect.steps(calls, self._module)
        *set_up, last = ("\n".join(self._step(at, line)) for at, line in enumerate(lines))
        checks = list(self._state_checks() if self._seen.deviation.kind == "state" else ())
        if self._seen.deviation.kind == "result" and not calls[-1].raises:
            checks = list(self._result_checks())
        body = [*set_up, *guarded(last, accident.kind if accident else ""), *checks]
        used = [name for name in _FUNCTIONS if re.search(rf"(?<![\w.]){name}\(", "\n".join(body))]
        functions = [f"\n{_FUNCTIONS[name]}" for name in used]
        return self._dialect.program(message, [*functions, ""] if functions else [], body)

    def _step(self, at: int, line: str) -> Iterator[str]:
        calls, declaration = self._seen.calls, self._declaration
        call, is_last = calls[at], at == len(calls) - 1
        made = self._dialect.expression(call, self._names, self._module)
        returns = declaration.operations[call.op].returns
        if call.raises:
            yield f"assert raises({call.raises!r}, lambda: {made}), 'it must raise {call.raises}'"
        elif call.op == declaration.graph_class:
            yield line
        elif call.out in self._names:
            yield line
            if returns == "ignored" or call.op in declaration.survey.unreturned:
                yield from self._looking_up(call, calls[:at])
        elif returns == "printed":
            yield f"result = printed(lambda: {made})"
        elif is_last or (self._has_generators and declaration.role(call.op) == "query"):
            yield f"result = {made}"
            if self._has_generators:
                yield "result = list(result) if hasattr(result, '__next__') else result"
        else:
            yield line

    def _looking_up(self, call: Call, before: list[Call]) -> Iterator[str]:
        """For an insert that need not return what it made."""
        listing = listings_of(self._declaration).get(self._declaration.survey.makes[call.op])
        if listing:
            name, older = self._names[call.out], [self._names[c.out] for c in before if c.out > 0]
            listed = self._dialect.expression(Call(listing, on=call.on), self._names, self._module)
            if self._seen.calls[-1] is not call:
                yield f"{name} = {name} or newest({listed}, [{', '.join(older)}])"

    def _result_checks(self) -> Iterator[str]:
        calls, deviation = self._seen.calls, self._seen.deviation
        result = self._names.get(calls[-1].out, "result")
        if self._declaration.operations[calls[-1].op].check:
            yield f"# Several answers are right, such as {spell(deviation.expected, self._names)}."
            yield f"assert not same({result}, {self._wrong(deviation.actual)}), {result}"
        elif calls[-1].out > 0 and deviation.expected == {MADE: calls[-1].out}:
            yield f"assert not isinstance({result}, (type(None), int, str)), {result}"
        else:
            wanted = result_pattern(self._declaration, calls, deviation.expected)
            yield f"assert {self._comparison(result, wanted)}, {result}"

    def _wrong(self, answer: Any) -> str:
        """What cannot be written down is no right answer whatever it is."""
        try:
            return _literal(answer, self._names)
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            return "result"

    def _state_checks(self) -> Iterator[str]:
        calls, declaration = self._seen.calls, self._declaration
        graphs = [graph_name(call.on) for call in calls if call.op == declaration.graph_class]
        patterns = state_pattern(declaration, calls, self._seen.deviation.expected)
        for graph, fields in zip(graphs, patterns, strict=False):
            for name, wanted in zip(declaration.fields, fields, strict=False):
                field = f"{graph}.{self._dialect.field(name)}"
                yield f"assert {self._comparison(field, wanted)}, {field}"

    def _comparison(self, yours: str, wanted: Any) -> str:
        if wanted is None:
            return f"{yours} is None"
        if isinstance(wanted, (str, int)):
            return f"{yours} == {wanted!r}"
        return f"same({yours}, {_literal(wanted, self._names)})"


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
        return names[tagged[MADE]]
    if STRANGE in tagged or (tagged and "float" not in tagged):
        raise ValueError("it has no literal")
    return spell(wanted, names)
