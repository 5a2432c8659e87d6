"""The values that each kind of argument may take on the graph as it is."""

from collections.abc import Iterator, Sequence
from itertools import chain, count, cycle, filterfalse, islice, product, zip_longest
from string import ascii_uppercase
from typing import Any, TypeVar

from grader.contract.calls import Call
from grader.contract.values import MADE, RECORD, STRANGE, pack
from grader.kinds.declared.calls import PAIR_KINDS, PATH_KINDS, VERTEX_KINDS, holding
from grader.kinds.declared.child.encoding import Encoding
from grader.kinds.declared.declaration import Declaration
from grader.kinds.declared.faults import Fault
from grader.kinds.declared.worker.run import Run
from grader.kinds.declared.worker.solution import Solution

T = TypeVar("T")

ABOUT_THE_GRAPH = (*VERTEX_KINDS, *PAIR_KINDS, *PATH_KINDS, "edge")
# These serve where a plan has drawn none: the survey must not wait for Hypothesis to load.
_FEW_VALUES: dict[str, list[Any]] = {
    "text": ["AB", "BA", "CAB"],
    "numbers": [7, 12, 300],
    "weight": [2, 3, 5],
    "low weight": [-1],
    "element": [11, 12, 13],
}
_VALUES_OF_A_STRATEGY = 4
MOST_DRAWN = 100  # Values of one kind.
_MOST_PAIRS = 16
_WALKS = 4
_LONGEST_WALK = 7
_GOLDEN_RATIO = 0.618


