"""How to grade, beyond what the assignment says."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Options:
    """`seed` replaces the assignment's. `require` adds to the protections that it demands."""

    seed: int | None = None
    only: tuple[str, ...] = ()
    thorough: bool = False
    show_hidden: bool = False
    require: tuple[str, ...] = ()
