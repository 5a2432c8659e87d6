"""The text of a draft."""

import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any

import yaml

from grader.course.draft.records import Draft, Operation
from grader.course.draft.sources import Sources
from grader.text import printable

FILE_NAME = "assignment.yaml"
_REVIEW = "# REVIEW:"
_HEADER = (
    "# Drafted by `grade init`. Compare each REVIEW comment with your handout, then delete it."
)
_SOLUTION_WORD = re.compile(r"[_-]?(solutions?|sol|answers?|reference)[_-]?(?![a-z])")
_USUAL_REVIEW = {
    "module": "what students hand in",
    "given": "you hand these out, and starters hold them; remove any that students write",
    "edge_cases": "what an operation loses if wrong only on odd calls, such as absent vertices",
    "empty_answers": "None, [] and the like pass for each other; remove this to tell them apart",
    "fields": "students must store the graph in fields of these names, or remove the line",
}


@dataclass(frozen=True)
class Line:
    """`about` is the operation or the key that it belongs to."""

    text: str
    about: Operation | str = ""


def module_names(draft: Draft, sources: Sources) -> list[str]:
    """Return the solution's own paths, unless one has no name to ask of a student."""
    names: list[str] = []
    for path in map(PurePosixPath, draft.modules):
        stem = _SOLUTION_WORD.sub("", path.stem)
        if not sources.language.importable(stem):
            classes = [kind.name for kind in sources.defined[str(path)].classes]
            name = draft.class_name if draft.class_name in classes else f"part{len(names) + 1}"
            stem = (
                re.sub(r"(?<=[a-z])(?=[A-Z])", "_", name).lower() if names or classes else "graphs"
            )
        names.append(str(path.with_stem(stem)))
    return names


def assignment_text(draft: Draft, sources: Sources) -> str:
    return "".join(f"{line.text}\n" for line in assignment_lines(draft, sources))


def assignment_lines(draft: Draft, sources: Sources) -> list[Line]:
    modules, review = module_names(draft, sources), _USUAL_REVIEW | draft.review
    first = PurePosixPath(modules[0].removesuffix("/__init__.py"))
    sections: dict[str, Any] = {
        "version": 1,
        "name": first.stem,
        "module": modules if modules[1:] else modules[0],
        "solution": draft.modules if modules[1:] else draft.modules[0],
        "given": draft.given,
        "imports": sources.imports,
        "edge_cases": "25%",
        "empty_answers": "alike",
        "class": draft.class_name,
        "graph": draft.graph,
        "constructor": _entry(draft.constructor),
        "vertices": draft.vertices,
        "edges": draft.edges,
        "fields": draft.fields,
    }
    lines = [Line(_HEADER)]
    for key, value in sections.items():
        if value:
            lines += _comment(_REVIEW, review.get(key, ""), "")
            lines.append(Line(f"{key}: {_flow(value)}", key))
    lines.append(Line("operations:", "operations"))
    for operation in sorted(draft.operations, key=lambda operation: bool(operation.left_out)):
        lines += _operation_lines(operation)
    return lines


def _entry(operation: Operation) -> dict[str, Any]:
    entry = {
        "takes": operation.takes,
        "may_take": operation.may_take,
        "call": "" if operation.is_usual else operation.call,
        "returns": "" if operation.returns == "exact" else operation.returns,
        "when": operation.when,
        "check": operation.check,
        "raises": "graded" if operation.raises else "",
    }
    return {key: value for key, value in entry.items() if value}


def _operation_lines(operation: Operation) -> Iterator[Line]:
    text = f"{_flow(operation.name)}: {_flow(_entry(operation))}"
    if operation.left_out:
        yield from _comment("# Left out:", operation.left_out, "  ")
        yield Line(f"  # {text}")
    else:
        for note in operation.review:
            yield from _comment(_REVIEW, note, "  ")
        yield Line(f"  {text}", operation)


def _comment(mark: str, text: str, indent: str) -> list[Line]:
    first, rest = f"{indent}{mark} ", f"{indent}#   "
    wrapped = textwrap.wrap(printable(text), 100, initial_indent=first, subsequent_indent=rest)
    return [Line(line) for line in wrapped]


def _flow(value: Any) -> str:
    options: dict[str, Any] = {"sort_keys": False, "width": 10_000, "allow_unicode": True}
    return str(yaml.safe_dump([value], default_flow_style=True, **options)).strip()[1:-1]
