"""Reading, writing and making a student's records by the contract's names."""

import re
import sys
from collections import Counter
from collections.abc import Callable
from functools import cache, cached_property
from types import FrameType
from typing import Any

from grader.contract.names import key, matches, stored_names
from grader.languages.python.subject import PythonSubject
from grader.sandbox.child.errors import raise_if_ours

FAILED: Any = object()  # What `attempt` gives for a call that raised, or did not end.
_UNSET: Any = object()  # What `get` gives for a field that was never set.
_FILLERS = (None, 64)  # For a constructor's parameter that no field explains. It may be a capacity.
_MOST_LINES = 3000
_PROSE = re.compile(r"""#.*|("{3}|'{3})[\s\S]*?\1|".*?"|'.*?'""")


class _Stop(BaseException):
    pass


class Records:
    """A `kind` is one of the contract's records, such as "Graph".

    `code` is all of the student's, without comments and strings.
    """

    def __init__(self, subject: PythonSubject) -> None:
        self.subject, self._files = subject, subject.settings["files"]
        self.code = "\n".join(_PROSE.sub("", text) for text in self._files.values())
        self._names: dict[tuple[type, str], str] = {}
        self._own_names: dict[type, list[str]] = {}
        self.class_of = cache(self._class_of)
        self._parameters = cache(self._fields_for)

    @cached_property
    def attribute_names(self) -> list[str]:
        """List each name after a dot that is not called there, the most frequent first."""
        code = re.sub(r"(?m)^\s*(from|import) .*", "", self.code)
        words = Counter(re.findall(r"\.([^\W\d]\w*)\b(?!\s*\()", code))
        return [word for word, _ in words.most_common()]

    @cached_property
    def own_fields(self) -> set[str]:
        """Return the keys of the fields that the student uses beyond those of the contract."""
        records = self.subject.settings["records"].values()
        known = [name for fields in records for field in fields for name in self._wanted(field)]
        known += re.findall(r"\bclass\s+(\w+)", self.code)
        return set(map(key, self.attribute_names)) - set(map(key, known))

    def attempt(self, call: Callable[..., Any], *args: Any, size: int = 0) -> Any:
        """Return the result, or FAILED. A graph of a larger `size` allows it more lines."""
        left, files = _MOST_LINES + 10 * size * size, self._files

        def count(frame: FrameType, event: str, arg: Any) -> Any:
            nonlocal left
            if frame.f_code.co_filename not in files:
                return None
            left -= 1
            if left < 0:
                raise _Stop
            return count

        before = sys.gettrace()
        sys.settrace(count)
        try:
            return call(*args)
        except BaseException as error:
            raise_if_ours(error)
            return FAILED
        finally:
            sys.settrace(before)

    def get(self, record: Any, field: str) -> Any:
        name = self._names.get((type(record), field)) or self.name_of(record, field)
        return getattr(record, name, _UNSET)

    def put(self, record: Any, field: str, value: Any) -> bool:
        """Say whether the field had to change. A student's `==` is never asked."""
        old = self.get(record, field)
        if old is value or (type(old) is type(value) in (int, float, str) and old == value):
            return False
        name = self._names[type(record), field]
        member = getattr(type(record), name, None)
        if isinstance(member, property) and member.fget and not member.fset:
            [name] = member.fget.__code__.co_names  # It may just show a private field.
        setattr(record, name, value)
        return True

    def name_of(self, record: Any, field: str) -> str:
        """Spell the field as the record has it, or else as the student's code asks for it."""
        kind, wanted = type(record), self._wanted(field)
        if record is None or record is _UNSET:
            raise TypeError(f"{kind.__name__!r} object has no attribute {field!r}")
        present = (
            n for names in (stored_names(record), dir(record)) for n in matches(wanted, names)
        )
        name = next((n for n in present if not callable(getattr(record, n, None))), "")
        if not name:
            asked = matches(wanted, self.attribute_names)
            name = min(asked, key=self.attribute_names.index, default=field)
            if name.startswith("__"):
                name = f"_{kind.__name__.lstrip('_')}{name}"
        self._names[kind, field] = name
        return name

    def own_values(self, record: Any) -> dict[str, Any]:
        """Return the record's fields that are the student's own, with their values."""
        cls = type(record)
        if cls not in self._own_names:
            names = sorted({*dir(record), *self.attribute_names})
            stored = (name for name in names if not isinstance(getattr(cls, name, None), property))
            self._own_names[cls] = [name for name in stored if key(name) in self.own_fields]
        values = {name: getattr(record, name, _UNSET) for name in self._own_names[cls]}
        return {name: x for name, x in values.items() if x is not _UNSET and not callable(x)}

    def construct(self, kind: str, fields: dict[str, Any], instance: Any = None) -> Any:
        """Give each parameter of the constructor the field of its name, or else one left over."""
        cls = self.class_of(kind)
        made = cls.__new__(cls) if instance is None else instance
        parameters = self._parameters(cls.__init__, *fields)
        for filler in _FILLERS:
            args = [fields.get(field, filler) for field in parameters]
            if self.attempt(cls.__init__, made, *args) is not FAILED or "" not in parameters:
                break
        return made

    def _class_of(self, kind: str) -> Any:
        """Choose by the fields that a class has, and then by its name."""
        fields, binding = self.subject.settings["records"][kind], self.subject.binding
        if kind == "Graph" and binding.graph_class:
            return binding.graph_class

        def merit(cls: Any) -> tuple[float, bool, bool]:
            code = getattr(cls.__init__, "__code__", None)
            names = [*dir(cls), *getattr(code, "co_names", ())]
            share = sum(bool(matches(self._wanted(field), names)) for field in fields) / len(fields)
            is_named = bool(matches(binding.wanted(kind), [cls.__name__]))
            return share + is_named / 2, is_named, not cls.__subclasses__()

        best = max((cls for cls in self.classes if cls is not binding.graph_class), key=merit)
        if merit(best)[0] < 1 / 2:
            raise LookupError(f"no class could be the record {kind}")
        return best

    @cached_property
    def classes(self) -> list[type]:
        """List those that the student defined, nested ones too."""
        homes = {module.__name__ for module in self.subject.modules}
        found: list[Any] = list(self.subject.modules)
        for owner in found:
            for value in vars(owner).values():
                if isinstance(value, type) and value.__module__ in homes and value not in found:
                    found.append(value)
        return found[len(self.subject.modules) :]

    def _fields_for(self, constructor: Callable[..., Any], *fields: str) -> list[str]:
        """Give, for each parameter that needs an argument, its field, or "" if none is left."""
        code = getattr(constructor, "__code__", None)
        if code is None:
            return []
        needed = code.co_varnames[1 : code.co_argcount - len(constructor.__defaults__ or ())]
        named = {name: f for name in needed for f in fields if self._is_for(name, f)}
        spare = iter([field for field in fields if field not in named.values()])
        return [named.get(name) or next(spare, "") for name in needed]

    def _is_for(self, parameter: str, field: str) -> bool:
        stored_in = re.findall(rf"\.(\w+) *= *{parameter} *\n", self.code)
        return bool(matches(self._wanted(field), [parameter, *stored_in]))

    def _wanted(self, field: str) -> list[str]:
        settings = self.subject.settings
        others = [name for fields in settings["records"].values() for name in fields.get(field, ())]
        return [field, *others, *settings["aliases"].get(field, ())]
