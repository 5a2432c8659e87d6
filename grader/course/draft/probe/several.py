"""Recognising a question with several right answers, by testing the solution's own answers."""

from __future__ import annotations

from dataclasses import replace

from grader.course.draft import verifiers
from grader.course.draft.probe.builder import Builder, Edges, Sample
from grader.course.draft.probe.guard import attempt
from grader.course.draft.probe.trials import Trial, answered


class Recogniser:
    def __init__(self, builder: Builder, directed: dict[bool, bool]) -> None:
        self._builder, self._directed = builder, directed

    def verifier(self, kinds: list[str], trials: list[Trial], varies: bool) -> str:
        """The strictest verifier that the solution's answers pass, if there is one."""
        trials = answered(trials)
        filled = [t for t in trials if isinstance(t.outcome.value, list) and t.outcome.value]
        if not filled:
            return ""
        acyclic = [t for t in filled if not kinds and _is_acyclic(self._edges(t.sample))]
        if acyclic and all(_is_topological(t, self._edges(t.sample)) for t in acyclic):
            return "topological_order"
        if kinds == ["vertex", "vertex"] and self._passes("any_path", filled):
            for name, weighted in (("cheapest_path", True), ("shortest_path", False)):
                if all(self._is_least(trial, weighted) for trial in filled):
                    return name if "weight" in self._builder.edge_kinds else "shortest_path"
            return "any_path"
        if kinds == ["vertex"] and varies:
            for name in ("breadth_first_order", "depth_first_order"):
                if self._passes(name, filled):
                    return name
        # The edges at one vertex are a tree too, and there no other tree is right.
        spans = any(len(t.outcome.value) == t.sample.size - 1 > 4 for t in filled)
        if spans and self._passes("lightest_tree", filled) and all(map(_is_lightest_tree, filled)):
            return "lightest_tree"
        return "same_groups" if not kinds and all(map(_is_partition, filled)) else ""

    def _edges(self, sample: Sample) -> Edges:
        return self._builder.arcs(sample, self._directed[sample.flag])

    def _passes(self, name: str, trials: list[Trial]) -> bool:
        def verify() -> None:
            for trial in trials:
                value = trial.outcome.value
                getattr(verifiers, name)(self._edges(trial.sample), trial.arguments, value, value)

        return not attempt(verify).error

    def _is_least(self, trial: Trial, weighted: bool) -> bool:
        edges = [(u, v, w if weighted else 1) for u, v, w in self._edges(trial.sample)]
        path = trial.outcome.value
        least = {path[0]: 0}
        for u, v, weight in edges * trial.sample.size:
            if u in least:
                least[v] = min(least[u] + weight, least.get(v, least[u] + weight))
        cost = sum(w for u, v, w in edges if u in path[:-1] and path[path.index(u) + 1] == v)
        return cost == least[path[-1]]


def path_place(trials: list[Trial]) -> int | None:
    """Where the path stands, if the answers are pairs such as a path and its cost."""
    values = [trial.outcome.value for trial in answered(trials)]
    pairs = [value for value in values if isinstance(value, list) and value]
    if not pairs or any(len(pair) != 2 for pair in pairs):
        return None
    places = {place for pair in pairs for place in (0, 1) if isinstance(pair[place], list)}
    return places.pop() if len(places) == 1 else None


def paths_only(trials: list[Trial], place: int) -> list[Trial]:
    pairs = [t for t in answered(trials) if isinstance(t.outcome.value, list) and t.outcome.value]
    return [replace(t, outcome=replace(t.outcome, value=t.outcome.value[place])) for t in pairs]


def orders_cycles(trials: list[Trial]) -> bool:
    """Whether a topological sort answers with some order, or crashes, where there is none."""
    cyclic = [trial for trial in trials if not _is_acyclic(list(trial.sample.edges))]
    outcomes = [trial.outcome for trial in cyclic]
    return any(o.crashed or (isinstance(o.value, list) and o.value) for o in outcomes)


def _is_topological(trial: Trial, edges: Edges) -> bool:
    order = trial.outcome.value
    if sorted(map(repr, order)) != sorted(map(repr, range(trial.sample.size))):
        return False
    return all(order.index(u) < order.index(v) for u, v, _ in edges)


def _is_acyclic(edges: Edges) -> bool:
    heads = {v for _, v, _ in edges}
    rest = [edge for edge in edges if edge[0] in heads]
    return not edges or (len(rest) < len(edges) and _is_acyclic(rest))


def _is_lightest_tree(trial: Trial) -> bool:
    weights = {frozenset((u, v)): weight for u, v, weight in trial.sample.edges}
    chosen = [frozenset(edge[:2]) for edge in trial.outcome.value]
    spanned = set().union(*chosen)
    group = {vertex: {vertex} for vertex in spanned}
    least = []
    for (u, v), weight in sorted(weights.items(), key=lambda pair: pair[1]):
        if {u, v} <= spanned and v not in group[u]:
            least.append(weight)
            group |= dict.fromkeys(group[u] | group[v], group[u] | group[v])
    return sorted(weights[pair] for pair in chosen) == least


def _is_partition(trial: Trial) -> bool:
    groups = trial.outcome.value
    if not all(isinstance(group, list) for group in groups):
        return False
    members = [repr(vertex) for group in groups for vertex in group]
    return sorted(members) == sorted(map(repr, range(trial.sample.size)))
