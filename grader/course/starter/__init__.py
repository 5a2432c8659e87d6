"""What a student is handed: a module of stubs, a handout and a test file."""

from __future__ import annotations

import posixpath
from dataclasses import dataclass
from pathlib import Path

import jinja2
import msgspec

from grader.assignment import builtin_names, load
from grader.assignment.layer import STARTER_COPY
from grader.contract.assignment import Assignment
from grader.contract.calls import Operation
from grader.contract.contract import Contract
from grader.course.starter.assignment_file import assignment_files, without_hidden
from grader.errors import UsageError, suggest
from grader.kinds.registry import built_in
from grader.languages.registry import LANGUAGES
from grader.text import listing

_TYPES: dict[str, str] = {
    "id": "int",
    "element": "object",
    "vertex": "Vertex",
    "edge": "Edge",
    "position": "Vertex | Edge",
}


@dataclass(frozen=True)
class Stub:
    """`points` is 0 for an operation that only serves to test others. `cost` is set if graded.

    `raises` holds the exceptions that traces ask of a call that breaks the precondition.
    """

    op: Operation
    points: int
    cost: str
    raises: tuple[str, ...]

    @property
    def typed_params(self) -> list[str]:
        return [f"{name}: {_TYPES[kind]}" for name, kind in self.op.params.items()]


def starter_files(assignment: Assignment, language: str = "") -> dict[str, str | bytes]:
    """Each file, by its path inside the student's folder. The default is the module's language."""
    files: dict[str, str | bytes] = {**starter_texts(assignment, language)}
    folder = posixpath.dirname(assignment.module)
    files |= {posixpath.join(folder, n): data for n, data in assignment.contract.given.items()}
    if not _is_built_in(assignment):
        files |= assignment_files(_public(assignment), STARTER_COPY, hidden=False)
    return files


def starter_texts(assignment: Assignment, language: str = "") -> dict[str, str]:
    """The starter, less its copy of the assignment, for which answers may have to be recorded."""
    stem, language = Path(assignment.module).stem, language or assignment.contract.languages[0]
    templates = _templates(assignment.contract, posixpath.splitext(assignment.module)[0], language)
    module = next(iter(templates))
    templates[f"tests/test_{stem}.py"] = "test.py.j2"
    public, is_built_in = _public(assignment), _is_built_in(assignment)
    values = {
        "assignment": public,
        "full_rubric": assignment.rubric | assignment.by_hand,
        "max_score": assignment.full_marks,
        "built_in": is_built_in,
        "graded_as": assignment.name if is_built_in else STARTER_COPY,
        "representation": assignment.contract,
        "stubs": stubs(public),
        "module": module,
        "modules": assignment.modules,
        "stem": stem,
        "language": LANGUAGES[language],
    }
    environment = _environment(assignment.contract)
    return {
        path: environment.get_template(template).render(values, path=path)
        for path, template in templates.items()
    }


def _public(assignment: Assignment) -> Assignment:
    """`require` protects the instructor's machine. On a student's it could only refuse to grade."""
    return msgspec.structs.replace(without_hidden(assignment), require=())


def _templates(contract: Contract, stem: str, language: str) -> dict[str, str]:
    if language not in LANGUAGES:
        raise UsageError(f"There is no starter in {language!r}. {suggest(language, LANGUAGES)}")
    if language not in contract.languages:
        able = listing([kind.title for kind in built_in().values() if language in kind.languages])
        wanted, usual = LANGUAGES[language].title, LANGUAGES[contract.languages[0]].title
        others = f"Only the {able} is graded in {wanted}. " if able else ""
        raise UsageError(f"{others}The {contract.title} is written in {usual}.")
    return contract.starter(stem, language)


def _is_built_in(assignment: Assignment) -> bool:
    name = assignment.name
    return name in builtin_names() and load(name).digest() == assignment.digest()


def _environment(contract: Contract) -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.FileSystemLoader(
            [Path(__file__).with_name("templates"), *contract.templates]
        ),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )


def stubs(assignment: Assignment) -> list[Stub]:
    """The operations that the generated tests or the traces call, in table order."""
    contract, rubric = assignment.contract, assignment.rubric
    calls = [call for trace in assignment.traces for call in trace.calls]
    needed = {*assignment.used, *assignment.by_hand, *(call.op for call in calls)}
    points = {name: item.points for name, item in (rubric | assignment.by_hand).items()}
    costed = any(across.measured for item, across in contract.across.items() if item in rubric)
    return [
        Stub(
            op,
            points.get(name, 0),
            contract.cost_text(name) if costed else "",
            tuple(sorted({call.raises for call in calls if call.op == name and call.raises})),
        )
        for name, op in contract.operations.items()
        if name in needed and name in contract.items
    ]


def untold_demands(assignment: Assignment) -> list[str]:
    """What only hidden traces ask for. The starter keeps their secret, so students cannot know."""
    told = {stub.op.name: stub.raises for stub in stubs(without_hidden(assignment))}
    demands = []
    for stub in stubs(assignment):
        name = stub.op.name
        if name not in told:
            demands.append(f"write {name}")
        untold = [error for error in stub.raises if error not in told.get(name, ())]
        demands += [f"raise {error} from {name}" for error in untold]
    return demands
