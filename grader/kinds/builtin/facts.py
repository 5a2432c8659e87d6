"""A state as named facts. Differences, pictures and a script's assertions are all made of them."""

from typing import Any, NamedTuple

# A vertex's index, where that is right.
IN_ITS_SLOT = "its slot"


class Key(NamedTuple):
    """`record` is one of the contract's, or "cell". A cell is named by its two vertices."""

    record: str
    name: str
    field: str

    @property
    def topic(self) -> str:
        return "cell" if self.record == "cell" else self.field


Facts = dict[Key, tuple[str, ...]]


def literal(value: Any) -> str:
    """A value that a child sent. It marks what it could not send with "?"."""
    if isinstance(value, dict) and "?" in value:
        return str(value["?"])
    return repr(value)


def number(value: Any) -> tuple[str]:
    whole = isinstance(value, (bool, float)) and float(value).is_integer()
    return (literal(int(value) if whole else value),)
