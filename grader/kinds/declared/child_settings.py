"""What a child is told of a declaration: names and shapes, and no answers."""

from grader.contract.backend import Backend
from grader.kinds.declared.child.reader import GRAPH, Reading
from grader.kinds.declared.declaration import VALUE_KINDS, VERTEX_KINDS, Declaration
from grader.languages.registry import LANGUAGES

SUBJECT = "grader.kinds.declared.child.subject:DeclaredSubject"


def backend_of(declaration: Declaration) -> Backend | None:
    return LANGUAGES[declaration.language].backend() if declaration.language else None


def subject_of(backend: Backend) -> str:
    return f"grader.kinds.declared.child.subject:Declared+{backend.subject}"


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
        plain_arguments=[op for op in operations if _needs_no_unpacking(declaration, op)],
    )


def records_of(declaration: Declaration) -> dict[str, dict[str, tuple[str, ...]]]:
    return {GRAPH: dict.fromkeys(declaration.fields, ())} if declaration.fields else {}


def listings_of(declaration: Declaration) -> dict[str, str]:
    named = {"vertex": declaration.vertices_listed_by, "edge": declaration.edges_listed_by}
    operations = declaration.operations
    return {kind: op for kind, op in named.items() if op in operations and not operations[op].takes}


def _needs_no_unpacking(declaration: Declaration, op: str) -> bool:
    """Most calls are inserts, and they are faster without an adapter."""
    scalars: tuple[str, ...] = VALUE_KINDS
    if declaration.vertices_are == "indices":
        scalars += VERTEX_KINDS
    return declaration.role(op) == "build" and all(k in scalars for k in declaration.kinds(op))
