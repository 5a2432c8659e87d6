"""What a child is told about an assignment: names and shapes, and no answers."""

from __future__ import annotations

from typing import Any

from grader.assignment.spec import Assignment
from grader.representation.table import REPRESENTATIONS
from grader.submission.source import Source


def child_settings(assignment: Assignment, source: Source) -> dict[str, Any]:
    representation = REPRESENTATIONS[assignment.representation]
    return {
        "representation": representation.name,
        "operations": {
            name: {
                "params": list(op.params),
                "handles": op.handles,
                "returns": op.returns,
                "makes": op.makes,
                "role": op.role,
            }
            for name, op in representation.adt.operations.items()
        },
        "records": representation.records,
        "allocators": representation.allocators,
        "aliases": assignment.aliases,
        "imports": assignment.imports,
        "memory_mb": assignment.limits.memory_mb,
        "language": source.language,
        "main": source.main,
        "files": source.files,
        "skip": [],
        "metered": "cost" in assignment.rubric,
    }
