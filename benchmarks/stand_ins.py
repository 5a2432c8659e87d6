"""How often a stand-in gets a spoilt operation wholly out of the way.

    python benchmarks/stand_ins.py [EVERY]

Each operation of each right solution in tests/solutions is made a stub, and then loses each of its
simple statements in turn. It counts if, with the stand-in, every EVERY-th case of the plan passes,
those that call the operation directly included. In C each operation is stood in for as it is.
"""

import contextlib
import io
import sys
from collections import Counter
from itertools import count, takewhile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from tests.c.submissions import solution as solution_in_c
from tests.command import NAMES
from tests.stand_ins import trial


def versions(text, op):
    stub = trial.spoilt(text, op, "stub")
    if stub:
        yield "stubbed", stub
        deleted = takewhile(bool, (trial.spoilt(text, op, index) for index in count()))
        yield from (("broken", version) for version in deleted)


def outcomes(every):
    for kind in NAMES:
        operations, main = trial.assignment_for(kind).contract.operations, f"{kind}.py"
        for folder in sorted((trial.SOLUTIONS / kind).iterdir()):
            files = trial.solution(kind, folder.name)
            for op in operations:
                for how, text in versions(files[main], op):
                    with contextlib.redirect_stdout(io.StringIO()):
                        wrong = trial.first_difference(kind, files | {main: text}, [op], every)
                    yield f"{kind}, {how}", folder.name, op, not wrong
    operations = trial.assignment_for("multilist").contract.operations
    for folder in sorted((trial.SOLUTIONS / "c").iterdir()):
        each = [[op] for op in operations]
        found = trial.first_difference_in_c(solution_in_c(folder.name), each, every)
        for op, wrong in zip(operations, found, strict=True):
            yield "multilist in C", folder.name, op, not wrong


def main(every):
    tried, passed, misses = Counter(), Counter(), Counter()
    for group, style, op, passes in outcomes(every):
        tried[group] += 1
        passed[group] += passes
        if not passes:
            misses[f"{group.partition(',')[0]} {style} {op}"] += 1
    for miss, times in misses.items():
        print(f"missed {times}: {miss}")
    for group, times in tried.items():
        print(f"{group}: {passed[group]} of {times} ({passed[group] / times:.0%})")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 10)
