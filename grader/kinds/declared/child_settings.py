"""What a child, a worker or a compiler is told of a declaration: names, and no answers."""

from collections.abc import Iterable, Mapping
from typing import Any

import msgspec

from grader.contract.backend import Backend, Convention, Signature
from grader.contract.dialect import Dialect
from grader.contract.source import Source
from grader.contract.specification import Limits, Specification
from grader.errors import Unloadable
from grader.kinds.declared.child.reader import GRAPH, Reading
from grader.kinds.declared.code import Code
from grader.kinds.declared.declaration import LABELS_LIKE, Declaration
from grader.kinds.declared.faults import Fault
from grader.languages.registry import LANGUAGES

SUBJECT = "grader.kinds.declared.child.subject:DeclaredSubject"


class Start(msgspec.Struct):
    """Starts a worker. A `varied` one has other hashes and random numbers.

    Those must change no answer. `build` is the solution of a compiled language.
    """

    declaration: Declaration
    code: Code
    limits: Limits
    varied: bool = False
    build: dict[str, Any] | None = None


def backend_of(declaration: Declaration) -> Backend | None:
    return LANGUAGES[declaration.language].backend() if declaration.language else None


def subject_of(backend: Backend | None) -> str:
    return f"grader.kinds.declared.child.subject:Declared+{backend.subject}" if backend else SUBJECT


def reading_of(declaration: Declaration) -> Reading:
    survey, operations = declaration.survey, declaration.operations
    return Reading(
        results={op: declaration.comparison(op) for op in list(operations)[1:]},
        words={
            op: declaration.words(op) for op in operations if operations[op].returns == "printed"
        },
        copies=survey.copies,
        graph_form=declaration.graph_form,
        checked=[op for op in operations if operations[op].check],
        fields={name: declaration.field_comparison(name) for name in declaration.fields},
        layers=survey.layers,
        listings=listings_of(declaration),
        made_classes=survey.made_classes,
        record_fields=survey.record_fields,
        always_undirected=declaration.directed is False,
        undirected=survey.undirected,
    )


def records_of(declaration: Declaration) -> dict[str, dict[str, tuple[str, ...]]]:
    return {GRAPH: dict.fromkeys(declaration.fields, ())} if declaration.fields else {}


def listings_of(declaration: Declaration) -> dict[str, str]:
    named = {"vertex": declaration.vertices_listed_by, "edge": declaration.edges_listed_by}
    operations = declaration.operations
    return {kind: op for kind, op in named.items() if op in operations and not operations[op].takes}


def dialect_of(backend: Backend, declaration: Declaration) -> type[Dialect]:
    def prepare(source: Source, assignment: Specification, require: Iterable[str]) -> Any:
        convention = _convention(declaration, assignment.contract.given)
        convention.aliases = assignment.aliases
        convention.vertices = convention.vertices or _plainest(declaration.survey.labels_like)
        built = backend.build(source, convention, assignment.files, [*assignment.require, *require])
        return {**reading_of(declaration), "build": built, "readable": backend.readable()}

    own = {"subject": subject_of(backend), "prepare": staticmethod(prepare)}
    return type("CompiledDialect", (backend.dialect,), own)


def solution_build(declaration: Declaration, code: Code) -> dict[str, Any] | None:
    """Return the compiled solution, or None if there is nothing to compile.

    Each expression under `listed_by` is compiled as one more operation, named by its text.
    """
    if not (backend := backend_of(declaration)):
        return None
    listed = (declaration.vertices_listed_by, declaration.edges_listed_by)
    listings = [text for text in listed if text and not text.isidentifier()]
    convention = _convention(declaration, code.given)
    convention.operations |= {text: Signature([], call=text) for text in listings}
    try:
        return backend.build_solution(code.source(declaration.other_modules), convention)
    except Unloadable as error:
        problem = f"Loading the solution fails: {error}. Mend it."
        raise Fault(problem, error.file or "key solution", (), error.line) from None


def _convention(declaration: Declaration, given: Mapping[str, bytes]) -> Convention:
    vertices = {"indices": "numbers", "objects": "objects"}.get(declaration.vertices_are)
    operations = {
        name: Signature(
            [*op.takes, *op.may_take],
            len(op.may_take),
            op.call,
            declaration.words(name) if op.returns == "printed" else "",
        )
        for name, op in declaration.operations.items()
    }
    return Convention(
        declaration.graph_class,
        operations,
        vertices or (declaration.labels_like and _plainest(declaration.labels_like)),
        list(declaration.fields),
        listings_of(declaration),
        given=given,
    )


def _plainest(labels_like: str) -> str:
    """Labels from a course's own strategy may be anything."""
    return labels_like if labels_like in LABELS_LIKE else "objects"
