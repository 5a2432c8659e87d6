"""A student's leaders and trailers, as the stand-ins need them in either language."""

from __future__ import annotations

from abc import abstractmethod
from typing import Any

from grader.sandbox.wire import MOST_MEMBERS


class Lists:
    """Fields go by the contract's names. An allocation that is made to fail gives None."""

    @abstractmethod
    def get(self, record: Any, field: str) -> Any: ...

    @abstractmethod
    def put(self, record: Any, field: str, value: Any) -> None: ...

    @abstractmethod
    def extras(self, record: Any) -> dict[str, Any]:
        """The record's fields that are the student's own, with their values."""

    @abstractmethod
    def put_extra(self, record: Any, name: str, value: Any) -> None: ...

    @abstractmethod
    def new_leader(self, graph: Any, x: int) -> Any: ...

    @abstractmethod
    def new_trailer(self, graph: Any, leader: Any) -> Any: ...

    @abstractmethod
    def free(self, graph: Any, allocator: str, record: Any) -> None: ...

    def chain(self, owner: Any, field: str) -> list[Any]:
        """The records of the list that starts in that field."""
        found: list[Any] = []
        record = self.get(owner, field)
        while record is not None:
            if len(found) == MOST_MEMBERS:
                raise RecursionError("the list never ends")
            found.append(record)
            record = self.get(record, "next")
        return found

    def relink(self, owner: Any, field: str, records: list[Any]) -> None:
        for record in (*records, None):
            self.put(owner, field, record)
            owner, field = record, "next"
