"""A draft, as the guesses fill it in, and its text."""

import re
import textwrap
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Any

import yaml

from grader.contract.contract import REPRESENTATION
from grader.course.draft.samples import Recipe
from grader.course.draft.sources import Sources
from grader.course.draft.targets import Operation
from grader.text import printable

FILE_NAME = "assignment.yaml"
_HEADER = (
    "# Drafted by `grade init`. Compare each REVIEW comment with your handout, then delete it."
)
_SOLUTION_WORD = re.compile(r"[_-]?(solutions?|sol|answers?|reference)[_-]?(?![a-z])")
_DIRECTED = re.compile(r"(?<!un)directed|digraph|topolog|in_?degree|strongly|\bdag\b", re.I)
UNDIRECTED = re.compile("undirected|ugraph|spanning|kruskal", re.I)
_USUAL_REVIEW = {
    "module": "what students hand in; give its path if repositories hold several of that name",
    "given": "you hand these out, and starters hold them; remove any that students write",
    "edge_cases": "what an operation loses if wrong only on odd calls, such as absent vertices",
    "empty_answers": "None, [] and the like pass for each other; remove this to tell them apart",
    "graph": "the form of the graph that the functions get",
    "fields": "compared after every call, where a student's graph has fields of these names",
    "rubric": "other fields cost nothing; remove this if the handout prescribes them",
}


@dataclass
class Draft:
    """`modules` are paths of the solution's files. `review` is by the file's keys.

    With `needs_fields`, no query shows the edges.
    """

    sources: Sources
    recipe: Recipe
    modules: list[str]
    operations: list[Operation] = field(default_factory=list)
    vertices: dict[str, str | int] = field(default_factory=dict)
    edges: dict[str, str | bool] = field(default_factory=dict)
    fields: dict[str, str] = field(default_factory=dict)
    needs_fields: bool = False
    review: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    @property
    def class_name(self) -> str:
        return self.recipe.kind.name if self.recipe.kind else ""

    @property
    def home(self) -> str:
        """Return the file of the graph's class."""
        return self.class_name and self.sources.file_of(self.class_name)

    @property
    def given(self) -> list[str]:
        imported = [path for path in self.sources.files if path not in self.sources.modules]
        return [p for p in imported if p == self.home or self.sources.gives_nothing_away(p)]

    @property
    def graded(self) -> list[Operation]:
        return [operation for operation in self.operations if not operation.left_out]

    def module_names(self) -> list[str]:
        """Return the solution's own paths, unless one has no name to ask of a student."""
        names: list[str] = []
        for path in map(PurePosixPath, self.modules):
            stem = _SOLUTION_WORD.sub("", path.stem)
            if not self.sources.language.importable(stem):
                other = f"part{len(names) + 1}" if self.modules[1:] else "graphs"
                name = self.class_name if str(path) == self.home else other
                stem = re.sub(r"(?<=[a-z])(?=[A-Z])", "_", name).lower()
            names.append(str(path.with_stem(stem)))
        return names

    def text(self) -> str:
        modules, review = self.module_names(), _USUAL_REVIEW | self.review
        sections: dict[str, Any] = {
            "version": 1,
            "name": PurePosixPath(modules[0].removesuffix("/__init__.py")).stem,
            "module": modules if modules[1:] else modules[0],
            "solution": self.modules if modules[1:] else self.modules[0],
            "given": self.given,
            "imports": self.sources.imports,
            "edge_cases": "25%",
            "empty_answers": "alike",
            "class": self.class_name,
            "graph": self.recipe.form,
            "constructor": _entry(self.recipe.constructor),
            "vertices": self.vertices,
            "edges": self.edges,
            "fields": self.fields,
            "rubric": {REPRESENTATION: 0} if self.fields and not self.needs_fields else {},
        }
        lines = [_HEADER]
        for key, value in sections.items():
            if value:
                lines += [*_comment("# REVIEW:", review.get(key, "")), f"{key}: {_flow(value)}"]
        lines += [*_comment("# REVIEW:", review.get("operations", "")), "operations:"]
        for op in self.graded:
            lines += [line for note in op.review for line in _comment("  # REVIEW:", note)]
            lines.append(f"  {_flow(op.name)}: {_flow(_entry(op))}")
        for op in (op for op in self.operations if op.left_out):
            lines += _comment("  # Left out:", op.left_out)
            lines.append(f"  # {_flow(op.name)}: {_flow(_entry(op))}")
        return "\n".join(lines) + "\n"


def first_draft(sources: Sources, recipe: Recipe) -> Draft:
    draft = Draft(sources, recipe, list(sources.modules), vertices={"are": "labels"})
    # Numbers that nothing counts out are labels, even if the solution needs them to be small.
    if recipe.style == "objects" or (recipe.style == "indices" and not recipe.edges_make_vertices):
        draft.vertices["are"] = recipe.style
    elif recipe.style != "text":
        draft.vertices["like"] = "numbers"
    if recipe.form:
        text = sources.text(*sources.modules)
        directed = len(_DIRECTED.findall(text)) > len(UNDIRECTED.findall(text))
        draft.edges = {"directed": directed, "weighted": recipe.is_weighted}
        draft.review["edges"] = "guessed from the words in the solution"
    return draft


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


def _comment(mark: str, text: str) -> list[str]:
    rest = f"{mark.partition('#')[0]}#   "
    return textwrap.wrap(printable(text), 100, initial_indent=f"{mark} ", subsequent_indent=rest)


def _flow(value: Any) -> str:
    options: dict[str, Any] = {"sort_keys": False, "width": 10_000, "allow_unicode": True}
    return str(yaml.safe_dump([value], default_flow_style=True, **options)).strip()[1:-1]
