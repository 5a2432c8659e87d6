"""Every random choice in a plan is drawn by Hypothesis, here.

Hypothesis reads variables such as CI and writes into the working directory, so only an isolated
worker (`grader.system.python`) may import this module.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count
from typing import Any, TypeVar

import hypothesis
from hypothesis import strategies as st
from hypothesis.internal.conjecture import engine, providers
from hypothesis.internal.constants_ast import Constants

T = TypeVar("T")

# The cost of a draw grows with the length of its example, so a plan is drawn in many.
_DRAWS_AN_EXAMPLE = 1000
# Hypothesis would abandon an example of more than 8 KiB, which a large graph needs.
_MOST_BYTES_AN_EXAMPLE = 1 << 30


class Draws:
    """Draws values one by one from `st.data()`, so that each may depend on the state so far."""

    def __init__(self, seed: int) -> None:
        self._seeds = (f"{seed} {number}" for number in count())

    def collect(self, tests: Iterable[T]) -> list[T]:
        """Run a lazy iterable under Hypothesis, and return its items. Only it may draw."""
        made: list[T] = []
        errors: list[Exception] = []
        remaining, finished = iter(tests), False

        def example(data: st.DataObject) -> None:
            nonlocal finished
            self._data = data
            if not data.draw(st.booleans()):
                return  # The first example is all zeros, whatever the seed.
            try:
                for test in remaining:
                    made.append(test)
                    if len(data.conjecture_data.nodes) > _DRAWS_AN_EXAMPLE:
                        return
            except Exception as error:  # Raised below: Hypothesis would run the example again.
                errors.append(error)
            finished = True

        while not finished:
            _run(example, st.data(), next(self._seeds), max_examples=2)
        if errors:
            raise errors[0]
        return made

    def pick(self, options: Sequence[T]) -> T:
        """Draw as `st.sampled_from` does, in a fifth of its time. Up to 256 options are even."""
        return self._data.conjecture_data.choice(options) if len(options) > 1 else options[0]

    def below(self, limit: int) -> int:
        return self.pick(range(max(limit, 1)))

    def between(self, least: int, most: int) -> int:
        return least + self.below(most - least + 1)

    def chance(self, share: float) -> bool:
        return self.below(100) < 100 * share

    def one_by_one(self, members: Iterable[T]) -> Iterator[T]:
        """Draw without replacement."""
        left = list(members)
        while left:
            yield left.pop(self.below(len(left)))

    def shuffled(self, members: Iterable[T]) -> list[T]:
        return list(self.one_by_one(members))


def examples(strategy: st.SearchStrategy[T], seed: int, most: int) -> list[T]:
    """Return up to that many values of the strategy, the simplest first."""
    found: list[T] = []
    _run(found.append, strategy, seed, most)
    return found


def _run(
    test: Callable[[T], None], strategy: st.SearchStrategy[T], seed: int | str, max_examples: int
) -> None:
    engine.BUFFER_SIZE = _MOST_BYTES_AN_EXAMPLE
    # Hypothesis mixes in the constants of each imported module that is not in site-packages.
    # A checkout and a wheel would then draw different plans from one seed.
    providers._get_local_constants = Constants

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=max_examples,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(strategy)
    def run(value: Any) -> None:
        test(value)

    run()
