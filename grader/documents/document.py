"""From the bytes of a YAML file to nodes, within limits.

The tree is built here from the parser's events. PyYAML's own composers recurse without bound
(libyaml's overflows the C stack), let a key stand twice, and cannot stop early.
"""

import os
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from grader.documents.node import SPACE_AFTER_COLON, Node, located
from grader.errors import UsageError
from grader.text import decode, printable, unix_lines

MAX_BYTES = 1_000_000
MAX_DEPTH = 20
MAX_FILES = 500
MAX_VALUES = 200_000

PARSER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]")
_ODD_SPACES = "\t\xa0\u2002\u2003\u3000"
_SHORTEN = "Move its longest list out of it: traces into traces/, students into a CSV file."
_TEXT_TAGS = ("!", "tag:yaml.org,2002:str")


class Documents:
    """The files of one assignment. They share one allowance of values."""

    def __init__(self) -> None:
        self.paths: list[Path] = []
        self._values = 0

    def read(self, path: Path) -> Node:
        file = shown(path)
        self.paths.append(path)
        if len(self.paths) > MAX_FILES:
            raise located(file, 1, f"An assignment has at most {MAX_FILES} files. Join some.")
        builder = _Builder(file, _events(_text(path, file), file), self._values)
        root = builder.document()
        self._values = builder.values
        return root


def shown(path: Path) -> str:
    """Relative to the working directory, if it lies inside."""
    try:
        return str(path.relative_to(os.getcwd()))
    except (ValueError, OSError):
        return str(path)


def warn_of_code_page(file: str) -> None:
    import logging

    message = "%s is not UTF-8, and was read as Windows-1252. Save it as UTF-8 to be sure."
    logging.getLogger("grader").warning(message, printable(file))


def _text(path: Path, file: str) -> str:
    try:
        if not path.is_file():
            raise located(file, 1, "This is not a regular file. Remove it, or mend the link.")
        with path.open("rb") as stream:
            data = stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise located(file, 1, f"{error.strerror}. Make the file readable.") from None
    if len(data) > MAX_BYTES:
        problem = f"The file is larger than {MAX_BYTES:,} bytes. {_SHORTEN}"
        raise located(file, 1, problem)
    text, codec = decode(data)
    # DOS editors end a file with Ctrl-Z, and joining files leaves byte-order marks inside.
    text = unix_lines(text).removesuffix("\x1a").replace("\ufeff", "")
    text = unicodedata.normalize("NFC", text)
    if found := _CONTROL.search(text):
        problem = f"YAML cannot hold the character {found[0]!r}. Save the file as plain UTF-8 text."
        raise located(file, text.count("\n", 0, found.start()) + 1, problem)
    if codec == "cp1252":
        warn_of_code_page(file)
    return text


def _events(text: str, file: str) -> Iterator[Any]:
    event: Any = None
    try:
        for event in yaml.parse(text, PARSER):
            yield event
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(file, text, error) from None
    except (yaml.YAMLError, ValueError, OverflowError) as error:
        # PyYAML lets these through for an escape such as "\UFFFFFFFF".
        problem = f"This is not valid YAML: {error}. Check the backslashes and % lines."
        raise located(file, event.start_mark.line + 1 if event else 1, problem) from None


def _syntax_error(file: str, text: str, error: yaml.MarkedYAMLError) -> UsageError:
    lines = text.rstrip("\n").split("\n")
    marks = [min(m.line, len(lines) - 1) for m in (error.context_mark, error.problem_mark) if m]
    first, last = min(marks, default=0), max(marks, default=0)
    context, problem = error.context or "", error.problem or ""
    fix = "Check the indentation, and put text that holds ': ' or starts with a sign in quotes."
    if "flow" in context or "quoted" in context:
        fix = "Check that each bracket and quote from this line on is closed, and the commas."
    if "simple key" in context:
        fix = SPACE_AFTER_COLON
    if "nesting" in problem:
        fix = "Flatten it."
    if "escape" in problem:
        fix = "Put text that holds a backslash in single quotes."
    # An open bracket or a key without its colon is noticed only some lines later.
    line = last if "block" in context or "plain" in context else first
    if line and re.match(r"\s*\w+:\xa0", lines[line - 1]):
        line -= 1
    if odd := next((c for c in lines[line] if c in _ODD_SPACES), None):
        fix = f"Replace each {odd!r} in this line with plain spaces."
    return located(
        file, line + 1, f"This is not valid YAML: {problem} {context}".strip() + f". {fix}"
    )


