"""The calls of a counterexample as C statements, in the student's spelling."""

from __future__ import annotations

from dataclasses import replace
from itertools import count

from grader.contract.calls import Call, graph_name
from grader.kinds.multilist.c.interface import HANDOUT, Function, Interface
from grader.languages.c.declarations import declaration

_INT = range(-(2**31), 2**31)
_FIRST_STAND_IN = 1_000_000_001


class Calls:
    """`stand_ins` has an int for each id that no int holds."""

    def __init__(self, interface: Interface, calls: list[Call]) -> None:
        self.operations = {op: _callable(op, interface) for op in interface.operations}
        self._calls = calls
        ids = dict.fromkeys(x for call in calls for x in call.args)
        spare = (x for x in count(_FIRST_STAND_IN) if x not in ids)
        self.stand_ins = dict(zip((x for x in ids if x not in _INT), spare, strict=False))

    def literal(self, x: int | str) -> str:
        return str(self.stand_ins.get(int(x), x))

    def expression(self, call: Call, out: str) -> str:
        function, graph = self.operations[call.op], graph_name(call.on)
        text = function.call(graph, [self.literal(x) for x in call.args], out)
        return f"{graph} = {text}" if function.gives == "graph" else text

    def lines(self) -> list[str]:
        """One for each call. A variable is declared on the line that first needs it."""
        declared: set[str] = set()
        lines = []
        for call in self._calls:
            out = "t" if call.op.endswith("edge") else "p"
            function, line = self.operations[call.op], f"{self.expression(call, out)};"
            variables = {graph_name(call.on): function.graph_type}
            variables |= {out: function.record_type} if function.has_out else {}
            for name in sorted(variables.keys() - declared):
                start = declaration(variables[name], name)
                assigned = line.startswith(f"{name} = ")
                line = start + line.removeprefix(name) if assigned else f"{start}; {line}"
            declared.update(variables)
            lines.append(line + self._remark(call))
        return lines

    def _remark(self, call: Call) -> str:
        odd = (x for x in dict.fromkeys(call.args) if x in self.stand_ins)
        remarks = [f"{self.stand_ins[x]} stands for {x}" for x in odd]
        if call.fail:
            remarks.append(f"allocation {call.fail} fails")
        return f"  // {', '.join(remarks)}" if remarks else ""


def _callable(op: str, interface: Interface) -> Function:
    """One that only a stand-in could serve is shown as the handout has it."""
    function = interface.operations[op]
    if function.fits:
        return function
    layout = interface.layout
    leader = declaration(layout.types.get("Node", "void"), "*")
    return replace(
        HANDOUT[op], name=function.name, graph_type=layout.graph_type, record_type=leader
    )
