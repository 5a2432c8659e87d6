"""An assignment's copy for elsewhere: recorded for students, and whole for a private bundle."""

import ast
import posixpath
import re
from collections.abc import Callable
from contextlib import closing
from typing import Any

import msgspec

from grader.contract.calls import Call
from grader.contract.case import Plan
from grader.contract.contract import Copy
from grader.contract.specification import Limits, Specification
from grader.kinds.declared import recording
from grader.kinds.declared.calls import graph_key
from grader.kinds.declared.child_settings import Start
from grader.kinds.declared.code import Code, needed_part
from grader.kinds.declared.contract import DeclaredContract
from grader.kinds.declared.declaration import Declaration, Declared
from grader.kinds.declared.faults import Fault
from grader.kinds.declared.recording import Recording, Tests
from grader.kinds.declared.worker import recorded_graph
from grader.kinds.declared.worker.client import Worker
from grader.kinds.declared.worker.confirming import checked
from grader.languages.registry import DEFAULT

_PRIVATE_FOLDER = "course"
_NEEDS_NO_RECORDING = "`grade batch` and `grade export gradescope` work as it is."


def recorded_copy(
    contract: DeclaredContract,
    code: Code,
    assignment: Specification,
    plan_for: Callable[[bool], Plan],
) -> Copy:
    declaration, checks = contract.declaration, _public_checks(contract.declaration, code)
    blind, with_fields = plan_for(True), plan_for(False) if declaration.fields else None
    plans = filter(None, (blind, with_fields))
    cases = (case for p in plans for case in (*p.probes, *p.core, *p.long, *p.traces))
    own, graphs = [], {}
    for (*updates, call), answer in (step for case in cases for step in checked(declaration, case)):
        if declaration.operations[call.op].own_check:
            own.append((updates, call, msgspec.json.encode(answer)))
        else:
            graphs[graph_key(updates, call.on)] = contract.graph_after(updates, call.on)
    tables = _tables(contract, checks, own, assignment.limits) if own else {}
    made = Recording(
        recording.VERSION,
        declaration,
        assignment.seed,
        sorted(assignment.used),
        Tests.of(blind),
        Tests.of(with_fields) if with_fields else None,
        checks,
        {key: msgspec.Raw(table) for key, table in tables.items()},
        code.given,
        graphs,
    )
    return Copy({"answers": recording.FILE}, {recording.FILE: made.as_file()})


def whole_copy(contract: DeclaredContract, code: Code) -> Copy:
    declaration = contract.declaration
    modules = [f"{_PRIVATE_FOLDER}/{path}" for path in code.modules]
    given = {posixpath.join(posixpath.dirname(modules[0]), n): x for n, x in code.given.items()}
    operations = {name: _written(op) for name, op in declaration.operations.items()}
    vertices = {
        "are": declaration.vertices_are,
        "listed_by": "" if declaration.graph_form else declaration.vertices_listed_by,
        "like": _moved(declaration.labels_like),
        "at_most": declaration.most_vertices,
    }
    edges = {
        "directed": declaration.directed,
        "listed_by": declaration.edges_listed_by,
        "weighted": declaration.weighted,
    }
    of_a_class = {
        "class": declaration.graph_class,
        "constructor": operations[declaration.graph_class],
        "fields": declaration.fields,
    }
    keys = {
        "solution": modules if len(modules) > 1 else modules[0],
        "given": list(given),
        **({"graph": declaration.graph_form} if declaration.graph_form else of_a_class),
        "vertices": _given(vertices),
        "edges": _given(edges),
        "empty_answers": "alike" if declaration.empty_answers_alike else "",
        "printed": "lines" if declaration.prints_lines else "",
        "operations": {op: operations[op] for op in declaration.methods if op in contract.items},
    }
    files = {f"{_PRIVATE_FOLDER}/{path}": text.encode() for path, text in code.solution.items()}
    files |= {_private(name): text.encode() for name, text in code.own.items()}
    return Copy(_given(keys), given | files)


def _public_checks(declaration: Declaration, code: Code) -> dict[str, str]:
    """Return the checks' code, less all else in their files. It must not need the solution."""
    references = [op.check for op in declaration.operations.values() if op.own_check]
    public: dict[str, str] = {}
    solution = {part for path in code.solution for part in re.split(r"/|\.py$", path)}
    for reference in references:
        file = reference.rpartition(":")[0]
        names = {other.rpartition(":")[2] for other in references if other.startswith(f"{file}:")}
        public[file], waiting = needed_part(code.own[file], names), [file]
        for text in map(public.__getitem__, waiting):
            classes = [n.name for n in ast.parse(text).body if isinstance(n, ast.ClassDef)]
            if declaration.graph_class in classes or solution.intersection(DEFAULT.imports(text)):
                raise Fault(
                    f"Students would get {reference}, and it needs the solution's code. Let it use "
                    f"only its three arguments, in a file of its own. {_NEEDS_NO_RECORDING}",
                    reference,
                )
            imported = (f"{module}.py" for module in DEFAULT.imports(text))
            new = [name for name in imported if name in code.own and name not in waiting]
            public |= {name: code.own[name] for name in new}
            waiting += new
    return public


def _tables(
    contract: DeclaredContract,
    checks: dict[str, str],
    steps: list[tuple[list[Call], Call, bytes]],
    limits: Limits,
) -> dict[str, bytes]:
    """Record the graph of each step. The solution's answer must pass its check on that."""
    moments: dict[str, tuple[list[Call], list[Call]]] = {}
    for updates, call, _ in steps:
        moments.setdefault(graph_key(updates, call.on), (updates, []))[1].append(call)
    made = contract.worker.ask(recorded_graph.tables, checks, list(moments.values()))
    tables = dict(zip(moments, made, strict=True))
    with closing(Worker(Start(contract.declaration, Code(own=checks), limits))) as worker:
        for updates, call, answer in steps:
            calls, table = [*updates, call], tables[graph_key(updates, call.on)]
            if objection := worker.ask(recorded_graph.objection, calls, table, answer, answer):
                check = contract.declaration.operations[call.op].check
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
            "raises": "any" if op.raises_any else "graded" if op.raises_graded else "",
            "call": op.call,
        }
    )


def _given(keys: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in keys.items() if value or value is False}


def _moved(kind: str) -> str:
    return _private(kind) if ":" in kind else kind


def _private(name: str) -> str:
    return f"{_PRIVATE_FOLDER}/{posixpath.basename(name)}"
