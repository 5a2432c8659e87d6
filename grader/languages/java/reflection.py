"""What a loaded class shows to a caller in its package. Classes and members are JPype's."""

import re
from typing import Any

from grader.contract.names import key

_PRIVATE, _STATIC = 2, 8  # Bits of a member's modifiers.
_RANKS = {"int": -3, "long": -2, "double": -1, "String": 1, "Object": 2}


class Reflection:
    """`own` are the class and its bases, as far as the `loader` made them.

    `methods` has the overloads by name, less Object's, and `getters` has `getKey` under `key`.
    """

    def __init__(self, kind: Any, loader: Any, is_graph: bool) -> None:
        self.own, base = [], kind
        while base and base.getClassLoader() == loader:
            self.own.append(base)
            base = base.getSuperclass()
        self.fields = {
            field.getName(): field
            for base in reversed(self.own)
            for field in base.getDeclaredFields()
            if "$" not in field.getName() and field.trySetAccessible()
            if is_graph or not field.getModifiers() & _STATIC
        }
        declared = [method for base in self.own for method in base.getDeclaredMethods()]
        named = [(m.getName(), m) for m in dict.fromkeys([*declared, *kind.getMethods()])]
        self.methods: dict[str, list[Any]] = {}
        for name, method in [*named, *(("<init>", c) for c in kind.getDeclaredConstructors())]:
            is_hidden = method.getModifiers() & _PRIVATE or method.isSynthetic()
            is_objects = method.getDeclaringClass().getName() == "java.lang.Object"
            if not (is_hidden or is_objects) and method.trySetAccessible():
                self.methods.setdefault(name, []).append(method)
        self.getters = {
            key(name if name in self.fields else name.removeprefix("get")): name
            for name, method in (named if self.own and not is_graph else ())
            if name in self.methods and (name in self.fields or re.match("(get|is)[A-Z_]", name))
            if not method.getParameterCount() and method.getReturnType().getName() != "void"
        }

    def stored(self) -> list[str]:
        """Name what it holds, a getter as `key_`. What a caller cannot see starts with `_` too.

        An interface's getters are all that every student's class is sure to have.
        """
        faces = [face for kind in self.own for face in kind.getInterfaces()]
        promised = {method.getName() for face in faces for method in face.getMethods()}
        shown = [name for name, getter in self.getters.items() if getter in promised]
        stored = {name: f"_{name}_" for name in self.getters}
        for name, field in self.fields.items():
            is_hidden = field.getModifiers() & _PRIVATE or name in self.methods or shown
            stored[key(name)] = f"_{name}" if is_hidden else name
        return sorted((stored | {name: f"{name}_" for name in shown or self.getters}).values())


def rank(method: Any) -> list[tuple[int, str]]:
    """Order overloads so that the one that Java would choose for a literal comes first."""
    names = [kind.getSimpleName() for kind in method.getParameterTypes()]
    return [(_RANKS.get(name, 0), name) for name in names]
