"""What a file of an instructor's solution defines. `grade init` knows a language only by this."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Parameter:
    """`annotation` is spelt as in Python: int, float, str, bool, list, or a class's name.

    `default` is the code of the default value, and empty if the argument is required.
    """

    name: str
    annotation: str = ""
    default: str = ""


@dataclass(frozen=True)
class Function:
    """A public function, method or property. A method's `parameters` leave out its own object.

    `calls` names the functions and classes that it calls, and `raises` the exceptions that it
    raises on purpose, also through private helpers. `unfit` says why it can be no operation.
    An overload has a `name` of its own, and is called by its `spelling`. `doc` is its comment.
    """

    name: str
    parameters: tuple[Parameter, ...] = ()
    is_property: bool = False
    is_static: bool = False
    is_stub: bool = False
    calls: frozenset[str] = frozenset()
    raises: frozenset[str] = frozenset()
    unfit: str = ""
    spelling: str = ""
    doc: str = ""

    @property
    def required(self) -> list[Parameter]:
        return [parameter for parameter in self.parameters if not parameter.default]


@dataclass(frozen=True)
class Class:
    """A class or interface, without what it inherits. It has one constructor for each overload."""

    name: str
    bases: tuple[str, ...] = ()
    constructors: tuple[tuple[Parameter, ...], ...] = ()
    methods: tuple[Function, ...] = ()
    fields: tuple[str, ...] = ()


@dataclass(frozen=True)
class Definitions:
    """`packages` are those that it imports, less the language's own.

    The file's examples may show a value for `graph:`, and whether labels are "text" or "numbers".
    """

    classes: tuple[Class, ...] = ()
    functions: tuple[Function, ...] = ()
    packages: tuple[str, ...] = ()
    graph_form: str = ""
    labels_like: str = ""


@dataclass(frozen=True)
class Phrases:
    """Format strings for a drafted `call`.

    `new` gets a class and its arguments, and `variable` a name and its value. `keys` lists the
    keys of a map. `each` gets a collection and an expression, and lists that for every item `v`.
    `each_if_any` does so for a collection that may be null. `row` makes one value of several.
    `empty` has a new map and a new list.
    """

    new: str
    variable: str
    keys: str
    each: str
    each_if_any: str
    row: str
    true: str
    empty: tuple[str, str]
