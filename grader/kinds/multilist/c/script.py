"""A counterexample in C: its steps, and a script that includes the student's file."""

import posixpath
import re
import shlex
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from grader.contract.calls import Call, graph_name
from grader.contract.reproduction import Reproduction
from grader.contract.source import Source
from grader.kinds.builtin.facts import Facts, Key
from grader.kinds.multilist.c import script_text
from grader.kinds.multilist.c.interface import HANDOUT, Function, Interface, field_in_handout
from grader.kinds.multilist.operations import DIGRAPH
from grader.languages.c.declarations import LENIENT, NO_RETURN, declaration
from grader.languages.c.includes import detours
from grader.text import printable

_RENAMED = ("main", "malloc", "calloc", "realloc", "free")
_INT = range(-(2**31), 2**31)
_FIRST_ALIAS = 1_000_000_001


class Calls:
    """`aliases` has an int for each id that no int holds."""

    def __init__(self, interface: Interface, calls: list[Call]) -> None:
        self.operations = {op: _callable(op, interface) for op in interface.operations}
        self._calls = calls
        ids = dict.fromkeys(x for call in calls for x in call.args)
        spare = (x for x in count(_FIRST_ALIAS) if x not in ids)
        self.aliases = dict(zip((x for x in ids if x not in _INT), spare, strict=False))

    def literal(self, x: int | str) -> str:
        return str(self.aliases.get(int(x), x))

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
        odd = (x for x in dict.fromkeys(call.args) if x in self.aliases)
        remarks = [f"{self.aliases[x]} stands for {x}" for x in odd]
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


