"""How to grade, beyond what the assignment says."""

from __future__ import annotations

from dataclasses import dataclass

from grader.contract.names import key
from grader.representation.table import REPRESENTATIONS


@dataclass(frozen=True)
class Options:
    """`seed` replaces the assignment's. `require` adds to the protections that it demands."""

    seed: int | None = None
    only: tuple[str, ...] = ()
    thorough: bool = False
    show_hidden: bool = False
    require: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        # A report shows `removeVertex` if the student wrote that, so `only` takes it too.
        items = {key(item): item for r in REPRESENTATIONS.values() for item in r.items}
        object.__setattr__(self, "only", tuple(items.get(key(name), name) for name in self.only))
