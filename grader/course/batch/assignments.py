"""The assignments of a batch, in a form that can be sent to a worker process."""

from __future__ import annotations

from collections.abc import Iterator

from grader.assignment import load
from grader.contract.assignment import Assignment
from grader.errors import GraderError


class Assignments:
    """A contract holds functions, which cannot be pickled. So each worker loads them again.

    `loaded` has each under the name or path that it was loaded from.
    """

    def __init__(self, loaded: dict[str, Assignment]) -> None:
        self._loaded = dict(loaded)
        self._digests = {source: assignment.digest() for source, assignment in loaded.items()}

    def __getstate__(self) -> dict[str, object]:
        return {"_loaded": {}, "_digests": self._digests}

    def __iter__(self) -> Iterator[Assignment]:
        for source, digest in self._digests.items():
            if source not in self._loaded:
                assignment = load(source)
                if assignment.digest() != digest:
                    raise GraderError(f"{source} changed while the batch ran")
                self._loaded[source] = assignment
            yield self._loaded[source]

    @property
    def first(self) -> Assignment:
        return next(iter(self))
