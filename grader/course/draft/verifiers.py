"""Tests of an answer that has several right values. A draft's checks are copies of these.

Students get the copies, so each only verifies, and none finds an answer. `edges` holds both ends
and the weight, an undirected edge both ways round. `model` is the solution's answer.
"""

from itertools import pairwise
from math import isclose
from typing import Any


def cheapest_path(edges: Any, args: Any, answer: Any, model: Any) -> None:
    any_path(edges, args, answer, model)
    if _is_filled(model):
        cost, least = _cost(edges, pairwise(answer)), _cost(edges, pairwise(model))
        assert isclose(cost, least), f"the path costs {cost}, and the cheapest {least}"


def shortest_path(edges: Any, args: Any, answer: Any, model: Any) -> None:
    any_path(edges, args, answer, model)
    if _is_filled(model):
        assert len(answer) == len(model), f"there is a path of {len(model)} vertices"


def any_path(edges: Any, args: Any, answer: Any, model: Any) -> None:
    if _has_answer(answer, model):
        assert (answer[0], answer[-1]) == tuple(args[:2]), "the path has the wrong ends"
        assert len(set(answer)) == len(answer), "the path repeats a vertex"
        _cost(edges, pairwise(answer))


def path_in_tuple(verify: Any, place: Any, edges: Any, args: Any, answer: Any, model: Any) -> None:
    if _has_answer(answer, model):
        assert len(answer) == len(model), f"the answer must have {len(model)} parts"
        for number, (part, right) in enumerate(zip(answer, model, strict=True)):
            if number == place:
                verify(edges, args, part, right)
            else:
                close = isinstance(right, float) and isclose(part, right)
                assert close or part == right, f"{part!r} must be {right!r}"


def topological_order(edges: Any, args: Any, answer: Any, model: Any) -> None:
    if _has_answer(answer, model):
        _same_vertices(answer, model)
        for u, v, _ in edges:
            assert answer.index(u) < answer.index(v), f"{v!r} comes before {u!r}, against an edge"


def is_in_order(edges: Any, model: Any) -> bool:
    if not isinstance(model, (list, tuple)):
        return False
    return all(u in model and v in model[model.index(u) + 1 :] for u, v, _ in edges)


def breadth_first_order(edges: Any, args: Any, answer: Any, model: Any) -> None:
    if _has_answer(answer, model):
        _same_vertices(answer, model)
        assert answer[0] == args[0], f"the order does not start at {args[0]!r}"
        for number, vertex in enumerate(answer[1:], 1):
            due = _leaving(edges, answer[:number], answer[number:])
            assert due and vertex in due[0], f"{vertex!r} comes too early"


def depth_first_order(edges: Any, args: Any, answer: Any, model: Any) -> None:
    if _has_answer(answer, model):
        _same_vertices(answer, model)
        assert answer[0] == args[0], f"the order does not start at {args[0]!r}"
        for number, vertex in enumerate(answer[1:], 1):
            due = _leaving(edges, answer[:number], answer[number:])
            assert due and vertex in due[-1], f"{vertex!r} comes too early"


def lightest_tree(edges: Any, args: Any, answer: Any, model: Any) -> None:
    if _has_answer(answer, model):
        assert len(answer) == len(model), f"the tree must have {len(model)} edges"
        assert all(len(edge) == len(model[0]) for edge in answer), "an edge has the wrong form"
        assert all(len(edge) == 2 or tuple(edge) in edges for edge in answer), "no such edge"
        assert _parts(answer) == _parts(model), "the tree does not connect the right vertices"
        cost, least = (_cost(edges, [edge[:2] for edge in tree]) for tree in (answer, model))
        assert isclose(cost, least), f"the tree weighs {cost}, and the lightest {least}"


def same_groups(edges: Any, args: Any, answer: Any, model: Any) -> None:
    if _has_answer(answer, model):
        groups, right = (sorted(sorted(group) for group in one) for one in (answer, model))
        assert groups == right, f"the groups must be {right}, in any order"


def _is_filled(model: Any) -> bool:
    return isinstance(model, (list, tuple)) and len(model) > 0


def _has_answer(answer: Any, model: Any) -> bool:
    if not _is_filled(model):
        empty = isinstance(model, (list, tuple)) and answer in ([], ())
        assert empty or answer == model, f"the answer must be {model!r}"
        return False
    assert _is_filled(answer), "the answer must be a list that is not empty"
    return True


def _same_vertices(answer: Any, model: Any) -> None:
    for vertex in [*model, *answer]:
        times = model.count(vertex)
        assert answer.count(vertex) == times, f"{vertex!r} must come {times} times"


def _cost(edges: Any, steps: Any) -> Any:
    total = 0
    for start, end in steps:
        weights = [weight for u, v, weight in edges if (u, v) == (start, end)]
        assert weights, f"there is no edge from {start!r} to {end!r}"
        total += min(weights)
    return total


def _leaving(edges: Any, earlier: Any, later: Any) -> Any:
    ends = [{v for u, v, _ in edges if u == vertex and v in later} for vertex in earlier]
    return [group for group in ends if group]


def _parts(tree: Any) -> Any:
    parts: set[frozenset[Any]] = set()
    for edge in tree:
        touched = {part for part in parts if part & set(edge[:2])}
        parts = parts - touched | {frozenset(edge[:2]).union(*touched)}
    return parts
