"""Holding the declaration against the solution's class, before anything is called."""

from __future__ import annotations

import builtins
import inspect
from typing import Any

from grader.contract.names import matches
from grader.errors import suggest
from grader.kinds.declared.worker.messages import Fault
from grader.kinds.declared.worker.solution import Solution
from grader.text import plural

_POSITIONAL = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)


def read_signatures(solution: Solution) -> None:
    """Fills in the survey's names of parameters, defaults, properties and exceptions."""
    declaration, binding = solution.declaration, solution.subject.binding
    survey, wanted = declaration.survey, declaration.graph_class
    space = {n: v for module in solution.subject.modules for n, v in vars(module).items()}
    classes = {name: kind for name, kind in space.items() if isinstance(kind, type)}
    if not matches([wanted], [binding.class_name]):
        problem = f"{solution.file} has no class {wanted!r}. {suggest(wanted, classes)}"
        raise Fault(problem, "key class")
    for op in declaration.operations:
        bound = binding.report[op]
        if bound["flaw"] == "absent":
            fix = suggest(op, [name for name in binding.names() if name[0] != "_"])
            raise Fault(f"The solution's {wanted} has no method {op!r}. {fix}", op)
        parameters = _parameters(solution, op)
        if bound["flaw"] == "signature":
            raise _wrong_count(solution, op, parameters)
        if bound["flaw"] == "stub" and op != wanted:
            raise Fault(f"The solution's {op} is not written. Write it, or remove this line.", op)
        count, required = len(declaration.kinds(op)), len(declaration.operations[op].takes)
        names = [parameter.name for parameter in parameters]
        survey.params[op] = [*names, *(f"argument{n + 1}" for n in range(len(names), count))][
            :count
        ]
        defaults = [_literal(parameter.default) for parameter in parameters[required:count]]
        survey.defaults[op] = [*defaults, *["None"] * count][: count - required]
        if bound["style"] == "property":
            survey.properties.append(op)
    for name, kind in classes.items():
        if issubclass(kind, Exception) and not hasattr(builtins, name):
            base = kind.__base__.__name__ if kind.__base__ else ""
            survey.exceptions[name] = (
                base if base in classes or hasattr(builtins, base) else "Exception"
            )


def asks_for_numbers(solution: Solution) -> bool:
    """Whether the solution's annotations say that a label is an int."""
    declaration = solution.declaration
    return any(
        kind.endswith("vertex") and parameter.annotation in (int, "int")
        for op in declaration.methods
        for kind, parameter in zip(declaration.kinds(op), _parameters(solution, op), strict=False)
    )


def _parameters(solution: Solution, op: str) -> list[inspect.Parameter]:
    """Less the graph itself."""
    try:
        found = inspect.signature(solution.subject.binding.calls.get(op) or _unbound(solution, op))
    except (TypeError, ValueError):
        return []
    positional = [p for p in found.parameters.values() if p.kind in _POSITIONAL]
    return positional if op == solution.declaration.graph_class else positional[1:]


def _unbound(solution: Solution, op: str) -> Any:
    binding = solution.subject.binding
    if op == solution.declaration.graph_class:
        return binding.graph_class
    return getattr(binding.graph_class, binding.report[op]["name"], None)


def _wrong_count(solution: Solution, op: str, parameters: list[inspect.Parameter]) -> Fault:
    declared = solution.declaration.operations[op]
    required = sum(parameter.default is parameter.empty for parameter in parameters)
    written = ", ".join(p.name if p.default is p.empty else f"{p.name}=..." for p in parameters)
    where = " in 'constructor'" if op == solution.declaration.graph_class else ""
    optional = len(parameters) - required
    return Fault(
        f"The solution has {op}({written}), but this file calls it with "
        f"{plural(len(declared.takes), 'argument')}"
        f"{f' and {len(declared.may_take)} more at times' if declared.may_take else ''}. "
        f"List {plural(required, 'kind')} under 'takes'{where}, and "
        f"{f'at most {optional}' if optional else 'none'} under 'may_take'.",
        op,
    )


def _literal(default: Any) -> str:
    plain = type(default) in (bool, int, str) or (type(default) is float and abs(default) < 1e300)
    return repr(default) if plain else "None"