class _Builder:
    """An alias shares its anchor's node, but counts with all that node's values and depth."""

    def __init__(self, file: str, events: Iterator[Any], values: int) -> None:
        self.values = values
        self.line = 1
        self._file = file
        self._events = events
        self._deepest = 0
        self._anchors: dict[str, tuple[Node, int, int]] = {}

    def document(self) -> Node:
        roots = [
            self._node(next(self._events), 0)
            for event in self._events
            if isinstance(event, yaml.DocumentStartEvent)
        ]
        roots = [root for root in roots if not root.is_blank]
        if len(roots) > 1:
            raise roots[1].error("A file holds one YAML document. Remove the '---' before this.")
        return roots[0] if roots else Node(self._file, 1, "")

    def _error(self, problem: str) -> UsageError:
        return located(self._file, self.line, problem)

    def _count(self, values: int, depth: int) -> None:
        self.values += values
        if self.values > MAX_VALUES:
            raise self._error(
                f"With this file there are more than {MAX_VALUES:,} values, counting each alias "
                "as what it stands for. Use fewer entries or aliases."
            )
        if depth > self._deepest:
            self._deepest = depth
            if depth > MAX_DEPTH:
                raise self._error(f"This is nested more than {MAX_DEPTH} deep. Flatten it.")

    def _node(self, event: Any, depth: int) -> Node:
        self.line = event.start_mark.line + 1
        if event.anchor is None:
            return self._content(event, depth)
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event.anchor, depth)
        values, deepest, self._deepest = self.values, self._deepest, depth
        node = self._content(event, depth)
        self._anchors[event.anchor] = (node, self.values - values, self._deepest - depth)
        self._deepest = max(deepest, self._deepest)
        return node

    def _alias(self, anchor: str, depth: int) -> Node:
        if anchor not in self._anchors:
            raise self._error(
                f"The alias *{anchor} needs a value marked &{anchor} that ends before it, in the "
                "same file. If you mean text, put it in quotes."
            )
        node, values, height = self._anchors[anchor]
        self._count(values, depth + height)
        return node

    def _content(self, event: Any, depth: int) -> Node:
        self._count(1, depth)
        if event.tag is not None and event.tag not in _TEXT_TAGS:
            raise self._error("YAML tags are not read. Remove the '!' word, or put it in quotes.")
        if isinstance(event, yaml.ScalarEvent):
            return self._scalar(event)
        if isinstance(event, yaml.SequenceStartEvent):
            return Node(self._file, self.line, self._sequence(depth + 1))
        return Node(self._file, self.line, self._mapping(depth + 1), braced=event.flow_style)

    def _scalar(self, event: Any) -> Node:
        text = event.value
        if not text.isascii() and any(c == "\ufffd" or "\ud800" <= c <= "\udfff" for c in text):
            raise self._error("This text holds a damaged character. Retype it and save as UTF-8.")
        return Node(self._file, self.line, text, bool(event.style or event.tag))

    def _sequence(self, depth: int) -> list[Node]:
        items = []
        while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
            items.append(self._node(event, depth))
        return items

    def _mapping(self, depth: int) -> dict[str, tuple[Node, Node]]:
        pairs: dict[str, tuple[Node, Node]] = {}
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            key = self._node(event, depth)
            name = key.text("a key")
            if name.startswith(tuple(_ODD_SPACES)):
                raise key.error(f"This line is indented with {name[0]!r}. Use plain spaces.")
            if (name := name.strip()) in pairs:
                raise self._error(
                    f"Duplicate key {name!r}: it is also on line {pairs[name][0].line}. "
                    "Keep one of the two, or start a new entry with '- '."
                )
            pairs[name] = (key, self._node(next(self._events), depth))
        return pairs
