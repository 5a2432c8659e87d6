"""A test's graph written into the declared fields, for a student whose inserts are broken."""

import json
from typing import Any

from grader.contract.case import Case
from grader.contract.values import (
    BUILT_MARK,
    MADE,
    MAP,
    RECORD,
    SET,
    TUPLE,
    is_built,
    members_of,
    pack,
    pairs_of,
)
from grader.kinds.declared.declaration import Declaration
from grader.sandbox.messages import read_answer, with_set_up


def built(declaration: Declaration, case: Case) -> Case | None:
    """Return the case on a written state, if the fields are plain and show all of its set-up."""
    calls, survey = case.set_up_calls, declaration.survey
    graphs = read_answer(case.answer).states[0]
    if len(graphs) != 1 or not calls or is_built(calls[0].args):
        return None
    text = json.dumps(graphs)
    holds_objects = any(f'{{"{tag}":' in text for tag in (MADE, RECORD))
    if holds_objects or any(c.out > 0 or c.op not in survey.in_fields for c in calls[1:]):
        return None
    inserted = [vertex for call in calls for vertex in declaration.vertices_of(call)]
    fields = {
        name: _as_stored(value, survey.layers[name], inserted)
        for name, value in zip(declaration.fields, graphs[0], strict=True)
    }
    written = BUILT_MARK + json.dumps({"fields": fields, "calls": calls})
    return with_set_up(case, [calls[0]._replace(args=(*calls[0].args, written))])


def _as_stored(value: Any, layers: list[str], inserted: list[Any]) -> Any:
    """In the solution's containers. A dict's vertices come in the order of their inserts.

    What has no order stays sorted: some students keep it so, and none can count on less.
    """
    if (pairs := pairs_of(value)) is not None:
        pairs.sort(key=lambda pair: [*inserted, pack(pair[0])].index(pack(pair[0])))
        return {MAP: [[name, _as_stored(member, layers[1:], inserted)] for name, member in pairs]}
    members = members_of(value)
    if members is None or not layers:
        return value
    stored = [_as_stored(member, layers[1:], inserted) for member in members]
    return {layers[0]: stored} if layers[0] in (SET, TUPLE) else stored