class Choices:
    """`values` are by kind of argument, or by `FILE:NAME`. Those of one kind take turns."""

    def __init__(self, declaration: Declaration, values: dict[str, list[Any]]) -> None:
        self.declaration, self._values = declaration, _FEW_VALUES | values
        self._turns = {kind: cycle(values) for kind, values in self._values.items()}

    def value(self, kind: str) -> Any:
        """Return an ordinary value of a kind that does not depend on the graph."""
        return next(self._turns["weight" if kind == "any_weight" else kind])

    def plain_labels(self) -> Iterator[Any]:
        """Yield labels, the simplest first."""
        like = self.declaration.survey.labels_like
        if like == "numbers":
            return count()
        if like == "text":
            return chain(ascii_uppercase, map("".join, product(ascii_uppercase, repeat=2)))
        return iter(self._values[like])

    def options(self, kind: str, run: Run, on: int, op: str) -> tuple[list[Any], list[Any]]:
        """Return the usual values for an argument, and those that name what the graph lacks."""
        if kind not in ABOUT_THE_GRAPH:
            return list({repr(x): x for x in self._plain_options(kind, run)}.values()), []
        if kind == "edge":
            return [pack(edge) for edge in run.edges(on) if _is_sendable(edge)], []
        present = run.vertices(on)
        absent = self._absent(run, on, op) if kind.startswith(("any_", "new_")) else []
        if kind == "new_vertex":
            return absent[-1:] if self.declaration.vertices_are == "indices" else absent, []
        if kind == "vertices":
            orders = [present, present[::-1], [*present[1::2], *present[::2]]]
            lists = [order[:count] for order in orders for count in (len(present), 2, 1, 0)]
            return list(dict.fromkeys(holding(kind, vertices) for vertices in lists)), []
        if kind in PATH_KINDS:
            return [holding(kind, path) for path in self._paths(run, on, absent)], []
        if kind in PAIR_KINDS:
            pairs = _spread(list(product([*present, *absent], repeat=2)), _MOST_PAIRS)
            return [holding(kind, pair) for pair in [*run.arcs[on][-8:], *pairs]], []
        return present, absent

    def calls(self, op: str, run: Run, most: int) -> list[Call]:
        """Return a fixed sample of calls, for a survey: along edges, on vertices, and any."""
        options = [self.options(kind, run, 0, op) for kind in self.declaration.kinds(op)]
        lengths = range(len(self.declaration.operations[op].takes), len(options) + 1)
        usual = [args for n in lengths for args in product(*(x for x, _ in options[:n]))]
        every = [args for n in lengths for args in product(*(x + y for x, y in options[:n]))]
        along_edges = [args for args in usual if args[:2] in run.arcs[0]]
        in_turn = zip_longest(*(_spread(group, most) for group in (along_edges, usual, every)))
        found = {repr(args): args for args in chain(*in_turn) if args is not None}
        return [Call(op, args) for args in islice(found.values(), most)]

    def arcs(self, run: Run, on: int) -> list[tuple[Any, Any]]:
        """Return the ends of each edge that was ever inserted, both ways round if undirected."""
        arcs = run.arcs[on]
        return arcs + [(b, a) for a, b in arcs] if run.is_undirected(on) else arcs

    def _plain_options(self, kind: str, run: Run) -> list[Any]:
        if kind == "flag":
            return [False, True]
        if kind == "size":
            return list(range(7))
        given = (pair for call in run.calls[::-1] for pair in self.declaration.arguments(call))
        again = islice((x for its, x in given if its == kind), 1)
        if kind == "weight":
            return [self.value(kind), 1, *again]
        if kind == "any_weight":
            return [self.value(kind), 1, 0, self.value("low weight")]
        if kind == "element":
            return [self.value(kind), 0, *again]
        return [self.value(kind) for _ in range(_VALUES_OF_A_STRATEGY)]

    def _absent(self, run: Run, on: int, op: str) -> list[Any]:
        """Objects are removed ones, and another graph's if the operation may have to raise."""
        declaration, present = self.declaration, run.vertices(on)
        if declaration.vertices_are == "indices":
            return [-1, len(present)]
        if declaration.vertices_are == "objects":
            makes, anywhere = declaration.survey.makes, declaration.operations[op].raises_graded
            inserts = (c for c in run.calls if c.out > 0 and (anywhere or c.on == on))
            made = [pack({MADE: call.out}) for call in inserts if makes[call.op] == "vertex"]
            return [vertex for vertex in made if vertex not in present][-2:]
        updates = (c for c in run.calls[-12:] if declaration.role(c.op) == "update")
        former = [v for call in updates for v in declaration.vertices_of(call)]
        fresh = islice((name for name in self.plain_labels() if name not in present), 1)
        names = dict.fromkeys([*former, self.value(declaration.survey.labels_like), *fresh])
        if declaration.survey.labels_like == "text" and present and str(present[0]).islower():
            names = dict.fromkeys(str(name).lower() for name in names)
        return [name for name in names if name not in present][-3:]

    def _paths(self, run: Run, on: int, absent: list[Any]) -> list[list[Any]]:
        """Return walks, near misses and the empty path."""
        present = run.vertices(on)
        arcs = [arc for arc in self.arcs(run, on) if arc[0] in present and arc[1] in present]
        paths: list[list[Any]] = [[], *([vertex] for vertex in (*present[-1:], *absent[-1:]))]
        for turn, start in enumerate(_spread([a for a, _ in arcs] or present, _WALKS)):
            walk = [start]
            for step in range(1 + (len(arcs) + turn) % (_LONGEST_WALK - 1)):
                if onward := [b for a, b in arcs if a == walk[-1]]:
                    walk.append(onward[(turn + step) % len(onward)])
            other, at = present[(len(arcs) + turn) % len(present)], turn % len(walk)
            paths += [walk, walk[:2], walk[1:], walk[::-1], [*walk, other], [*walk, walk[-1]]]
            paths.append([*walk[:at], other, *walk[at + 1 :]])
            at = (0, len(walk), len(walk) // 2)[turn % 3]
            paths += [[*walk[:at], vertex, *walk[at:]] for vertex in absent[turn % 2 :][:1]]
        return list({repr(path): path for path in paths}.values())


def own_values(solution: Solution, seed: int) -> dict[str, list[Any]]:
    """Draw from each of the course's own strategies. Only that loads Hypothesis in a survey."""
    return {name: _drawn(solution, name, seed) for name in solution.declaration.strategies}


def _drawn(solution: Solution, name: str, seed: int) -> list[Any]:
    from grader.plan.draws import examples

    strategy = solution.functions.load(name)
    fix = "It must be a Hypothesis strategy, such as st.integers(1, 9)."
    with solution.guard.returning([], name, fix):
        values = examples(strategy() if callable(strategy) else strategy, seed, MOST_DRAWN)
    for value in filterfalse(_is_plain_data, values):
        raise Fault(
            f"{name} gave {value!r:.80}, which cannot be sent to a student's code. Let it give "
            "numbers, text, truth values or None, or lists, tuples, sets and dicts of those.",
            name,
        )
    encoding = Encoding({}, {}, ())
    arguments = (pack(encoding.encode(value, sort=True, faithful=True)) for value in values)
    return list({repr(argument): argument for argument in arguments}.values())


def _is_plain_data(value: Any) -> bool:
    if type(value) in (list, tuple, set, dict):
        return all(map(_is_plain_data, value.items() if type(value) is dict else value))
    return value is None or type(value) in (bool, int, float, str)


def _spread(members: Sequence[T], most: int) -> list[T]:
    """Take members from all over. An even stride could give each the same last argument."""
    if len(members) <= most:
        return list(members)
    return [members[int(turn * _GOLDEN_RATIO % 1 * len(members))] for turn in range(1, most + 1)]


def _is_sendable(edge: Any) -> bool:
    return not isinstance(edge, dict) or (RECORD not in edge and STRANGE not in edge)
