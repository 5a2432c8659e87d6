"""A multilist's counterexamples as Python."""

from collections.abc import Callable, Iterator

from grader.contract.calls import graph_name
from grader.contract.reproduction import Reproduction
from grader.kinds.builtin.facts import Facts, Key
from grader.kinds.builtin.scripting import PythonScripting
from grader.kinds.multilist.operations import DIGRAPH

_FUNCTIONS = {
    "leader": """
def leader(graph, x):
    return next(p for p in leaders(graph) if p.<Node.id> == x)""",
    "leaders": """
def leaders(graph):
    return chain(graph.<Graph.first>, "<Node.next>")""",
    "trailers": """
def trailers(p):
    return chain(p.<Node.trail>, "<SuccNode.next>")""",
    "chain": """
def chain(record, link):
    records = []
    while record is not None:
        assert len(records) < 100000, "the list never ends"
        records.append(record)
        record = getattr(record, link)
    return records""",
    "wrap": '''
def wrap(module, name, wrapper):
    """Send each call of the function through the wrapper, wherever it is defined."""
    homes = [module, *(v for v in vars(module).values() if isinstance(v, type))]
    for home in [home for home in homes if name in vars(home)]:
        function = getattr(home, name)
        def wrapped(*args, function=function, **named):
            return wrapper(lambda: function(*args, **named), [*args, *named.values()])
        bound = isinstance(vars(home)[name], (staticmethod, classmethod))
        setattr(home, name, staticmethod(wrapped) if bound else wrapped)''',
}

_MEMORY_CHECKS = [
    "live = [r for p in leaders(g) for r in [p, *trailers(p)]]",
    "now_gone = [r for r in was_live + made if not any(r is s for s in live)]",
    "new = [r for r in live if not any(r is s for s in was_live)]",
    'assert all(any(r is s for s in made) for r in new), "a record did not come from an allocator"',
    'assert holds(freed, now_gone), "free each removed record once, and no other"',
]


class MultilistPython(PythonScripting):
    subject = "grader.kinds.multilist.python.subject:MultilistSubject"
    adt = DIGRAPH
    functions = _FUNCTIONS

    def body(self, example: Reproduction, module: str) -> list[str]:
        allocators, actual = self.outline.allocators, example.deviation.actual
        if isinstance(actual, dict) and "memory" in actual:
            *set_up, last = self.steps(example.calls, module)
            counting = _counting(module[:-1], allocators, not set_up, self.field)
            lines = [*set_up, *counting, last, *_MEMORY_CHECKS]
        else:
            lines = super().body(example, module)
        for index, call in reversed(list(enumerate(example.calls))):
            if call.fail:
                lines[index:index] = _scarce(module[:-1], allocators, call.fail)
        return lines

    def result_check(self, example: Reproduction) -> str:
        graph, expected = graph_name(example.calls[-1].on), example.deviation.expected
        if expected is None:
            return "result is None"
        if not expected:
            return "result is not None and not isinstance(result, int)"
        if len(expected) == 1:
            return f"result is leader({graph}, {expected[0]})"
        succ = f"result.{self.field('SuccNode.succ')} is leader({graph}, {expected[1]})"
        return f"any(result is t for t in trailers(leader({graph}, {expected[0]}))) and {succ}"

    def state_checks(self, graph: str, example: Reproduction) -> Iterator[str]:
        facts, call = example.facts[graph], example.calls[-1]
        if not (call.fail and len(call.args) == 2):
            yield from (self._check(graph, key, facts) for key in example.wrong[graph])
            return
        # A new end may stay or not, so only what was there before is asserted.
        old = self.adt.models(example.calls[:-1])[call.on].vertices
        leaders, x = f"leaders({graph})", self.field("Node.id")
        yield f"[p.{x} for p in {leaders}][:{len(old)}] == {list(old)}"
        yield f"len({{p.{x} for p in {leaders}}}) == len({leaders})"
        yield from (self._check(graph, key, facts) for key in facts if key.name in map(str, old))
        empty = f"p.{self.field('Node.trail')} is None and p.{self.field('Node.n_pred')} == 0"
        yield f"all({empty} for p in {leaders}[{len(old)}:])"

    def _check(self, graph: str, key: Key, facts: Facts) -> str:
        listed, leader = f"[{', '.join(facts[key])}]", f"leader({graph}, {key.name})"
        if key.field == "first":
            return f"[p.{self.field('Node.id')} for p in leaders({graph})] == {listed}"
        if key.field == "trail":
            targets = f"[t.{self.field('SuccNode.succ')} for t in trailers({leader})]"
            return f"holds({targets}, [leader({graph}, x) for x in {listed}])"
        return f"{leader}.{self.field('Node.n_pred')} == {facts[key][0]}"


def _counting(
    module: str, allocators: dict[str, str], creates: bool, field: Callable[[str], str]
) -> list[str]:
    """Lines that note each record made and freed from here on."""
    was_live = "[]" if creates else "[r for p in leaders(g) for r in [p, *trailers(p)]]"
    lines = [f"made, freed, was_live = [], [], {was_live}"]
    for allocator, name in allocators.items():
        mark = field("SuccNode.succ" if "succ" in allocator else "Node.trail")
        made = "made.append(call()) or made[-1]"
        freed = f"freed.extend(r for r in args[-1:] if hasattr(r, {mark!r})) or call()"
        note = made if allocator.startswith("new") else freed
        lines.append(f"wrap({module}, {name!r}, lambda call, args: {note})")
    return lines


def _scarce(module: str, allocators: dict[str, str], allocation: int) -> list[str]:
    wrapper = f"lambda call, args: None if next(count) == {allocation} else call()"
    names = [name for allocator, name in allocators.items() if allocator.startswith("new")]
    return ["count = iter(range(1, 100))", *(f"wrap({module}, {n!r}, {wrapper})" for n in names)]
