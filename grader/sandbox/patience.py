"""How long one call may take. The more hangs a submission has shown, the less."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

# The parts of the assignment's limit that a call gets, by the number of hangs so far.
_USUAL = (1, 1 / 2, 1 / 4, 1 / 8, 1 / 10)
_EARLY = (1, 1 / 4, *[1 / 10] * 6, 1 / 40)
_FEW_CALLS = 30


class Limit(NamedTuple):
    """In seconds. A call is `early` while its graph is still small, unless it makes the graph."""

    usual: float
    early: float

    @classmethod
    def flat(cls, seconds: float) -> Limit:
        return cls(seconds, seconds)

    def of_call(self, index: int) -> float:
        return self.early if 0 < index < _FEW_CALLS else self.usual


@dataclass
class Patience:
    """A call in a `hurry` repeats a known hang or tries an edit. It shortens no other's limit."""

    seconds: float
    hangs: int = 0
    hurried_hangs: int = 0

    def note_hang(self, hurry: bool) -> None:
        if hurry:
            self.hurried_hangs += 1
        else:
            self.hangs += 1

    @property
    def is_spent(self) -> bool:
        """Whether calls have come down to the shortest limit."""
        return self.hangs >= len(_EARLY) - 1

    @property
    def first_look(self) -> Limit:
        """After this an early call is all but certain to hang."""
        return Limit(self.seconds, _USUAL[-1] * self.seconds)

    def limit(self, hurry: bool) -> Limit:
        # Most repeats are stopped by their lines, and a tight clock would only add false alarms.
        hangs = self.hurried_hangs if hurry else self.hangs
        usual, early = (parts[min(hangs, len(parts) - 1)] for parts in (_USUAL, _EARLY))
        most = _USUAL[-1] if hurry else 1
        return Limit(min(usual, most) * self.seconds, min(early, most) * self.seconds)
