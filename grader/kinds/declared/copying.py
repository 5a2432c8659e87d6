"""An assignment's copy for elsewhere: recorded for students, and whole for a private bundle."""

import ast
import posixpath
import re
from collections.abc import Callable, Iterator
from typing import Any

import msgspec

from grader.contract.calls import Call
from grader.contract.case import Plan
from grader.contract.contract import Copy
from grader.contract.specification import Limits, Specification
from grader.kinds.declared import recording
from grader.kinds.declared.calls import graph_key, history
from grader.kinds.declared.code import Code, imports_of, needed_part
from grader.kinds.declared.contract import DeclaredContract
from grader.kinds.declared.declaration import MOST_VERTICES, Declared
from grader.kinds.declared.recording import Recording, Tests
from grader.kinds.declared.worker.client import Worker
from grader.kinds.declared.worker.messages import Fault, Start
from grader.sandbox.messages import read_answer

_PRIVATE_FOLDER = "course"
_NEEDS_NO_RECORDING = "`grade batch` and `grade export gradescope` work as it is."

# A call with a check, after the calls that made its graph, and the solution's answer as JSON.
Checked = tuple[list[Call], bytes]


def recorded_copy(
    contract: DeclaredContract, assignment: Specification, plan_for: Callable[[bool], Plan]
) -> Copy:
    declaration, checks = contract.declaration, _public_checks(contract)
    blind = plan_for(True)
    with_fields = plan_for(False) if declaration.fields else None
    checked = [found for plan in (blind, with_fields) if plan for found in _checked(contract, plan)]
    own = [found for found in checked if declaration.operations[found[0][-1].op].own_check]
    tables = _tables(contract, checks, own, assignment.limits) if own else {}
    graphs = {
        graph_key(before, call.on): contract.graph_after(before, call.on)
        for (*before, call), _ in checked
        if not declaration.operations[call.op].own_check
    }
    made = Recording(
        recording.VERSION,
        declaration,
        assignment.seed,
        sorted(assignment.used),
        Tests.of(blind),
        Tests.of(with_fields) if with_fields else None,
        checks,
        {key: msgspec.Raw(table) for key, table in tables.items()},
        contract.code.given,
        graphs,
    )
    return Copy({"answers": recording.FILE}, {recording.FILE: made.as_file()})


def whole_copy(contract: DeclaredContract) -> Copy:
    declaration, code = contract.declaration, contract.code
    constructor, *_ = declaration.operations.values()
    vertices = {
        "are": declaration.vertices_are,
        "listed_by": declaration.vertices_listed_by,
        "like": _moved(declaration.labels_like),
        "at_most": declaration.most_vertices if declaration.most_vertices < MOST_VERTICES else "",
    }
    edges = {
        "directed": declaration.directed,
        "listed_by": declaration.edges_listed_by,
        "weighted": declaration.weighted,
    }
    modules = [f"{_PRIVATE_FOLDER}/{path}" for path in code.modules]
    given = {posixpath.join(posixpath.dirname(modules[0]), n): x for n, x in code.given.items()}
    keys = {
        "solution": modules if len(modules) > 1 else modules[0],
        "given": list(given),
        "class": declaration.graph_class,
        "constructor": _written(constructor),
        "vertices": _given(vertices),
        "edges": _given(edges),
        "fields": declaration.fields,
        "empty_answers": "alike" if declaration.empty_answers_alike else "",
        "operations": {
            op: _written(declaration.operations[op])
            for op in declaration.methods
            if op in contract.items
        },
    }
    if declaration.graph_form:
        del keys["class"], keys["constructor"], keys["fields"], vertices["listed_by"]
        keys |= {"graph": declaration.graph_form, "vertices": _given(vertices)}
    files = {f"{_PRIVATE_FOLDER}/{path}": text.encode() for path, text in code.solution.items()}
    files |= {_private(name): text.encode() for name, text in code.own.items()}
    return Copy(_given(keys), given | files)


def _public_checks(contract: DeclaredContract) -> dict[str, str]:
    """The checks' code, less all else in their files. It must not lean on the solution's."""
    code, declaration = contract.code, contract.declaration
    references = [op.check for op in declaration.operations.values() if op.own_check]
    public: dict[str, str] = {}
    solution_files = {part for path in code.solution for part in re.split(r"/|\.py$", path)}
    for reference in references:
        file = reference.rpartition(":")[0]
        names = {other.rpartition(":")[2] for other in references if other.startswith(f"{file}:")}
        texts = {file: needed_part(code.own[file], names)}
        waiting = list(texts.values())
        for text in waiting:
            classes = [n.name for n in ast.parse(text).body if isinstance(n, ast.ClassDef)]
            imported = [f"{module}.py" for module in imports_of(text)]
            if declaration.graph_class in classes or solution_files.intersection(imports_of(text)):
                raise Fault(
                    f"Students would get {reference}, and it needs the solution's code. Let it use "
                    f"only its three arguments, in a file of its own. {_NEEDS_NO_RECORDING}",
                    reference,
                )
            new = {name: code.own[name] for name in imported if name in code.own.keys() - texts}
            texts |= new
            waiting += new.values()
        public |= texts
    return public


def _checked(contract: DeclaredContract, plan: Plan) -> Iterator[Checked]:
    declaration = contract.declaration
    ops = [name for name, op in declaration.operations.items() if op.check]
    for case in (*plan.probes, *plan.core, *plan.long, *plan.traces):
        if any(map(case.has_step, ops)):
            calls = case.calls
            for at, answer in enumerate(read_answer(case.answer).results, case.first_step):
                if calls[at].op in ops and not calls[at].raises:
                    yield (
                        [*history(declaration, calls[:at]), calls[at]],
                        msgspec.json.encode(answer),
                    )


def _tables(
    contract: DeclaredContract, checks: dict[str, str], checked: list[Checked], limits: Limits
) -> dict[str, bytes]:
    """Raises unless each of the solution's own answers passes its check on them."""
    moments: dict[str, tuple[list[Call], list[Call]]] = {}
    for (*before, call), _ in checked:
        moments.setdefault(graph_key(before, call.on), (before, []))[1].append(call)
    made = contract.worker.ask("tables", list[bytes], checks, list(moments.values()))
    tables = dict(zip(moments, made, strict=True))
    with Worker(Start(contract.declaration, Code(own=checks), limits)) as worker:
        for calls, answer in checked:
            table = tables[graph_key(calls[:-1], calls[-1].on)]
            if objection := worker.ask("objection", str, calls, answer, answer, table):
                check = contract.declaration.operations[calls[-1].op].check
                raise Fault(
                    f"{check} cannot be run without the solution: after these calls, {objection}. "
                    "A recorded check may read fields, and call queries whose arguments are "
                    f"vertices, edges and flags. Rewrite it so. {_NEEDS_NO_RECORDING}",
                    check,
                    calls,
                )
    return tables


def _written(op: Declared) -> dict[str, Any]:
    return _given(
        {
            "takes": [_moved(kind) for kind in op.takes],
            "may_take": [_moved(kind) for kind in op.may_take],
            "returns": op.returns if op.returns != "exact" else "",
            "when": _moved(op.when),
            "check": _moved(op.check),
            "raises": "graded" if op.raises_graded else "",
            "call": op.call,
        }
    )


def _given(keys: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in keys.items() if value or value is False}


def _moved(kind: str) -> str:
    return _private(kind) if ":" in kind else kind


def _private(name: str) -> str:
    return f"{_PRIVATE_FOLDER}/{posixpath.basename(name)}"
