"""The calls of a test as Java statements."""

import json
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from grader.contract import values
from grader.contract.call_text import GRAPH, filled_in, split_last
from grader.contract.calls import Call, Operation, graph_name
from grader.languages.java.compiler import simple_name
from grader.languages.java.program import Program
from grader.languages.java.text import code_of, outermost

DEEPEST = 20  # Of the values that are spelt.
_SUFFIXES = {"Double": ".0", "Float": "f", "Long": "L"}
_LOCAL = re.compile(r"(?:^|[;(])\s*(?:final\s+)?[\w.]+(?:<[^;=]*>)?(?:\[\])*\s+(\w+)\s*=")
_LAMBDA = re.compile(r"(\w+)(?=[\w\s,]*\)?\s*->)")


class Step(NamedTuple):
    """A call's `expression` comes after the statements `before`, and `line` has both.

    `returns` is the expression's type, if one of the student's methods gives that.
    """

    call: Call
    before: str
    expression: str
    line: str
    returns: str

    @property
    def keeps_what_it_makes(self) -> bool:
        return self.returns in ("void", "boolean", "int")


class Steps:
    """`names` has the variable for each vertex or edge that is made."""

    def __init__(
        self, program: Program, operations: Mapping[str, Operation], calls: list[Call]
    ) -> None:
        self._program, self._locals = program, list[str]()
        self.names: dict[int, str] = {}
        for call in calls:
            if (makes := operations[call.op].makes) in ("vertex", "edge") and call.out > 0:
                count = sum(name[0] == makes[0] for name in self.names.values())
                self.names[call.out] = f"{makes[0]}{count + 1}"
        self.steps = [self.step(call, number) for number, call in enumerate(calls, 1)]

    def shown(self) -> list[str]:
        lines = []
        for step in self.steps:
            remark = f" // must throw {step.call.raises}" if step.call.raises else ""
            if step.call.out in self.names and step.keeps_what_it_makes:
                remark = remark or f" // makes {self.names[step.call.out]}"
            lines.append(step.line + remark)
        return lines

    def step(self, call: Call, number: int = 0) -> Step:
        program, target, graph = self._program, self._program.targets[call.op], graph_name(call.on)
        creates, text = call.op == program.convention.graph_class, target.text
        overloads = [m.members for m in target.methods if len(m.members) == len(call.args)]
        types = [p.types[0] for p in overloads[0]] if overloads and not text else []
        typed = zip(map(values.unpack, call.args), types or ["call"] * len(call.args), strict=True)
        given = [self._argument(value, kind) for value, kind in typed]
        in_lambdas = [name for name in _LAMBDA.findall(code_of(text)) if name in self._locals]
        for local in dict.fromkeys([*_LOCAL.findall(code_of(split_last(text)[0])), *in_lambdas]):
            self._locals.append(local)
            if (count := self._locals.count(local)) > 1:  # Java declares a variable only once.
                text = re.sub(rf"(?<![\w.$\"]){local}\b", f"{local}{count}", text)
        callee = f"new {program.graph_type}" if creates else f"{graph}.{target.member}"
        whole = filled_in(text, given, {GRAPH: graph}) or f"{callee}({', '.join(given)})"
        before, expression = split_last(whole)
        direct = [m for m in target.methods if outermost(expression).endswith(f"{m.name}()")]
        step = Step(call, before, expression, "", "".join(direct[0].types) if direct else "")
        variable = f"var result{number} = "
        if creates:  # A factory may need the type to infer its own.
            variable = f"{program.graph_type if text else 'var'} {graph} = "
        elif call.out in self.names and not step.keeps_what_it_makes:
            variable = f"var {self.names[call.out]} = "
        elif re.fullmatch(r"(new )?\w[\w.<>()]*\(\)", outermost(expression)):
            variable = ""
        return step._replace(line=f"{before}{variable}{expression};")

    def _argument(self, value: Any, wanted: str) -> str:
        """Spell it as `tools/Arguments.java` converts it for a parameter of that type."""
        kind, is_fresh = simple_name(wanted), bool(self._program.compiled.comparisons)
        inner = (re.findall(r"<(?:[^,<]*,)?\s*(.*)>", wanted) or re.findall(r"(.*)\[]", wanted))[:1]
        if (pairs := values.pairs_of(value)) is not None:
            spelt = [(self._argument(k, ""), self._argument(v, "".join(inner))) for k, v in pairs]
            puts = " ".join(f"put({name}, {member});" for name, member in spelt)
            return f"new java.util.LinkedHashMap<>() {{{{ {puts} }}}}"
        if (members := values.members_of(value)) is not None:
            listed = ", ".join(self._argument(member, "".join(inner)) for member in members)
            if wanted.endswith("[]"):
                return f"new {wanted}{{{listed}}}"
            holder = "LinkedHashSet" if "Set" in kind else "ArrayList"
            holder = "LinkedList" if kind in ("LinkedList", "Queue", "Deque") else holder
            util = "java.util." if self._program.compiled.named("List") else ""
            return f"new {util}{holder}<>({util}List.of({listed}))"
        if isinstance(value, str) or (type(value) is int and kind == "String"):
            text = json.dumps(str(value))
            if kind in ("char", "Character") and len(str(value)) == 1:
                return f"'{text[1:-1]}'"
            return f"new String({text})" if is_fresh else text
        if type(value) is int:
            text, is_boxed = f"{value}{_SUFFIXES.get(kind, '')}", not kind[:1].islower()
            box = kind if kind in _SUFFIXES else "Integer"
            return f"new {box}({text})" if is_fresh and is_boxed else text
        return self.pattern(value)

    def pattern(self, wanted: Any, depth: int = 0) -> str:
        """Spell a value for the script's `same`. One that cannot be spelt matches anything."""

        def listed(function: str, members: list[Any]) -> str:
            spelt = [self.pattern(member, depth + 1) for member in members]
            return f"{function}({'(Object) null' if spelt == ['null'] else ', '.join(spelt)})"

        tagged = wanted if isinstance(wanted, dict) else {}
        if depth > DEEPEST:
            return "ANYTHING"
        if isinstance(tagged.get(values.EITHER), list):
            return listed("either", tagged[values.EITHER])
        if isinstance(tagged.get(values.RECORD), dict):
            return listed("parts", [x for pair in tagged[values.RECORD].items() for x in pair])
        if (pairs := values.pairs_of(wanted)) is not None:
            return listed("anyOrder", pairs)
        if (members := values.members_of(wanted)) is not None:
            return listed("anyOrder" if values.SET in tagged else "inOrder", members)
        if values.FLOAT in tagged:
            infinities = {"inf": "POSITIVE_INFINITY", "-inf": "NEGATIVE_INFINITY"}
            return f"Double.{infinities.get(str(tagged[values.FLOAT]), 'NaN')}"
        if tagged:
            label = tagged.get(values.MADE)
            return self.names.get(label, "ANYTHING") if isinstance(label, int) else "ANYTHING"
        return json.dumps(wanted) + "L" * (type(wanted) is int and abs(wanted) >= 2**31)
