"""Whether every right Python solution earns full marks on every seed.

Usage: python benchmarks/seeds.py [SEEDS]
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from grader.api import grade
from grader.kinds.registry import built_in

SOLUTIONS = Path(__file__).resolve().parent.parent / "tests" / "solutions"
STYLES = [path for name in built_in() for path in sorted((SOLUTIONS / name).iterdir())]


def scores(seed):
    assignments = [SOLUTIONS / "numpy.yaml" if "numpy" in path.name else None for path in STYLES]
    return [grade(path, a, seed=seed).score for path, a in zip(STYLES, assignments, strict=True)]


def main():
    seeds, short = range(int(sys.argv[1]) if sys.argv[1:] else 20), 0
    with ProcessPoolExecutor() as pool:
        for seed, found in zip(seeds, pool.map(scores, seeds), strict=True):
            for path, score in zip(STYLES, found, strict=True):
                if score < 100:
                    short += 1
                    print(f"seed {seed}: {path.relative_to(SOLUTIONS)} earns {score}")
    print(f"{len(STYLES)} solutions on {len(seeds)} seeds: {short} runs short of full marks")
    return bool(short)


if __name__ == "__main__":
    sys.exit(main())
