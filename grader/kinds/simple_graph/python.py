"""The counterexamples of a list or a matrix as Python."""

from collections.abc import Iterator

from grader.contract.reproduction import Reproduction
from grader.kinds.builtin.facts import Facts, Key
from grader.kinds.builtin.scripting import PythonScripting
from grader.kinds.simple_graph.adt import SIMPLE_GRAPH
from grader.kinds.simple_graph.explanation import INCIDENCE
from grader.kinds.simple_graph.reader import REFILLED
from grader.languages.python.script_parts import as_written

_FUNCTIONS = {
    "listed": """
def listed(element):
    return list(element) if isinstance(element, tuple) else element"""
}


class SimpleGraphPython(PythonScripting):
    adt = SIMPLE_GRAPH
    functions = _FUNCTIONS

    def body(self, example: Reproduction, module: str) -> list[str]:
        if example.deviation.actual != {"?": REFILLED}:
            return super().body(example, module)
        *set_up, earlier, last = self.steps(example.calls, module)
        keep = [f"earlier = {earlier}", "answer = list(earlier)"]
        kept = "iter(earlier) is earlier or list(earlier) == answer"
        return [*set_up, *keep, last, f"assert {kept}, {example.message!r}"]

    def result_check(self, example: Reproduction) -> str:
        call, expected = example.calls[-1], example.deviation.expected
        op, names = self.adt.operations[call.op], self.names(example.calls)
        model = self.adt.models(example.calls)[call.on]
        if op.role == "create":
            return "result is not None"
        if op.makes:
            element = self.field(f"{op.makes.title()}.element")
            return f"result is not None and result.{element} == {as_written(call.args[-1])}"
        if op.returns == "position":
            return f"result is {names[expected]}"
        if op.returns == "any vertex":
            return f"any(result is v for v in [{', '.join(names[v] for v in model.vertices)}])"
        if op.returns == "ends" and model.arcs[call.args[0]].directed:
            ids = ", ".join(f"id({names[v]})" for v in expected)
            return (
                f"not isinstance(result, (set, frozenset)) and [*map(id, result or ())] == [{ids}]"
            )
        if op.returns in ("positions", "ends"):
            return f"holds(result, [{', '.join(names[p] for p in expected)}])"
        if op.returns == "elements":
            each = "listed(x)" if any(isinstance(x, list) for x in expected) else "x"
            same = f"sorted(repr({each}) for x in result) == sorted(map(repr, {expected!r}))"
            return f"result is not None and {same}"
        return "result is None" if expected is None else _equals("result", repr(expected))

    def state_checks(self, graph: str, example: Reproduction) -> Iterator[str]:
        return (self.check(graph, key, example.facts[graph]) for key in example.wrong[graph])

    def check(self, graph: str, key: Key, facts: Facts) -> str:
        values, owner = facts[key], key.name or graph
        field = f"{owner}.{self.field(f'{key.record}.{key.field}')}"
        if key.field in ("_vertices", "_edges", *INCIDENCE):
            return f"holds({field}, [{', '.join(values)}])"
        if key.field == "ends":
            first, arrow, second = values[0].split()
            one, two = (f"{owner}.{self.field(f'Edge.vertex{i}')}" for i in (1, 2))
            flag = f"{owner}.{self.field('Edge.directed')}"
            if arrow == "→":
                return f"{flag} and {one} is {first} and {two} is {second}"
            return f"not {flag} and holds([{one}, {two}], [{first}, {second}])"
        return _equals(field, values[0])


def _equals(expression: str, value: str) -> str:
    """The wire has no tuples, so a right element that is one arrives as a list."""
    return f"listed({expression}) == {value}" if value[0] == "[" else f"{expression} == {value}"
