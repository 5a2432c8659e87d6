"""Finding a contract's name in a student's spelling."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import Enum
from functools import lru_cache
from operator import attrgetter
from types import CodeType, MemberDescriptorType
from typing import Any, TypeVar
from weakref import ref

Function = TypeVar("Function", bound=Callable[..., Any])
MAY_FAIL: set[CodeType] = set()


def may_fail(function: Function) -> Function:
    """Mark a function that hands a student's object to a built-in, which raises in its frame.

    Such an exception is the student's, although no line of theirs is in the traceback.
    """
    MAY_FAIL.add(function.__code__)
    return function


class Problem(Exception):
    """The structure cannot be read. The message says why, in the student's terms."""

    def __init__(self, message: str, kind: str = "problem", field: str = "") -> None:
        super().__init__(message)
        self.state = {"problem": message, "kind": kind, "field": field}


class MissingField(Problem):
    def __init__(self, message: str, field: str = "") -> None:
        super().__init__(message, "missing", field)


@lru_cache(maxsize=4096)
def key(name: str) -> str:
    if name.startswith("_") and "__" in name[1:].rstrip("_"):
        name = name[1:].partition("__")[2]
    return name.replace("_", "").lower()


def matches(wanted: Iterable[str], names: Iterable[str]) -> list[str]:
    """The names that spell one of `wanted`, best first: in its order, public before private."""
    wanted = list(wanted)
    keys = [key(name) for name in wanted]
    found = [n for n in names if (n in wanted if n.endswith("__") else key(n) in keys)]
    return sorted(found, key=lambda n: (keys.index(key(n)), len(n) - len(n.lstrip("_")), n))


def stored_names(record: object) -> list[str]:
    if (listed := vars(type(record)).get("__stored__")) is not None:
        return list(listed)  # It stands for an object of a compiled language.
    slots = [
        name
        for base in type(record).__mro__
        for name, member in vars(base).items()
        if isinstance(member, MemberDescriptorType) and hasattr(record, name)
    ]
    return [*getattr(record, "__dict__", ()), *slots]


def _property_for(name: str, record: object) -> str:
    kind = type(record)
    others = (n for n in matches([name], dir(kind)) if n != name)
    return next((n for n in others if isinstance(getattr(kind, n, None), property)), "")


class Fields:
    """Getters for the contract's records. `spelling` fills up as records are first seen."""

    def __init__(
        self,
        records: Mapping[str, Mapping[str, Sequence[str]]],
        aliases: Mapping[str, Sequence[str]],
    ) -> None:
        self._records, self._aliases = records, aliases
        self.spelling: dict[str, str] = {}
        self.others: set[str] = set()

    def getter(self, kind: str, record: object) -> Callable[[Any], Any]:
        if record is None or isinstance(record, (int, float, str)):
            if kind == "Graph":
                topic = "no return" if record is None else "problem"
                raise Problem(f"{record!r:.40} was returned, not a graph", topic)
            raise Problem(f"a field holds {record!r:.40} where it must hold a {kind} record")
        stored = stored_names(record)
        names = [self._find(kind, field, record, stored) for field in self._records[kind]]
        self.others.update(set(stored) - set(names))
        public = {n: shown for n in names if (shown := _property_for(n, record))}
        if kind == "Graph" or not public:
            return attrgetter(*names)
        fields = dict(zip(names, self._records[kind], strict=True))

        @may_fail
        def value(record: object, name: str) -> Any:
            """The stored value, unless it is a wrapping that only the property undoes."""
            held = getattr(record, name)
            if name not in public or not isinstance(held, (ref, Enum)):
                return held
            self.spelling[f"{kind}.{fields[name]}"] = public[name]
            return getattr(record, public[name])

        stored_values = attrgetter(*names)
        unwrapped: set[type] = set()

        @may_fail
        def values(record: object) -> Any:
            held = stored_values(record) if len(names) > 1 else [stored_values(record)]
            if unwrapped.issuperset(map(type, held)):
                return held
            unwrapped.update(type(v) for v in held if not isinstance(v, (ref, Enum)))
            return [value(record, name) for name in names]

        return values

    @may_fail
    def _find(self, kind: str, field: str, record: object, stored: list[str]) -> str:
        wanted = [field, *self._records[kind][field], *self._aliases.get(field, ())]
        for name in (n for names in (stored, dir(record)) for n in matches(wanted, names)):
            if not callable(getattr(record, name, len)):
                self.spelling[f"{kind}.{field}"] = name
                return name
        raise MissingField(f"{type(record).__name__} has no field {field}", field)


class Getters(dict[type, Callable[[Any], Any]]):
    """For one kind of record alone: faulty code may put one class in several roles."""

    def __init__(self, fields: Fields, kind: str) -> None:
        self._fields, self._kind = fields, kind

    @may_fail
    def read(self, record: Any) -> Any:
        if type(record) not in self:
            self[type(record)] = self._fields.getter(self._kind, record)
        return self[type(record)](record)
