"""What a file of a solution defines, for `grade init`."""

import re
from dataclasses import replace
from functools import cache
from itertools import takewhile

from grader.contract.definitions import Class, Definitions, Function, Parameter
from grader.languages.java.compiler import CONSTRUCTOR, Member, compile_texts, simple_name
from grader.languages.java.text import code_of, type_variables

_PYTHONS = {
    **dict.fromkeys(("int", "Integer", "long", "Long"), "int"),
    **dict.fromkeys(("double", "Double", "float", "Float"), "float"),
    **dict.fromkeys(("String", "char", "Character"), "str"),
    **dict.fromkeys(("boolean", "Boolean"), "bool"),
    **dict.fromkeys(("List", "ArrayList", "LinkedList", "Collection", "Iterable"), "list"),
    "Object": "",
}
_COMMENT = re.compile(r"\s*[/*]")
_NO_OPERATIONS = (CONSTRUCTOR, "main", "equals", "hashCode", "toString", "compareTo", "clone")


@cache
def definitions(text: str) -> Definitions:
    compiled = compile_texts([text], only_listing=True)
    for line, message, _ in compiled.errors:
        raise SyntaxError(message, ("", line, 1, ""))
    return Definitions(tuple(_class(kind, text.split("\n")) for kind in compiled.types))


def _class(kind: Member, lines: list[str]) -> Class:
    usable = [method for method in kind.having("METHOD") if "private" not in method.modifiers]
    functions: dict[str, Function] = {}
    for method in sorted(usable, key=lambda method: len(method.members)):
        above = takewhile(_COMMENT.match, reversed(lines[: method.first - 1]))
        function = replace(_function(kind, method), doc=" ".join(reversed(list(above))))
        if merged := _merged(functions.get(method.name), function):
            functions[method.name] = merged
        else:
            name = f"{method.name}_{len(method.members)}"
            functions[name] = replace(function, name=name, spelling=method.name)
    names = [method.name for method in usable if method.name not in _NO_OPERATIONS]
    names += [name for name in functions if name.rpartition("_")[0] in names]
    return Class(
        kind.name,
        tuple(map(simple_name, kind.types)),
        tuple(_parameters(kind, method) for method in usable if method.name == CONSTRUCTOR),
        tuple(functions[name] for name in dict.fromkeys(names)),
        tuple(field.name for field in kind.having("VARIABLE") if "private" not in field.modifiers),
    )


def _function(kind: Member, method: Member) -> Function:
    reached, code = [method.name], ""
    for name in reached:
        code += " ".join(code_of(other.body) for other in kind.members if other.name == name)
        called = dict.fromkeys(re.findall(r"(\w+)\s*(?:<[^<>()]*>)?\(", code))
        reached += [other for other in called if other not in reached]
    return Function(
        method.name,
        _parameters(kind, method),
        is_static="static" in method.modifiers,
        is_stub=method.is_stub or not method.body,
        calls=frozenset(reached[1:]),
        raises=frozenset(re.findall(r"\bthrow new (\w+)", code)),
    )


def _merged(shorter: Function | None, longer: Function) -> Function | None:
    """An overload with one more parameter makes that one optional, unless it is the only one."""
    if not shorter:
        return longer
    types = [parameter.annotation for parameter in shorter.parameters]
    if not types or types != [parameter.annotation for parameter in longer.parameters[:-1]]:
        return None
    optional = replace(longer.parameters[-1], default="...")
    return replace(longer, parameters=(*shorter.parameters, optional))


def _parameters(kind: Member, method: Member) -> tuple[Parameter, ...]:
    variables = [*type_variables(kind.head, kind.name), *type_variables(method.head, "^")]

    def annotation(type_text: str) -> str:
        name = "List" if type_text.endswith("[]") else simple_name(type_text)
        return "" if name in variables else _PYTHONS.get(name, name)

    return tuple(Parameter(part.name, annotation(part.types[0])) for part in method.members)
