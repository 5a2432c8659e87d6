"""Values and calls as Python."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from grader.contract import values
from grader.contract.call_text import GRAPH, filled_in, split_last
from grader.contract.calls import Call, graph_name
from grader.contract.values import members_of, pairs_of, unpack
from grader.kinds.declared.declaration import Declaration, Declared

_DEEPEST = 20


def spell(value: Any, names: Mapping[int, str], depth: int = 0) -> str:
    """`value` may come from a student's child, and have any shape."""

    def listed(members: list[Any]) -> str:
        return ", ".join(spell(member, names, depth + 1) for member in members)

    if depth > _DEEPEST:
        return "..."
    if isinstance(value, list):
        return f"[{listed(value)}]"
    if not isinstance(value, dict):
        return repr(value)
    if (pairs := pairs_of(value)) is not None:
        entries = (f"{listed([_as_key(name)])}: {listed([member])}" for name, member in pairs)
        return f"{{{', '.join(entries)}}}"
    if (members := members_of(value)) is not None:
        if values.TUPLE in value:
            return f"({listed(members)}{',' if len(members) == 1 else ''})"
        return f"{{{listed([_as_key(member) for member in members])}}}" if members else "set()"
    if isinstance(fields := value.get(values.RECORD), dict):
        return f"<{', '.join(f'{name}={listed([field])}' for name, field in fields.items())}>"
    if values.FLOAT in value:
        return f"float({str(value[values.FLOAT])!r})"
    if isinstance(label := value.get(values.MADE), int):
        return names.get(label, "<an object made earlier>")
    return str(value.get(values.STRANGE, "a value that cannot be read"))


def spell_arguments(call: Call, names: Mapping[int, str]) -> list[str]:
    given = call.args[:-1] if values.is_built(call.args) else call.args
    return [spell(unpack(argument), names) for argument in given]


def spell_calls(declaration: Declaration, calls: Sequence[Call]) -> Iterator[str]:
    """Spell them in the solution's own names, for an instructor."""
    names = declaration.names_in(calls)
    for call in calls:
        graph, given = graph_name(call.on), spell_arguments(call, names)
        creates = call.op == declaration.graph_class
        line = call.op if creates else f"{graph}.{call.op}"
        line += "" if call.op in declaration.survey.properties else f"({', '.join(given)})"
        if text := declaration.operations.get(call.op, Declared()).call:
            line = filled_in(text, given, {GRAPH: graph})
        (before, last), target = split_last(line), graph if creates else names.get(call.out)
        yield f"{before}{target} = {last}" if target else line


def _as_key(value: Any) -> Any:
    return {values.TUPLE: [_as_key(x) for x in value]} if isinstance(value, list) else value
