"""Holding the declaration against the solution's code, before anything is called."""

from __future__ import annotations

import builtins
import inspect
import re
from collections.abc import Iterator
from typing import Any

from grader.contract.names import matches
from grader.errors import suggest
from grader.kinds.declared.declaration import Definition
from grader.kinds.declared.faults import Fault
from grader.kinds.declared.worker.solution import Solution
from grader.languages.python.binding import as_found
from grader.languages.python.expression import Use
from grader.languages.python.isolation import is_students
from grader.text import plural


def read_signatures(solution: Solution) -> None:
    """Fill in the survey's parameters, defaults, properties, definitions and exceptions."""
    if solution.build:
        _read_build(solution, solution.build)
        return
    declaration, binding = solution.declaration, solution.subject.binding
    survey, wanted = declaration.survey, declaration.graph_class
    space = {n: v for module in solution.subject.modules for n, v in vars(module).items()}
    classes = {name: kind for name, kind in space.items() if isinstance(kind, type)}
    if not declaration.operations[wanted].call and not matches([wanted], [binding.class_name]):
        raise _absent(solution, f"class {wanted!r}", suggest(wanted, classes), "key class")
    for op, declared in declaration.operations.items():
        _check(solution, op)
        parameters = _parameters(solution, op)
        names = [p.name if p else "argument" for p in parameters]
        survey.params[op] = [
            f"{name}{number}" if names.count(name) > 1 else name
            for number, name in enumerate(names, 1)
        ]
        optional = parameters[len(declared.takes) :]
        survey.defaults[op] = [_literal(p.default) if p else "None" for p in optional]
        survey.definitions += _definitions(solution, op)
        if binding.report[op].get("style") == "property":
            survey.properties.append(op)
        if binding.report[op].get("file") in solution.source.given:
            survey.given.append(op)
    for name, kind in classes.items():
        is_own = is_students(kind) and _file_of(solution, kind) not in solution.source.given
        if issubclass(kind, Exception) and is_own:
            base = kind.__base__.__name__ if kind.__base__ else ""
            known = base in survey.exceptions or hasattr(builtins, base)
            survey.exceptions[name] = base if known else "Exception"


def asks_for_numbers(solution: Solution) -> bool:
    """Say whether the solution's annotations make a label an int."""
    declaration = solution.declaration
    if solution.build:
        return bool(solution.build["vertices"] == "numbers")
    return any(
        kind.endswith("vertex") and parameter and parameter.annotation in (int, "int")
        for op in declaration.methods
        for kind, parameter in zip(declaration.kinds(op), _parameters(solution, op), strict=True)
    )


def _read_build(solution: Solution, build: dict[str, Any]) -> None:
    """A compiler has found the operations already."""
    declaration, outline = solution.declaration, solution.subject.outline()
    survey = declaration.survey
    survey.skeletons = build["skeletons"]
    for op, declared in declaration.operations.items():
        bound, count = outline["operations"][op], len(declaration.kinds(op))
        if bound["flaw"]:
            is_absent = bound["flaw"] == "absent"
            fix = suggest(bound["name"], outline["names"]) if is_absent else "Mend this line."
            place = f"{op}.call" if declared.call and op != declaration.graph_class else op
            raise Fault(f"The solution has {build['problems'][op]}. {fix}", place)
        is_named = len(bound["params"]) == count
        survey.params[op] = bound["params"] if is_named else [f"x{n + 1}" for n in range(count)]
        survey.defaults[op] = ["…"] * len(declared.may_take)
        survey.given += [op] * (bound["file"] in solution.source.given)


def _check(solution: Solution, op: str) -> None:
    declaration, binding = solution.declaration, solution.subject.binding
    bound, call = binding.report[op], declaration.operations[op].call
    name, place = bound["name"], op if op == declaration.graph_class else f"{op}.call"
    if bound["flaw"] == "absent":
        known = [*binding.names(), *binding.classes()] if call else binding.names()
        fix = suggest(name, [other for other in known if other[0] != "_"])
        raise _absent(solution, f"{'name' if call else 'method'} {name!r}", fix, place)
    if bound["flaw"] == "signature":
        raise _wrong_count(solution, op, place)
    if bound["flaw"] == "stub" and op != declaration.graph_class:
        raise Fault(f"The solution's {name} is not written. Write it, or remove this line.", op)
    for use in binding.uses[op] if call else ():
        is_library = inspect.ismodule(use.value) or callable(use.value)
        if is_library and not use.owner and not is_students(use.value):
            raise Fault(
                f"The solution only imports {use.written}, and students need not. "
                f'Import it in the call, as in "import math; math.floor(...)".',
                place,
            )


