"""Which kinds of argument a method takes, and which odd values it is written to handle."""

from __future__ import annotations

from itertools import islice, product
from math import inf
from typing import NamedTuple

from grader.course.draft.probe import naming
from grader.course.draft.probe.builder import Builder, Style
from grader.course.draft.probe.members import Member
from grader.course.draft.probe.trials import Trial, share_answered, try_out

_MOST_COMBINATIONS = 12
# A removal that raises unless its edge is there still answers this often.
_ENOUGH = 0.3
_ODD = {"vertex": "absent", "path": "absent_path", "pair": "absent_pair", "weight": "minus_one"}
_NO_ANSWER: tuple[object, ...] = (None, False, -1, inf, [], {})


class Signature(NamedTuple):
    """`trials` are calls with the arguments of `takes`."""

    takes: list[str]
    may_take: list[str]
    trials: list[Trial]


def find_signature(builder: Builder, member: Member) -> Signature | None:
    """None if a parameter needs something that no kind of argument supplies."""
    if member is builder.edge_adder:
        return _of_edge_adder(builder, member)
    if member is builder.vertex_adder and member.parameters and builder.style is not Style.INDICES:
        first = "element" if builder.style is Style.OBJECTS else "new_vertex"
        takes = [first, *("element" for _ in member.required[1:])]
        return Signature(takes, [], try_out(builder, member, takes))
    objects = builder.style is Style.OBJECTS
    choices = [naming.likely_kinds(parameter, objects) for parameter in member.required]
    # A name means here what it means where edges are added: `w` may be a weight, or an end.
    names = [parameter.name for parameter in builder.edge_adder.parameters]
    known = dict(zip(names, builder.edge_kinds, strict=False))
    for place, parameter in enumerate(member.required):
        if parameter.name in known:
            choices[place] = [known[parameter.name], *choices[place]]
        elif parameter.name == "w" and place == 1:
            choices[place] = ["vertex", "weight"]
        elif place > 1 and naming.is_payload(parameter):
            choices[place] = ["weight", *choices[place]]
    found = []
    for kinds in islice(product(*choices), _MOST_COMBINATIONS):
        found.append(Signature(list(kinds), [], try_out(builder, member, kinds)))
        if share_answered(found[-1].trials) >= _ENOUGH:
            break
    if not found:
        return None
    best = max(found, key=lambda signature: share_answered(signature.trials))
    return best._replace(may_take=_optional(builder, member, best))


def _of_edge_adder(builder: Builder, member: Member) -> Signature:
    kinds, needed = list(builder.edge_kinds), max(len(member.required), 1)
    # A weight that is None by default would break whatever adds weights up.
    if len(kinds) > needed and member.parameters[len(kinds) - 1].default is None:
        needed = len(kinds)
    return Signature(kinds[:needed], kinds[needed:], try_out(builder, member, kinds[:needed]))


def _optional(builder: Builder, member: Member, signature: Signature) -> list[str]:
    kinds: list[str] = []
    for parameter in member.parameters[len(signature.takes) :]:
        likely = naming.likely_kinds(parameter, builder.style is Style.OBJECTS)
        if not likely:
            break
        trials = try_out(builder, member, [*signature.takes, *kinds, likely[0]])
        if share_answered(trials) <= share_answered(signature.trials) / 2:
            break
        kinds.append(likely[0])
    return kinds


def handled_oddities(
    builder: Builder, member: Member, signature: Signature, is_update: bool
) -> dict[str, list[Trial]]:
    """The kinds whose odd values the method handles in every place, with the calls that show it."""
    kinds, handled = [*signature.takes, *signature.may_take], {}
    for kind in dict.fromkeys(k for k in kinds if k in _ODD):
        if not (is_update if kind == "weight" else builder.style is not Style.OBJECTS):
            continue
        odd_values = [_ODD[kind]]
        if kind == "vertex" and builder.style is Style.INDICES:
            odd_values.append("minus_one")
        trials, strict = [], []
        for place, odd in product(range(len(kinds)), odd_values):
            if kinds[place] == kind:
                given = [*kinds[:place], odd, *signature.takes[place + 1 :]]
                trials += (tried := try_out(builder, member, given))
                # An optional vertex that is absent may just be treated as left out.
                if place < len(signature.takes) or kind not in signature.takes:
                    strict += tried
        makes_ends = member is builder.edge_adder and kind != "weight"
        if makes_ends and builder.style is not Style.INDICES:
            fine = _keeps_ends(trials)
        else:
            fine = all(map(_is_refusal, strict))
        if trials and fine and not any(trial.outcome.crashed for trial in trials):
            handled[kind] = trials
    return handled


def _keeps_ends(trials: list[Trial]) -> bool:
    """Whether a call with an absent end is treated alike, whichever end that is."""
    return len({trial.changed for trial in trials}) == 1


def _is_refusal(trial: Trial) -> bool:
    """Any other answer for a vertex that is not there is likely an accident of this solution."""
    outcome = trial.outcome
    if trial.changed or outcome.crashed:
        return False
    return outcome.deliberate or outcome.value in _NO_ANSWER
