"""The text of a draft: the assignment file, and the Python files that it names."""

from __future__ import annotations

import ast
import inspect
import keyword
import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import yaml

from grader.course.draft import verifiers
from grader.course.draft.records import CHECKS_FILE, STRATEGIES_FILE, Draft, Operation
from grader.course.draft.sources import Sources
from grader.text import printable

FILE_NAME = "assignment.yaml"
REVIEW = "# REVIEW:"
_HEADER = (
    "# Drafted by `grade init`. Compare each REVIEW comment with your handout, then delete it."
)
_ACCEPTS = {
    "cheapest_path": "any path of least weight",
    "shortest_path": "any path with the fewest edges",
    "any_path": "any path without a repeated vertex",
    "topological_order": "any topological order",
    "breadth_first_order": "any breadth-first order",
    "depth_first_order": "any depth-first order",
    "lightest_tree": "any spanning tree of least weight",
    "same_groups": "the same groups in any order",
}


@dataclass(frozen=True)
class Line:
    """`about` is the operation or the section that it belongs to."""

    text: str
    about: Operation | str = ""


def draft_files(draft: Draft, sources: Sources) -> dict[str, str]:
    files = {FILE_NAME: "".join(f"{line.text}\n" for line in assignment_lines(draft, sources))}
    if any(operation.verifier for operation in draft.graded):
        files[CHECKS_FILE] = _checks(draft)
    if draft.constants:
        files[STRATEGIES_FILE] = _strategies(draft)
    return files


def module_name(draft: Draft, sources: Sources) -> str:
    """The solution's own name, unless that is no name to ask of a student."""
    stem = re.sub(r"[_-]?(solutions?|sol|answers?|reference)[_-]?(?![a-z])", "", sources.main[:-3])
    if not stem.isidentifier() or keyword.iskeyword(stem):
        stem = re.sub(r"(?<=[a-z])(?=[A-Z])", "_", draft.class_name).lower()
    return f"{stem}.py"


def assignment_lines(draft: Draft, sources: Sources) -> list[Line]:
    module = module_name(draft, sources)
    others = ", ".join(draft.other_classes)
    review = {
        "module": "the file that students hand in",
        "class": f"the file also has {others}; --class drafts another" if others else "",
        "fields": "students must store the graph in fields of these names, or remove the line",
        **draft.review,
    }
    sections: dict[str, Any] = {
        "version": 1,
        "name": module[:-3],
        "module": module,
        "solution": sources.main,
        "imports": sources.imports,
        "class": draft.class_name,
        "constructor": {"takes": draft.constructor} if draft.constructor else {},
        "vertices": draft.vertices,
        "edges": draft.edges,
        "fields": {field.name: field.compared for field in draft.fields if not field.left_out},
    }
    lines = [Line(_HEADER)]
    for key, value in sections.items():
        if value:
            lines += _comment(REVIEW, review.get(key, ""), "")
            lines.append(Line(f"{key}: {_flow(value)}", key))
    for field in draft.fields:
        if field.left_out:
            lines += _comment("#", f"The field {field.name} is not graded: {field.left_out}.", "")
    lines.append(Line("operations:", "operations"))
    for operation in sorted(draft.operations, key=lambda operation: bool(operation.left_out)):
        lines += _operation_lines(operation)
    return lines


def _operation_lines(operation: Operation) -> Iterator[Line]:
    entry: dict[str, Any] = {"takes": operation.takes, "may_take": operation.may_take}
    notes = list(operation.review)
    if operation.needs_order:
        entry["when"] = f"{CHECKS_FILE}:when_{operation.name}"
        notes.append("not called on a graph with a cycle")
    if operation.verifier:
        entry["check"] = f"{CHECKS_FILE}:check_{operation.name}"
        notes.insert(0, f"accepts {_ACCEPTS[operation.verifier]}; without `check`, only one")
    elif operation.returns != "exact":
        entry["returns"] = operation.returns
    if operation.raises:
        entry["raises"] = "graded"
    text = f"{_flow(operation.name)}: {_flow({k: v for k, v in entry.items() if v})}"
    if operation.left_out:
        yield from _comment("# Left out:", operation.left_out, "  ")
        yield Line(f"  # {text}")
    else:
        for note in notes:
            yield from _comment(REVIEW, note, "  ")
        yield Line(f"  {text}", operation)


def _comment(mark: str, text: str, indent: str) -> list[Line]:
    first, rest = f"{indent}{mark} ", f"{indent}#   "
    wrapped = textwrap.wrap(printable(text), 100, initial_indent=first, subsequent_indent=rest)
    return [Line(line) for line in wrapped]


def _flow(value: Any) -> str:
    options: dict[str, Any] = {"sort_keys": False, "width": 10_000, "allow_unicode": True}
    return str(yaml.safe_dump([value], default_flow_style=True, **options)).strip()[1:-1]


def _checks(draft: Draft) -> str:
    head = '"""Drafted by `grade init`, for questions with several right answers."""\n\n'
    parts = [f"{head}from itertools import pairwise\nfrom math import isclose"]
    checked = [operation for operation in draft.graded if operation.verifier]
    for operation in checked:
        opening = f"{operation.verifier}("
        if operation.path_place is not None:
            opening = f"path_in_tuple({operation.verifier}, {operation.path_place}, "
        parts.append(
            f"def check_{operation.name}(graph, args, answer):\n"
            f"    {opening}edges_of(graph), args, answer, graph.{operation.name}(*args))"
        )
        if operation.needs_order:
            parts.append(
                f"def when_{operation.name}(graph):\n"
                f"    return is_in_order(edges_of(graph), graph.{operation.name}())"
            )
    parts.append("\n    ".join(["def edges_of(graph):", *(draft.edge_code or ["return []"])]))
    parts += _verifier_sources("\n".join(parts))
    return "\n\n\n".join(parts) + "\n"


def _verifier_sources(code: str) -> list[str]:
    """The verifiers that `code` needs, without the annotations that only mypy wants."""
    source = inspect.getsource(verifiers)
    functions = {n.name: n for n in ast.parse(source).body if isinstance(n, ast.FunctionDef)}
    needed = [name for name in functions if re.search(rf"(?<![\w.]){name}[(,]", code)]
    for name in needed:
        used = {node.id for node in ast.walk(functions[name]) if isinstance(node, ast.Name)}
        needed += [other for other in functions if other in used and other not in needed]
    texts = [ast.get_source_segment(source, functions[name]) for name in needed]
    return [re.sub(r": [\w\[]*Any\]*| -> \w+", "", text or "") for text in texts]


def _strategies(draft: Draft) -> str:
    lines = ['"""Drafted by `grade init`: what the constructor is given."""', ""]
    lines += ["from hypothesis import strategies as _st", ""]
    lines += [f"{name} = _st.builds(lambda: {code})" for name, code in draft.constants.items()]
    return "\n".join(lines) + "\n"