class Script:
    """Its own names start with `check_` or `CHECK`, to keep clear of the student's macros."""

    def __init__(self, source: Source, interface: Interface, example: Reproduction) -> None:
        self._source, self._interface, self._example = source, interface, example
        self._calls, self._last = Calls(interface, example.calls), example.calls[-1]
        self._graph = graph_name(self._last.on)
        actual = example.deviation.actual
        faults = actual.get("memory") if isinstance(actual, dict) else None
        self._memory = str(faults) if faults else ""

    def text(self) -> str:
        body = "".join(f"    {line}\n" for line in self._body())
        fenced = int(any(f"'{kind}'" in self._memory for kind in ("used", "overrun")))
        sections = [
            f"// {self._example.message}.\n//\n"
            "// Save this as counterexample.c in the folder that you hand in, and run there:\n"
            f"//   {printable(self._command(), 4000)}",
            "\n".join(self._prelude()),
            "\n".join(self._student_code()),
            script_text.HEAP.replace("<fenced>", str(fenced)),
            *script_text.functions_for(body, self._spelt),
            f"int main(void)\n{{\n{body}}}\n#endif\n",
        ]
        return "\n\n".join(sections)

    def _command(self) -> str:
        interface, before = self._interface, []
        folders: dict[str, None] = {}
        # The student's own build may well return the right value by luck.
        warnings = "-Werror=return-type" if NO_RETURN in self._example.message else "-w"
        words = ["cc", *map(shlex.quote, interface.flags), *LENIENT, warnings]
        words += [f"-D{name}=check_{name}" for name in _RENAMED]
        for written, target in dict(detours(self._source.files, interface.units)).items():
            if written == posixpath.basename(target):
                folders[posixpath.dirname(target) or "."] = None
            else:
                # Linux would not find it under this name, so a link elsewhere answers to it.
                link = f'"$links"/{shlex.quote(written)}'
                before.append(f'mkdir -p "$links" "$(dirname {link})"')
                before.append(f'ln -s "$PWD"/{shlex.quote(target)} {link}')
        words += [f"-idirafter {shlex.quote(folder)}" for folder in folders]
        if before:
            before.insert(0, "links=$(mktemp -d)/1/2/3/4/5")
            words.append('-idirafter "$links"')
        words += ["-include counterexample.c counterexample.c"]
        words += [shlex.quote(f"./{unit}") for unit in interface.units[1:]]
        return " && ".join(
            [*before, " ".join(words) + " -lm -o counterexample", "./counterexample"]
        )

    def _prelude(self) -> Iterator[str]:
        yield script_text.PRELUDE
        yield from (f"void {name}();" for name in self._interface.early)
        for name in (*self._interface.undefined, *self._interface.only_declared):
            # Without a declaration GCC heeds only the second. Clang allows it only with the first.
            yield f'#pragma weak {name}\n__asm__(".weak {name}");'
        yield "#else"

    def _student_code(self) -> Iterator[str]:
        main, *_ = self._interface.units
        yield f'#include "{main}"'
        for function in self._interface.operations.values():
            if function.unit not in ("", main) and not function.flaw:
                yield f"{function.heading()};"
        yield "#undef main"
        # A plain word, such as link, may also be declared by these headers.
        words = [word for word in self._interface.words if word != "main"]
        yield from (f"#define {word} check_system_{word}" for word in words)
        yield from (f"#include <{header}.h>" for header in script_text.HEADERS)
        yield from (f"#undef {word}" for word in words)

    def _spelt(self, name: str) -> str:
        layout = self._interface.layout
        if name in ("Node", "SuccNode"):
            return layout.types.get(name, name)
        if name == "leads to":
            succ = f"check_t->{self._spelt('SuccNode.succ')}"
            return succ + (
                " == check_x" if layout.holds_id else " == check_leader(check_p, check_x)"
            )
        return layout.fields.get(name, (field_in_handout(name),))[0]

    def _first(self, graph: str) -> str:
        depth = self._interface.layout.depth
        if self._interface.layout.is_list:
            return "*" * depth + graph
        owner = f"({'*' * (depth - 1)}{graph})->" if depth else f"{graph}."
        return owner + self._spelt("Graph.first")

    def _body(self) -> Iterator[str]:
        operations, calls = self._calls.operations, self._example.calls
        used = [operations[call.op] for call in calls]
        types = {graph_name(call.on): operations[call.op].graph_type for call in calls[::-1]}
        types.update(("check_out", f.record_type) for f in used if f.has_out)
        for name in sorted(types):
            yield f"{declaration(types[name], name)};"
            yield f"memset(&{name}, CHECK_POISON, sizeof {name});"
        yield "check_start();"
        for call in calls[:-1]:
            yield from self._earlier_call(call)
        if self._memory and len(calls) > 1:
            yield from self._ledger(sorted(types), "check_settle();")
        yield from self._last_call()
        if self._memory:
            yield from self._ledger(sorted(types), "check_ledger();")
        if self._example.wrong and self._interface.layout.problem:
            yield f"CHECK({self._layout_check()});"
        for graph, keys in self._example.wrong.items():
            yield from (f"CHECK({check});" for check in self._state_checks(graph, keys))
        yield "return check_passed();"

    def _layout_check(self) -> str:
        """The facts of one node name every field but `succ`, and say nothing of their types."""
        problem = self._interface.layout.problem
        if "has no field" not in problem:
            return f'!"{problem}; grade again"'
        return f"sizeof((({self._spelt('SuccNode')} *)0)->{self._spelt('SuccNode.succ')})"

    def _earlier_call(self, call: Call) -> Iterator[str]:
        statement = f"{self._calls.expression(call, 'check_out')};"
        if call.op == DIGRAPH.constructor and self._interface.operations[call.op].flaw:
            yield from self._built_by_hand(graph_name(call.on), self._calls.literal(call.args[0]))
        elif call.fail:
            yield from (f"check_countdown = {call.fail};", statement, "check_countdown = 0;")
        else:
            yield statement

    def _built_by_hand(self, graph: str, x: str) -> Iterator[str]:
        """In place of a constructor that cannot be called, which is another fault."""
        first = self._first(graph)
        yield f"memset(&{graph}, 0, sizeof {graph});"
        holders = ["*" * depth + graph for depth in range(self._interface.layout.depth)]
        for pointer in (*holders, first):
            yield f"{pointer} = calloc(1, sizeof *{pointer});"
        yield f"({first})->{self._spelt('Node.id')} = {x};"

    def _ledger(self, variables: list[str], verdict: str) -> Iterator[str]:
        for graph in (name for name in variables if name != "check_out"):
            yield f"check_reach(&{graph}, sizeof {graph});"
            if not self._interface.layout.problem:
                yield f"check_records({self._first(graph)});"
        yield verdict

    def _last_call(self) -> Iterator[str]:
        call, deviation = self._last, self._example.deviation
        function = self._interface.operations[call.op]
        statement = self._calls.expression(call, "check_out")
        query = DIGRAPH.operations[call.op].role == "query"
        if call.fail:
            yield f"check_countdown = {call.fail};"
        if self._memory or not (deviation.kind == "result" or (deviation.accident and query)):
            yield f"{statement};"
            return
        if function.has_out:
            yield "memset(&check_out, CHECK_POISON, sizeof check_out);"
            yield f"{statement};"
        if function.record_type:
            yield f"void *check_result = {'check_out' if function.has_out else statement};"
            yield f"CHECK({self._result_check(deviation.expected)});"
        else:
            yield f'CHECK(!"{function.name} is declared to give a record; grade again");'

    def _result_check(self, expected: list[int] | None) -> str:
        if not expected:
            return f"check_result {'==' if expected is None else '!='} NULL"
        found = "check_leader" if len(expected) == 1 else "check_trailer"
        arguments = ", ".join([self._first(self._graph), *map(self._calls.literal, expected)])
        return f"check_result != NULL && check_result == {found}({arguments})"

    def _state_checks(self, graph: str, keys: Sequence[Key]) -> Iterator[str]:
        first, facts, call = self._first(graph), self._example.facts[graph], self._last
        if not (call.fail and len(call.args) == 2):
            for key in keys:
                yield from self._checks(first, key, facts)
            return
        # A new end may stay or not, so only what was there before is asserted.
        old = [str(x) for x in DIGRAPH.models(self._example.calls[:-1])[call.on].vertices]
        yield from self._order(first, old)
        for key in (key for key in facts if key.name in old):
            yield from self._checks(first, key, facts)
        new = [self._calls.literal(x) for x in dict.fromkeys(call.args) if str(x) not in old]
        stayed = "".join(f" + check_is_bare({first}, {x})" for x in new)
        yield f"check_leaders({first}) == {len(old)}{stayed}"

    def _order(self, first: str, ids: list[str]) -> Iterator[str]:
        for index, x in enumerate(ids):
            yield f"check_position({first}, {self._calls.literal(x)}) == {index}"

    def _checks(self, first: str, key: Key, facts: Facts) -> Iterator[str]:
        values = [value for value in facts.get(key, ()) if re.fullmatch(r"-?\d+", value)]
        if key.field == "first":
            yield f"check_leaders({first}) == {len(values)}"
            yield from self._order(first, values)
            return
        x = self._calls.literal(key.name)
        if key.field == "n_pred":
            yield f"check_leader({first}, {x})->{self._spelt('Node.n_pred')} == {values[0]}"
            return
        yield f"check_trailers(check_leader({first}, {x})) == {len(values)}"
        yield from (f"check_trailer({first}, {x}, {self._calls.literal(y)})" for y in values)
