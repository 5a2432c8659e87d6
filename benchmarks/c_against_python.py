"""How long a right multilist in C takes to grade, compiling included, against one in Python.

    python benchmarks/c_against_python.py [RUNS]

Each is graded by the real command, in turns, with the plan already cached. It exits with 1 if a
median in C is more than three times that of Python.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PYTHON = ROOT / "reference" / "multilist.py"
MOST_TIMES = 3


def seconds(submission, cache):
    command = [sys.executable, "-m", "grader", str(submission), "--fail-under", "100"]
    environment = os.environ | {"GRAPH_GRADER_CACHE": cache}
    start, before = time.perf_counter(), os.times()
    subprocess.run(command, cwd=ROOT, env=environment, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start, sum(os.times()[2:4]) - sum(before[2:4])


def main(runs):
    submissions = [PYTHON, *sorted((ROOT / "tests" / "solutions" / "c").iterdir())]
    with tempfile.TemporaryDirectory() as cache:
        seconds(PYTHON, cache)
        rounds = [[seconds(path, cache) for path in submissions] for _ in range(runs)]
    medians = [
        [statistics.median(kind) for kind in zip(*times, strict=True)]
        for times in zip(*rounds, strict=True)
    ]
    python_clock, python_cpu = medians[0]
    for path, (clock, cpu) in zip(submissions, medians, strict=True):
        print(
            f"{path.name:16} {clock:.2f} s ({clock / python_clock:.2f} ×) on the clock, "
            f"{cpu:.2f} s ({cpu / python_cpu:.2f} ×) of processor time"
        )
    return int(max(clock for clock, _ in medians) > MOST_TIMES * python_clock)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 5))