def _absent(solution: Solution, what: str, fix: str, place: str) -> Fault:
    """A statement that failed to load is the likelier cause."""
    for file, line, reason in solution.subject.outline()["skipped"][:1]:
        fix += f" Note that {file}:{line} {reason}."
    return Fault(f"The solution has no {what}. {fix}", place)


def _wrong_count(solution: Solution, op: str, place: str) -> Fault:
    declared, binding = solution.declaration.operations[op], solution.subject.binding
    use = next(use for use in binding.uses[op] if binding.report[op]["name"].endswith(use.name))
    parameters = _positional(use, not declared.call)
    required = sum(parameter.default is parameter.empty for parameter in parameters)
    written = ", ".join(p.name if p.default is p.empty else f"{p.name}=..." for p in parameters)
    has = f"The solution has {use.name}({written}), but this file calls it"
    if declared.call:
        return Fault(f"{has} as {declared.call}. Mend 'takes' or 'call'.", place)
    where = " in 'constructor'" if op == solution.declaration.graph_class else ""
    optional = len(parameters) - required
    return Fault(
        f"{has} with {plural(len(declared.takes), 'argument')}"
        f"{f' and {len(declared.may_take)} more at times' if declared.may_take else ''}. "
        f"List {plural(required, 'kind')} under 'takes'{where}, and "
        f"{f'at most {optional}' if optional else 'none'} under 'may_take'.",
        op,
    )


def _parameters(solution: Solution, op: str) -> list[inspect.Parameter | None]:
    """Return the solution's parameter for each argument, if the call hands it straight to one."""
    call, uses = solution.declaration.operations[op].call, solution.subject.binding.uses[op]
    found = {} if call else dict(enumerate(_positional(uses[0], True), 1))
    for use in uses if call else ():
        for given in re.findall(rf"{re.escape(use.written)}\(((?:[^()]|\([^()]*\))*)\)", call):
            texts = re.sub(r"\([^()]*\)", "", given).replace(" ", "").split(",")
            pairs = zip(texts, _positional(use), strict=False)
            found |= {int(text[1:]): p for text, p in pairs if re.fullmatch(r"\$\d+", text)}
    return [found.get(number + 1) for number in range(len(solution.declaration.kinds(op)))]


def _positional(use: Use, less_graph: bool = False) -> list[inspect.Parameter]:
    """Return its parameters without `self`, and perhaps without a function's first."""
    found = as_found(use)
    return positional(found.function)[found.hidden_arguments or less_graph :]


def positional(function: Any) -> list[inspect.Parameter]:
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return []
    return [p for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]


def _definitions(solution: Solution, op: str) -> Iterator[Definition]:
    """Yield what students must write for the operation, with no more than the names."""
    declaration, modules = solution.declaration, solution.source.modules
    call, count = declaration.operations[op].call, len(declaration.kinds(op))
    for use in solution.subject.binding.uses[op]:
        is_class = isinstance(use.value, type)
        owner = use.value if is_class else use.owner
        file = _file_of(solution, owner or use.value) or solution.subject.homes.get(use.name)
        if {file, _file_of(solution, as_found(use).function)} & solution.source.given:
            continue
        parameters = [
            p.name if p.default is p.empty else f"{p.name}={_literal(p.default)}"
            for p in _positional(use)[: None if call else count + (not owner)]
        ]
        wrappers = (staticmethod, classmethod, property)
        decorator = next((kind.__name__ for kind in wrappers if isinstance(use.value, kind)), "")
        if solution.subject.binding.report[op].get("style") == "property":
            decorator = "property"
        if owner and decorator != "staticmethod":
            parameters.insert(0, "cls" if decorator == "classmethod" else "self")
        yield Definition(
            op,
            modules.index(file) if file in modules else 0,
            owner.__name__ if owner else "",
            "__init__" if is_class else use.name,
            parameters if owner or callable(use.value) else None,
            decorator,
        )


def _file_of(solution: Solution, definition: Any) -> str | None:
    home = getattr(definition, "__module__", "")
    return next((m.__file__ for m in solution.subject.modules if m.__name__ == home), None)


def _literal(default: Any) -> str:
    plain = type(default) in (bool, int, str) or (type(default) is float and abs(default) < 1e300)
    return repr(default) if plain else "None"
