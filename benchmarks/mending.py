"""Whether mending one of two faults ever lowers the total, or a third operation is blamed.

The pairs are drawn from the corpus in tests/, among faults of two different operations.

Usage: python -m benchmarks.mending [PAIRS]
"""

import random
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from itertools import combinations
from pathlib import Path

from grader.api import grade
from grader.kinds.registry import built_in
from tests.command import ACROSS, edited, hand_in
from tests.corpus.faults import FAULTS


def changes_the_graph(fault):
    operations = built_in()[fault.representation].adt.operations
    return fault.item in operations and operations[fault.item].role != "query"


def pairs():
    """With the text that has both. At least one is in an update, where most points are."""
    for first, second in combinations([f for f in FAULTS if f.item not in ACROSS], 2):
        alike = first.right_text == second.right_text and first.item != second.item
        if alike and (changes_the_graph(first) or changes_the_graph(second)):
            with suppress(AssertionError):  # Both edit the same lines.
                yield first, second, edited(first.text, *second.edits)


def graded(submission):
    name, text = submission
    with tempfile.TemporaryDirectory() as folder:
        result = grade(hand_in(Path(folder), {f"{name}.py": text}))
    items = result.assignments[0].items
    return result.score, {i.name for i in items if i.status == "failed" and i.name not in ACROSS}


def main():
    sample = random.Random(0).sample(list(pairs()), int(sys.argv[1]) if sys.argv[1:] else 300)
    texts = {(a.representation, text) for a, b, both in sample for text in (a.text, b.text, both)}
    with ProcessPoolExecutor() as pool:
        results = dict(zip((text for _, text in texts), pool.map(graded, texts), strict=True))
    bad = 0
    for first, second, both in sample:
        score, failed = results[both]
        alone = [results[fault.text][0] for fault in (first, second)]
        others = failed - {first.item, second.item}
        if min(alone) < score or others:
            bad += 1
            print(first.representation, first.name, second.name, score, alone, *others)
    print(f"{len(sample)} pairs: {bad} lower the total when mended, or fail a third operation")
    return bool(bad)


if __name__ == "__main__":
    sys.exit(main())
