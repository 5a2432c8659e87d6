"""What a file of a solution defines, for `grade init`."""

import re
from dataclasses import replace
from functools import cache

from grader.contract.definitions import Class, Definitions, Function, Parameter
from grader.languages.java.compiled import LINES, Method, Type, simple_name
from grader.languages.java.compiling import compile_texts
from grader.languages.java.text import code_of

_PYTHONS = {
    **dict.fromkeys(("int", "Integer", "long", "Long"), "int"),
    **dict.fromkeys(("double", "Double", "float", "Float"), "float"),
    **dict.fromkeys(("String", "char", "Character"), "str"),
    **dict.fromkeys(("boolean", "Boolean"), "bool"),
    **dict.fromkeys(("List", "ArrayList", "LinkedList", "Collection", "Iterable"), "list"),
    "Object": "",
}
_OVERLOAD = "it is an overload; to grade it, give it a name of its own and a 'call'"
_NO_OPERATIONS = ("main", "equals", "hashCode", "toString", "compareTo", "clone")


@cache
def definitions(text: str) -> Definitions:
    compiled = compile_texts([text, ""], only_listing=True)
    for place, message in compiled.errors:
        raise SyntaxError(message, ("", place % LINES, 1, ""))
    lines = code_of(text).split("\n")
    return Definitions(tuple(_class(kind, lines) for kind in compiled.types))


def _class(kind: Type, lines: list[str]) -> Class:
    bodies: dict[str, str] = {}
    for method in kind.methods:
        body = "\n".join(lines[method.first % LINES - 1 : method.last % LINES]).partition("{")[2]
        bodies[method.name] = bodies.get(method.name, "") + body
    usable = [method for method in kind.methods if "private" not in method.modifiers]
    functions: dict[str, Function] = {}
    overloads = []
    for method in sorted(usable, key=lambda method: len(method.parameters)):
        if method.returns and method.name not in _NO_OPERATIONS:
            function = _function(kind, method, bodies)
            if merged := _merged(functions.get(method.name), function):
                functions[method.name] = merged
            else:
                name = f"{method.name}_{len(method.parameters)}"
                overloads.append(replace(function, name=name, unfit=_OVERLOAD))
    return Class(
        kind.name,
        tuple(simple_name(base) for base in (kind.base, *kind.interfaces) if base),
        tuple(_parameters(kind, method) for method in usable if not method.returns),
        (*(functions[name] for name in bodies if name in functions), *overloads),
        tuple(field.name for field in kind.fields if "private" not in field.modifiers),
    )


def _function(kind: Type, method: Method, bodies: dict[str, str]) -> Function:
    reached = [method.name]
    for name in reached:
        called = re.findall(r"(\w+)\s*(?:<[^<>()]*>)?\(", bodies.get(name, ""))
        reached += [other for other in dict.fromkeys(called) if other not in reached]
    code = " ".join(bodies.get(name, "") for name in reached)
    return Function(
        method.name,
        _parameters(kind, method),
        is_static="static" in method.modifiers,
        is_stub=method.body != "written",
        calls=frozenset(reached[1:]),
        raises=frozenset(re.findall(r"\bthrow\s+new\s+(\w+)", code)),
    )


def _merged(shorter: Function | None, longer: Function) -> Function | None:
    """An overload with one more parameter makes that one optional, unless it is the only one."""
    if not shorter:
        return longer
    types = [parameter.annotation for parameter in shorter.parameters]
    if not types or types != [parameter.annotation for parameter in longer.parameters[:-1]]:
        return None
    optional = [replace(parameter, default="...") for parameter in longer.parameters[-1:]]
    return replace(longer, parameters=(*shorter.parameters, *optional))


def _parameters(kind: Type, method: Method) -> tuple[Parameter, ...]:
    variables = {text.split()[0] for text in (*kind.variables, *method.variables)}

    def annotation(type_text: str) -> str:
        name = "List" if type_text.endswith("[]") else simple_name(type_text)
        return "" if name in variables else _PYTHONS.get(name, name)

    return tuple(Parameter(part.name, annotation(part.type)) for part in method.parameters)
