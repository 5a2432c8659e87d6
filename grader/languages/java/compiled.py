"""What the compiler says of a submission. A place is as in `tools/Probe.java`."""

import re
from collections.abc import Iterator
from typing import Literal

import msgspec

LINES = 1_000_000


class Variable(msgspec.Struct):
    name: str
    type: str
    modifiers: list[str]
    place: int


class Method(msgspec.Struct):
    """A constructor has its class's name, returns "", and may have an `opening` call of super.

    `place` is the line of its name. `variables` are its type parameters.
    """

    name: str
    returns: str
    parameters: list[Variable]
    modifiers: list[str]
    variables: list[str]
    throws: list[str]
    first: int
    place: int
    last: int
    body: Literal["written", "stub", "none"]
    opening: str


class Type(msgspec.Struct):
    """A class, interface, enum or record. `path` has the names of those around it, and its own."""

    path: str
    package: str
    kind: str
    place: int
    modifiers: list[str]
    variables: list[str]
    base: str
    interfaces: list[str]
    methods: list[Method]
    fields: list[Variable]

    @property
    def name(self) -> str:
        return self.path.rpartition(".")[2]

    @property
    def binary_name(self) -> str:
        return f"{self.package}.{self.path.replace('.', '$')}".lstrip(".")


class Compiled(msgspec.Struct):
    """`errors` are in the code that was left out. Without `classes`, the last stopped the build.

    `comparisons` are the places of each `==` between objects that have an `equals`, and
    `imports` those of the imports that were left out.
    """

    errors: list[tuple[int, str]]
    imports: list[int] = []
    types: list[Type] = []
    comparisons: list[int] = []
    classes: dict[str, str] | None = None

    def named(self, name: str) -> Type | None:
        """Return the type that a declaration means, such as `a.Graph<V>`. An outer one wins."""
        found = [kind for kind in self.types if kind.name == simple_name(name)]
        return min(found, key=lambda kind: kind.path.count("."), default=None)

    def lineage(self, kind: Type) -> list[Type]:
        """Return the type and all that it inherits from in these files, the nearest first."""
        found = [kind]
        for known in found:
            bases = filter(None, map(self.named, [known.base, *known.interfaces]))
            found += [base for base in bases if base not in found]
        return found

    def methods(self) -> Iterator[tuple[Type, Method]]:
        return ((kind, method) for kind in self.types for method in kind.methods)


def simple_name(type_text: str) -> str:
    return re.sub(r"<.*>", "", type_text).rpartition(".")[2]
