"""What a statement's text tells without parsing it, as most that the search makes up never are."""

from __future__ import annotations

import keyword
import re
from functools import lru_cache

WORD = re.compile(r"[^\W\d]\w*")
TOKEN = re.compile(r"\w+|[-+*/|&<>=!]=|\S")
ADDING = ("append", "add", "insert", "extend", "update", "appendleft", "setdefault", "put")
TAKING = ("remove", "discard", "pop", "popleft", "clear")
# A name that is neither a field, nor a keyword argument, nor called.
_VARIABLE = re.compile(rf"(?<![.\w'\"])(?!(?:{'|'.join(keyword.kwlist)})\b)[^\W\d]\w*(?![\w='\"(])")
_BRACKETS = re.compile(r"\[[^\[\]]*\]")
_CHANGING = re.compile(rf"\.({'|'.join((*ADDING, *TAKING, 'sort', 'reverse'))})\(")
_ASSIGNING = re.compile(r" [-+*/|&]*= ")
_OWNER = re.compile(r"(?<![.\w])(\w+)\.")
_remembered = lru_cache(maxsize=4096)


@_remembered
def variables_in(text: str) -> tuple[str, ...]:
    return tuple(_VARIABLE.findall(text))


@_remembered
def skeleton(text: str) -> str:
    """The same for statements that differ only in their variables."""
    return _VARIABLE.sub("_", text)


@_remembered
def topic(text: str) -> str:
    """The same for a statement and the one that takes it back."""
    return ",".join(written(text)) or skeleton(text)


@_remembered
def written(text: str) -> tuple[str, ...]:
    """The variables and fields that the statement binds, or whose collection it changes."""
    *targets, value = _ASSIGNING.split(text)
    if text.startswith("del "):
        targets.append(text)
    if change := _CHANGING.search(value):
        targets.append(value[: change.start()])
    names = []
    for target in targets:
        bare = _BRACKETS.sub("", _BRACKETS.sub("", target.partition(": ")[0]))
        names += [word for part in bare.split(",") for word in WORD.findall(part)[-1:]]
    return tuple(names)


def owners_written(text: str) -> list[str]:
    """The names at the start of the paths whose fields it assigns to."""
    targets = _ASSIGNING.split(text)[:-1]
    return _OWNER.findall(_BRACKETS.sub("", " ".join(targets).rpartition(": ")[2]))


@_remembered
def spelling_distance(one: str, other: str) -> float:
    """From 0 for names that differ only in case and underscores, to 1 for nothing in common."""
    one, other = (name.lower().replace("_", "") for name in (one, other))
    pairs = [{a + b for a, b in zip(f"^{n}", f"{n}$", strict=True)} for n in (one, other)]
    return 1 - 2 * len(pairs[0] & pairs[1]) / (len(pairs[0]) + len(pairs[1]))
