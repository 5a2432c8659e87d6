"""A course's own assignment in a compiled language, joined to that language's `Backend`."""

from collections.abc import Iterable, Mapping
from typing import Any

from grader.contract.backend import Backend, Convention, Signature
from grader.contract.dialect import Dialect
from grader.contract.source import Source
from grader.contract.specification import Specification
from grader.errors import Unloadable
from grader.kinds.declared.child_settings import backend_of, listings_of, reading_of, subject_of
from grader.kinds.declared.code import Code
from grader.kinds.declared.declaration import LABELS_LIKE, Declaration
from grader.kinds.declared.worker.messages import Fault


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
