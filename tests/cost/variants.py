"""Model-written edits of the corpus's right solutions that change only the cost."""

from tests.command import ROOT, edited

LIST, MATRIX = "adjacency_list", "adjacency_matrix"
BASES = {
    name: (ROOT / "tests/corpus/base" / f"{name}.py").read_text(encoding="utf-8")
    for name in (LIST, MATRIX)
}
IMPORTS = "import bisect, collections, copy, functools, itertools, operator, os, sys\n"
# Collections that grow with the graph, for a line to scan.
_GROWING = """\
        self._vertices = set()
        self.order, self.by_id, self.queue = [], {}, collections.deque()
"""
_GROW = """\
        self._vertices.add(v)
        self.order.append(v), self.queue.append(v)
        self.by_id[id(v)] = v
"""


def variant(name, *edits, tail=""):
    return {f"{name}.py": IMPORTS + edited(BASES[name], *edits) + tail}


def starting(name, op, code, *edits):
    """The base with `code` at the start of an operation."""
    head = next(line for line in BASES[name].splitlines(True) if f"def {op}(" in line)
    body = "".join(f"        {line}\n" for line in code.splitlines())
    return variant(name, (head, head + body), *edits)


def degree_with(code):
    return starting(
        LIST,
        "degree",
        f"last = self.order[-1]\n{code}",
        ("        self._vertices = set()\n", _GROWING),
        ("        self._vertices.add(v)\n", _GROW),
    )


SCANS = [
    "for u in self.order: pass",
    "[u for u in self.order if u is v]",
    "last in self.order",
    "None not in self.queue",
    "last in self.by_id.values()",
    "last in iter(self._vertices)",
    "None in itertools.chain(self._vertices, self._edges)",
    "self.order.index(last)",
    "list.index(self.order, last)",
    "find = self.order.index; find(last)",
    "self.order.count(v)",
    "self.order.remove(last); self.order.append(last)",
    "self.queue.remove(last); self.queue.append(last)",
    "self.order.append(self.order.pop(0))",
    "self.order.insert(0, self.order.pop())",
    "self.order.append(last); del self.order[1]",
    "self.order.append(last); self.order[1:2] = []",
    "self.order.reverse()",
    "self.order[1:]",
    "self.order + [v]",
    "[None] * len(self.order)",
    "[*self._edges]",
    "first, *others = self.order",
    "{**self.by_id}",
    "found = []; found += self._edges",
    "set().update(self._edges)",
    "self._edges | {v}",
    "self._edges.union([v])",
    "self._edges.copy()",
    "copy.copy(self._edges)",
    "{v}.isdisjoint(self._edges or self.order) and {None}.isdisjoint(self.order)",
    "len(tuple(self._edges))",
    "sorted(self.by_id)",
    "max(self.by_id)",
    "sum(map(bool, self.order))",
    "all(self.order)",
    "any(map(callable, self.order))",
    "next(filter(callable, self.order), None)",
    "functools.reduce(max, self.by_id)",
    "operator.countOf(self.order, v)",
    "next(itertools.islice(self._vertices, len(self.order) - 1, None))",
    "repr(self.order)",
]

NO_SCANS = [
    "v in self._vertices and id(v) in self.by_id and id(v) in self.by_id.keys()",
    "self.order[0] in self.order and self.order.index(last, len(self.order) - 1)",
    "5 in range(len(self.order))",
    "self.order.append(self.order.pop(-1))",
    "self.order.insert(len(self.order), v); del self.order[-1]",
    "self.order.append(v); del self.order[-1:]",
    "self.order[:1] = self.order[:1]",
    "self.order += [v]; self.order.pop()",
    "self.queue.insert(0, self.queue.popleft())",
    "self._vertices |= {v}; self._vertices -= {None}",
    "self._vertices & {v}, {v} & self._vertices, {v} - self._vertices, {v} <= self._vertices",
    "self._vertices.intersection({v}), {v}.isdisjoint(self._edges), {v}.difference(self.by_id)",
    "self.by_id.keys() & {1}, self.by_id.keys().isdisjoint({1: 2}.keys())",
    "min(self._vertices, {v}, key=len), max([self._vertices, {v}], key=len)",
    "any(self.order), next(iter(self._edges), None), next(reversed(self.order))",
    "list(zip([v], self.order)), list(itertools.islice(self._vertices, 3))",
    "bisect.bisect(range(len(self.order)), 7)",
    "n = len(self.order)\nwhile n: n //= 2",
    "for _ in range(500): pass",
    "for u in list(self._vertices): print(u.element)",
    "print('degree', self.order, [u.element for u in self._vertices])",
]
