"""The rule for work that grows too fast. A cost failure's script carries a copy of this file."""

from collections.abc import Sequence
from itertools import pairwise

# The most that may be added for each further leaf. A scan to the middle of a list adds half a
# step, a copy of it 8 bytes, and right code nothing.
_SLOPES = {"steps": 0.1, "memory": 0.8}
# An integer above 256 takes memory of its own, so a larger graph needs a few bytes more anyway.
_NOISE = {"steps": 0, "memory": 200}


def grows(kind: str, sizes: Sequence[int], amounts: Sequence[int], linear: bool) -> bool:
    """Say whether it rises from each size to the next. If `linear`, the amount per leaf must."""
    if kind == "memory":
        # At the smallest size it is mostly the interpreter's own, which would hide the first rise.
        amounts = [amount - amounts[0] for amount in amounts]
    for (small, less), (big, more) in pairwise(zip(sizes, amounts, strict=False)):
        rise = more / big - less / small if linear else more - less
        if rise <= _SLOPES[kind] * (big - small) or more - less <= _NOISE[kind]:
            return False
    return True
