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
_DAMAGED = re.compile("[\ufffd\ud800-\udfff]")
_ODD_SPACES = "\t\xa0\u2002\u2003\u3000"
_SHORTEN = "Move its longest list out of it: traces into traces/, students into a CSV file."
_TEXT_TAGS = (None, "!", "tag:yaml.org,2002:str")


class Documents:
    """Reads the files of one assignment. They share one allowance of values."""

    def __init__(self) -> None:
        self.paths: list[Path] = []
        self._values = 0

    def read(self, path: Path) -> Node:
        self._file, self._line = shown(path), 1
        self.paths.append(path)
        if len(self.paths) > MAX_FILES:
            raise self._error(f"An assignment has at most {MAX_FILES} files. Join some.")
        self._events = _events(_text(path, self._file), self._file)
        self._anchors: dict[str, Node] = {}
        starts = (event for event in self._events if isinstance(event, yaml.DocumentStartEvent))
        roots = [root for _ in starts if not (root := self._node(next(self._events), 0)).is_blank]
        if len(roots) > 1:
            raise roots[1].error("A file holds one YAML document. Remove the '---' before this.")
        return roots[0] if roots else Node(self._file, 1, "")

    def _error(self, problem: str) -> UsageError:
        return located(self._file, self._line, problem)

    def _count(self, depth: int, inside: object = None) -> None:
        """Count a value. An alias shares its anchor's node, but counts with all `inside` that."""
        self._values += 1
        if self._values > MAX_VALUES:
            raise self._error(
                f"With this file there are more than {MAX_VALUES:,} values, counting each alias "
                "as what it stands for. Use fewer entries or aliases."
            )
        if depth > MAX_DEPTH:
            raise self._error(f"This is nested more than {MAX_DEPTH} deep. Flatten it.")
        if isinstance(inside, dict):
            inside = [node for pair in inside.values() for node in pair]
        for node in inside if isinstance(inside, list) else ():
            self._count(depth + 1, node.value)

    def _node(self, event: Any, depth: int) -> Node:
        self._line = event.start_mark.line + 1
        if isinstance(event, yaml.AliasEvent):
            if not (node := self._anchors.get(anchor := str(event.anchor))):
                raise self._error(
                    f"The alias *{anchor} needs a value marked &{anchor} that ends before it, in "
                    "the same file. If you mean text, put it in quotes."
                )
            self._count(depth, node.value)
            return node
        self._count(depth)
        if event.tag not in _TEXT_TAGS:
            raise self._error("YAML tags are not read. Remove the '!' word, or put it in quotes.")
        if isinstance(event, yaml.ScalarEvent):
            if _DAMAGED.search(event.value):
                raise self._error(
                    "This text holds a damaged character. Retype it and save as UTF-8."
                )
            node = Node(self._file, self._line, event.value, bool(event.style or event.tag))
        elif isinstance(event, yaml.SequenceStartEvent):
            node = Node(self._file, self._line, list(self._children(depth)))
        else:
            node = Node(self._file, self._line, self._mapping(depth), braced=event.flow_style)
        if event.anchor:
            self._anchors[event.anchor] = node
        return node

    def _children(self, depth: int) -> Iterator[Node]:
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            yield self._node(event, depth + 1)

    def _mapping(self, depth: int) -> dict[str, tuple[Node, Node]]:
        pairs: dict[str, tuple[Node, Node]] = {}
        for key in (children := self._children(depth)):
            name = key.text("a key")
            if name.startswith(tuple(_ODD_SPACES)):
                raise key.error(f"This line is indented with {name[0]!r}. Use plain spaces.")
            if (name := name.strip()) in pairs:
                raise self._error(
                    f"Duplicate key {name!r}: it is also on line {pairs[name][0].line}. "
                    "Keep one of the two, or start a new entry with '- '."
                )
            pairs[name] = (key, next(children))
        return pairs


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
