"""The tests of an assignment, with their answers: made once for a seed, then replayed."""

import hashlib
from functools import lru_cache

import msgspec

from grader.contract.assignment import Assignment
from grader.contract.case import Plan
from grader.system.cache import as_file, keep, recall
from grader.system.fingerprint import grader_digest


def plan_for(assignment: Assignment, seed: int, thorough: bool, blind: bool = False) -> Plan:
    name = _name(assignment, seed, thorough, blind)
    slot = _in_memory(name)
    if not slot and (data := recall(name)):
        slot.append(msgspec.msgpack.decode(data, type=Plan))
    if not slot:
        slot.append(assignment.contract.plan(assignment, seed, thorough, blind))
        keep(name, msgspec.msgpack.encode(slot[0]))
    return slot[0]


def plan_files(assignment: Assignment) -> dict[str, bytes]:
    """Return the plans that grading with no options can need, as files to ship.

    A recordable contract has none: its copy carries the answers.
    """
    if assignment.contract.recordable:
        return {}
    variants = [(assignment, assignment.seed, False, blind) for blind in (False, True)]
    return dict(as_file(_name(*v), msgspec.msgpack.encode(plan_for(*v))) for v in variants)


def _name(assignment: Assignment, seed: int, thorough: bool, blind: bool) -> str:
    traces = [(trace.item, trace.calls) for trace in assignment.traces]
    shape = (assignment.contract.digest, sorted(assignment.rubric), traces, assignment.random)
    identity = msgspec.json.encode([grader_digest(), shape, str(seed), thorough, blind])
    return hashlib.sha256(identity).hexdigest()[:32]


@lru_cache(maxsize=4)
def _in_memory(name: str) -> list[Plan]:
    """Return a place for the plan, so that a batch reads it once."""
    return []
