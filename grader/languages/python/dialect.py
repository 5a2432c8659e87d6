"""Counterexamples as Python."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from grader.contract.calls import Call
from grader.contract.names import matches
from grader.languages.dialect import Counterexample, Dialect
from grader.languages.python import script_parts as parts
from grader.representation.facts import INCIDENCE, Facts, Key
from grader.representation.naming import graph_name, names_in


class PythonDialect(Dialect):
    def steps(self, calls: list[Call], module: str = "") -> list[str]:
        names = names_in(self.adt, calls)
        lines = []
        for call in calls:
            makes = self.adt.operations[call.op].makes
            target = graph_name(call.on) if makes == "graph" else makes and names.get(call.out)
            line = f"{target} = " * bool(target) + self.expression(call, names, module)
            lines.append(line + f"  # allocation {call.fail} fails" * bool(call.fail))
        return lines

    def signature(self, op: str) -> str:
        bound = self.outline.operations[op]
        methods = any(other.style == "method" for other in self.outline.operations.values())
        graph = ["self"] if methods or not self.representation.allocators else ["g"]
        params = list(self.adt.operations[op].params)
        if self.adt.operations[op].role == "create":
            return f"{bound.name}({', '.join(params)})"
        return f"{bound.name}({', '.join(graph + params)})"

    def expression(self, call: Call, names: dict[int, str], module: str = "") -> str:
        op, bound = self.adt.operations[call.op], self.outline.operations[call.op]
        # As literals, equal ids would be one object, and `is` would pass for `==`.
        values = [parts.fresh(x) if module else repr(x) for x in call.args[op.handles :]]
        args = [*(names[label] for label in call.args[: op.handles]), *values]
        graph = graph_name(call.on)
        if bound.style == "property":
            return f"{graph}.{bound.name}"
        if bound.style == "method":
            return f"{graph}.{bound.name}({', '.join(args)})"
        args = args if op.role == "create" else [graph, *args]
        return f"{module}{bound.name}({', '.join(args)})"

    def script(self, example: Counterexample) -> str:
        skipped = bool(self.outline.skipped)
        loading, module = parts.loading(self.source, self.representation.name, skipped)
        *set_up, last = self.steps(example.calls, f"{module}.")
        call, deviation = example.calls[-1], example.deviation
        kind = deviation.accident.kind if deviation.accident else ""
        allocators = self.outline.allocators
        checks = [f"assert {check}" for check in self._state_checks(example)]
        checks[:1] = [f"{check}, {example.message!r}" for check in checks[:1]]
        if call.raises:
            last = parts.must_raise(last, call.raises)
        elif isinstance(deviation.actual, dict) and "memory" in deviation.actual:
            set_up += parts.counting(module, allocators, not set_up, self._field)
            checks = parts.MEMORY_CHECKS
        elif deviation.kind == "result" or (kind and self.adt.operations[call.op].role == "query"):
            names = names_in(self.adt, example.calls)
            last = "result = " + self.expression(call, names, f"{module}.")
            checks = [f"assert {self._result_check(example)}, result"]
        for index, starved in reversed(list(enumerate(example.calls))):
            if starved.fail:
                set_up[index:index] = parts.scarce(module, allocators, starved.fail)
        body = [*set_up, *parts.guarded(last, kind), *checks]
        functions = parts.functions_for("\n".join(body), self._field)
        heading = [*parts.HEADING, f"# {example.message}"]
        return "\n".join([*heading, *loading, *functions, "", *body, 'print("passed")', ""])

    def _field(self, name: str) -> str:
        """A field of a record that was never read is looked for in the text."""
        record, _, field = name.partition(".")
        if name in self.outline.fields or field not in self.representation.records.get(record, ()):
            return self.outline.fields.get(name, field)
        wanted = [field, *self.representation.records[record][field]]
        used = re.findall(r"\.([A-Za-z_]\w*)\b(?!\()", "\n".join(self.source.files.values()))
        return next(iter(matches(wanted, set(used))), field)

    def _result_check(self, example: Counterexample) -> str:
        call, expected = example.calls[-1], example.deviation.expected
        returns, graph = self.adt.operations[call.op].returns, graph_name(call.on)
        names = names_in(self.adt, example.calls)
        model = self.adt.models(example.calls)[call.on]
        if expected is None:
            return "result is None"
        if returns in ("leader", "trailer"):
            if not expected:
                return "result is not None and not isinstance(result, int)"
            if returns == "leader":
                return f"result is leader({graph}, {expected[0]})"
            trailers = f"trailers(leader({graph}, {expected[0]}))"
            succ = f"result.{self._field('SuccNode.succ')} is leader({graph}, {expected[1]})"
            return f"any(result is t for t in {trailers}) and {succ}"
        if returns == "position":
            if self.adt.operations[call.op].makes:
                return f"result is not None and result.{self._element(call)} == {call.args[-1]!r}"
            return f"result is {names[expected]}"
        if returns == "any vertex":
            return f"any(result is v for v in [{', '.join(names[v] for v in model.vertices)}])"
        if returns == "ends" and model.arcs[call.args[0]].directed:
            ids = ", ".join(f"id({names[v]})" for v in expected)
            return f"not isinstance(result, (set, frozenset)) and list(map(id, result)) == [{ids}]"
        if returns in ("positions", "ends"):
            return f"holds(result, [{', '.join(names[p] for p in expected)}])"
        if returns == "elements":
            return f"sorted(map(repr, result)) == sorted(map(repr, {expected!r}))"
        return f"result == {expected!r}"

    def _element(self, call: Call) -> str:
        return self._field(f"{self.adt.operations[call.op].makes.title()}.element")

    def _state_checks(self, example: Counterexample) -> Iterator[str]:
        call = example.calls[-1]
        for graph, keys in example.wrong.items():
            facts = example.facts[graph]
            if call.fail and len(call.args) == 2:
                yield from self._after_failure(graph, call, example)
                continue
            yield from (self._check(graph, key, facts) for key in keys)

    def _after_failure(self, graph: str, call: Call, example: Counterexample) -> Iterator[str]:
        """A new end may stay or not, so only what was there before is asserted."""
        facts = example.facts[graph]
        old = self.adt.models(example.calls[:-1])[call.on].vertices
        leaders, x = f"leaders({graph})", self._field("Node.id")
        yield f"[p.{x} for p in {leaders}][:{len(old)}] == {list(old)}"
        yield f"len({{p.{x} for p in {leaders}}}) == len({leaders})"
        yield from (self._check(graph, key, facts) for key in facts if key.name in map(str, old))
        empty = f"p.{self._field('Node.trail')} is None and p.{self._field('Node.n_pred')} == 0"
        yield f"all({empty} for p in {leaders}[{len(old)}:])"

    def _check(self, graph: str, key: Key, facts: Facts) -> str:
        values: Any = facts.get(key, ())
        listed, field = f"[{', '.join(values)}]", self._field(f"{key.record}.{key.field}")
        owner = f"leader({graph}, {key.name})" if key.record == "Node" else key.name or graph
        if key.record == "cell":
            index = self._field("Vertex.index")
            cell = f"{graph}.{self._field('Graph._edge')}[{key.name}.{index}][{key.field}.{index}]"
            return f"{cell} is {values[0]}" if values else f"not {cell}"
        vertex = f"{graph}.{self._field('Graph._vertex')}"
        if key.field == "first":
            return f"[p.{self._field('Node.id')} for p in leaders({graph})] == {listed}"
        if key.field == "trail":
            targets = f"[t.{self._field('SuccNode.succ')} for t in trailers({owner})]"
            return f"holds({targets}, [leader({graph}, x) for x in {listed}])"
        if key.field == "_vertex":
            count = f"{graph}.{self._field('Graph._num_vertices')}"
            return f"holds([{vertex}[i] for i in range({count})], {listed})"
        if key.field == "index":
            return f"{owner}.{field} >= 0 and {vertex}[{owner}.{field}] is {owner}"
        if key.field in ("_vertices", "_edges", *INCIDENCE):
            return f"holds({owner}.{field}, {listed})"
        if key.field == "ends":
            first, arrow, second = values[0].split()
            one, two = (f"{owner}.{self._field(f'Edge.vertex{i}')}" for i in (1, 2))
            flag = f"{owner}.{self._field('Edge.directed')}"
            if arrow == "→":
                return f"{flag} and {one} is {first} and {two} is {second}"
            return f"not {flag} and holds([{one}, {two}], [{first}, {second}])"
        return f"{owner}.{field} == {values[0]}"
