"""Values for the kinds of argument that do not depend on the graph, from Hypothesis strategies."""

import runpy
from pathlib import Path
from typing import Any

from hypothesis import strategies as st

from grader.contract.values import pack
from grader.kinds.declared.child.encoding import Encoding
from grader.kinds.declared.worker.messages import Fault
from grader.kinds.declared.worker.solution import Solution
from grader.plan.draws import Draws, examples

_EXAMPLES = 100
_STRATEGIES: dict[str, st.SearchStrategy[Any]] = {
    # Labels of letters alone have the same order by any reading of "alphabetical".
    "text": st.text("ABCDEFGHIJKLMNOPQRSTUVWXYZ", min_size=2, max_size=4),
    "numbers": st.integers(0, 999),
    "weight": st.integers(1, 9) | st.integers(1, 99) | st.integers(1, 2000),
    "low weight": st.integers(-9, -1),
    "element": st.integers(1, 999),
}


def usual_values(draws: Draws) -> dict[str, list[Any]]:
    drawn = draws.collect(
        (kind, [draws.value(strategy) for _ in range(_EXAMPLES)])
        for kind, strategy in _STRATEGIES.items()
    )
    return {kind: list(dict.fromkeys(values)) for kind, values in drawn}


def own_values(solution: Solution, seed: int) -> dict[str, list[Any]]:
    """Draw from each of the course's own strategies, which go by `FILE:NAME`."""
    return {name: _own(solution, name, seed) for name in solution.declaration.strategies}


def _own(solution: Solution, name: str, seed: int) -> list[Any]:
    file, _, attribute = name.rpartition(":")
    solution.guard.enter([], name)
    try:
        strategy = runpy.run_path(Path(file).name)[attribute]
        if not isinstance(strategy, st.SearchStrategy):
            strategy = strategy()
        values = examples(strategy, seed, _EXAMPLES)
    except (Exception, SystemExit) as error:  # The instructor's.
        raise Fault(
            f"Drawing from {name} raised {type(error).__name__}: {error!s:.300}. "
            "It must be a Hypothesis strategy, such as st.integers(1, 9).",
            name,
        ) from None
    finally:
        solution.guard.leave()
    for value in values:
        if not _is_plain_data(value):
            raise Fault(
                f"{name} gave {value!r:.80}, which cannot be sent to a student's code. Let it give "
                "numbers, text, truth values or None, or lists, tuples, sets and dicts of those.",
                name,
            )
    encoding = Encoding({}, {}, ())
    arguments = (pack(encoding.encode(value, sort=True, faithful=True)) for value in values)
    return list({repr(argument): argument for argument in arguments}.values())


def _is_plain_data(value: Any) -> bool:
    if type(value) in (list, tuple, set, dict):
        return all(map(_is_plain_data, value.items() if type(value) is dict else value))
    return value is None or type(value) in (bool, int, float, str)
