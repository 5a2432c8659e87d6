"""Filling in the starter's templates."""

from __future__ import annotations

from pathlib import Path

import jinja2
import msgspec

from grader.assignment import BUILT_IN, builtin_names, load
from grader.assignment.spec import Assignment
from grader.course.starter.assignment_file import assignment_yaml, without_hidden
from grader.course.starter.stubs import stubs
from grader.errors import UsageError, suggest
from grader.representation.table import ACROSS, REPRESENTATIONS

LANGUAGES = ("python", "c")
_PUBLIC_COPY = "tests/assignment.yaml"


def starter_files(assignment: Assignment, language: str = "python") -> dict[str, str]:
    """The text of each file, by its path inside the student's folder."""
    stem = Path(assignment.module).stem
    templates = _code_templates(assignment.representation, stem, language)
    module = next(iter(templates))
    templates["README.md"] = f"{assignment.representation}/handout.md.j2"
    templates[f"tests/test_{stem}.py"] = "test.py.j2"

    # `require` protects the instructor's machine. On a student's it could only refuse to grade.
    public = msgspec.structs.replace(without_hidden(assignment), require=())
    built_in = _is_built_in(assignment)
    values = {
        "assignment": public,
        "full_rubric": assignment.rubric,
        "max_score": assignment.max_score,
        "built_in": built_in,
        "graded_as": assignment.name if built_in else _PUBLIC_COPY,
        "representation": REPRESENTATIONS[assignment.representation],
        "across": ACROSS,
        "stubs": stubs(public),
        "module": module,
        "stem": stem,
        "c": language == "c",
        "nil": "NIL" if language == "c" else "None",
    }
    environment = _environment()
    files = {path: environment.get_template(t).render(values) for path, t in templates.items()}
    if not built_in:
        files[_PUBLIC_COPY] = assignment_yaml(public, hidden=False)
    return files


def _code_templates(representation: str, stem: str, language: str) -> dict[str, str]:
    """The file that the student edits comes first."""
    if language not in LANGUAGES:
        raise UsageError(f"There is no starter in {language!r}. {suggest(language, LANGUAGES)}")
    if language == "python":
        return {f"{stem}.py": f"{representation}.py.j2"}
    if representation != "multilist":
        title = REPRESENTATIONS[representation].title
        raise UsageError(f"Only the multilist is graded in C. The {title} is written in Python.")
    return {f"{stem}.c": "multilist.c.j2", f"{stem}.h": "multilist.h.j2", "Makefile": "Makefile.j2"}


def _is_built_in(assignment: Assignment) -> bool:
    name = assignment.name
    return name in builtin_names() and load(name).digest() == assignment.digest()


def _environment() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.FileSystemLoader([Path(__file__).with_name("templates"), BUILT_IN]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
