"""What one slip costs a student, and whether the report names its line.

Usage: python -m benchmarks.slips FOLDER=ASSIGNMENT... --results FILE [-n 300] [--seed 0] [--jobs 1]

Each folder holds a right solution in Python. Every third mutant has a statement deleted. For the
others a kind of slip is drawn first and then a place, so that no kind crowds out the rest. Every
mutant compiles, and differs from its solution in one line.

A report names the exact line if some failure's file and line lie in the mutated statement (of an
`if` or a loop, in its head). For a deleted statement three lines count: the one where it stood, and
the first lines of the statements just before and just after the gap, in the same function. The
`def` line is not such a statement.

A mutant on which the grader raises counts against every figure. Results are appended to FILE, and
a run skips the mutants that are there already: start a new file when the grader has changed.
"""

import argparse
import ast
import difflib
import hashlib
import json
import random
import shutil
import statistics
import tempfile
import time
import tokenize
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor, as_completed
from dataclasses import asdict, dataclass, field
from pathlib import Path

from benchmarks.slip_edits import DELETED, Slip, slips
from grader.api import grade

NOT_OPERATIONS = {
    "representation",
    "sequences",
    "equal_elements",
    "cost",
    "memory",
    "allocation_failure",
}


@dataclass(frozen=True)
class Solution:
    folder: Path
    assignment: str
    file: str
    text: str


@dataclass(frozen=True)
class Mutant:
    solution: Solution
    slip: Slip

    @property
    def key(self) -> str:
        return hashlib.sha256(f"{self.solution.assignment}\n{self.slip.text}".encode()).hexdigest()

    @property
    def diff(self) -> str:
        name = str(self.solution.folder / self.solution.file)
        before, after = self.solution.text.splitlines(), self.slip.text.splitlines()
        return "\n".join(difflib.unified_diff(before, after, name, name, n=2, lineterm=""))


@dataclass
class Outcome:
    """One line of the results file. `score` is out of 100."""

    key: str
    kind: str
    function: str
    diff: str
    exact_lines: list[int]
    seconds: float = 0
    score: float = 0
    lost_operations: list[str] = field(default_factory=list)
    named_lines: list[int] = field(default_factory=list)
    error: str = ""


def right_solution(argument: str) -> Solution:
    """Grading it also fills the plan cache, so no mutant's time includes planning."""
    folder, _, assignment = argument.partition("=")
    graded = grade(folder, assignment or None).assignments[0]
    if graded.score < graded.max_score:
        raise SystemExit(f"{folder} is not right: it earns {graded.score} of {graded.max_score}")
    with tokenize.open(Path(folder, graded.file)) as file:
        return Solution(Path(folder), assignment or graded.name, graded.file, file.read())


def is_a_new_program(mutant: Mutant) -> bool:
    try:
        compile(mutant.slip.text, mutant.solution.file, "exec")
    except SyntaxError:
        return False
    return ast.dump(ast.parse(mutant.slip.text)) != ast.dump(ast.parse(mutant.solution.text))


def draw(solutions: list[Solution], count: int, seed: int) -> list[Mutant]:
    """With the same seed, a longer draw begins with the shorter one."""
    chance = random.Random(seed)
    piles: dict[str, list[Mutant]] = defaultdict(list)
    for solution in solutions:
        for slip in slips(solution.text):
            piles[slip.kind].append(Mutant(solution, slip))
    drawn: dict[str, Mutant] = {}
    while len(drawn) < count:
        deleting = len(drawn) % 3 == 0
        kinds = [kind for kind in sorted(piles) if piles[kind] and (kind == DELETED) == deleting]
        if not kinds:
            raise SystemExit(f"These solutions give only {len(drawn)} mutants. Add solutions.")
        pile = piles[chance.choice(kinds)]
        while pile:
            mutant = pile.pop(chance.randrange(len(pile)))
            if mutant.key not in drawn and is_a_new_program(mutant):
                drawn[mutant.key] = mutant
                break
    return list(drawn.values())


def outcome_of(mutant: Mutant) -> Outcome:
    solution, slip = mutant.solution, mutant.slip
    outcome = Outcome(mutant.key, slip.kind, slip.function, mutant.diff, list(slip.lines))
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(solution.folder, Path(scratch, "student")))
        (folder / solution.file).write_text(slip.text, encoding="utf-8")
        start = time.perf_counter()
        try:
            graded = grade(folder, solution.assignment).assignments[0]
        except Exception as error:
            outcome.error = repr(error)
            return outcome
        finally:
            outcome.seconds = time.perf_counter() - start
    outcome.score = 100 * graded.score / graded.max_score
    lost = [item.name for item in graded.items if item.score < item.max_score]
    outcome.lost_operations = [name for name in lost if name not in NOT_OPERATIONS]
    failures = [graded.error, *(item.failure for item in graded.items)]
    outcome.named_lines = sorted({f.line for f in failures if f and f.file == solution.file})
    return outcome


def run(mutants: list[Mutant], results: Path, jobs: int) -> list[Outcome]:
    results.touch()
    stored = [Outcome(**json.loads(line)) for line in results.read_text().splitlines()]
    outcomes = {outcome.key: outcome for outcome in stored}
    with ProcessPoolExecutor(jobs) as pool, results.open("a") as file:
        started = [pool.submit(outcome_of, m) for m in mutants if m.key not in outcomes]
        for finished in as_completed(started):
            outcome = finished.result()
            outcomes[outcome.key] = outcome
            print(json.dumps(asdict(outcome)), file=file, flush=True)
    return [outcomes[mutant.key] for mutant in mutants]


def summarise(title: str, outcomes: list[Outcome]) -> None:
    caught = [outcome for outcome in outcomes if outcome.score < 100]
    print(f"\n{title}: {len(outcomes)} mutants, {len(outcomes) - len(caught)} earn 100")
    if not caught:
        return
    counts = {
        "lose at most one operation": sum(
            len(o.lost_operations) <= 1 and not o.error for o in caught
        ),
        "score 60 or less": sum(o.score <= 60 for o in caught),
        "name the exact line": sum(bool({*o.named_lines} & {*o.exact_lines}) for o in caught),
        "make the grader raise": sum(bool(o.error) for o in caught),
    }
    for what, count in counts.items():
        print(f"  {count:4} of {len(caught)} ({count / len(caught):6.1%}) {what}")
    seconds = [outcome.seconds for outcome in caught]
    print(f"  time: median {statistics.median(seconds):.2f} s, worst {max(seconds):.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("solutions", nargs="+", metavar="FOLDER=ASSIGNMENT")
    parser.add_argument("--results", type=Path, required=True, metavar="FILE")
    parser.add_argument("-n", type=int, default=300, help="how many mutants")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=1)
    args = parser.parse_args()

    solutions = [right_solution(argument) for argument in args.solutions]
    outcomes = run(draw(solutions, args.n, args.seed), args.results, args.jobs)
    for outcome in outcomes:
        if outcome.score == 100:
            print(f"\nEarns 100, so read whether it misbehaves ({outcome.kind}):\n{outcome.diff}")
        elif outcome.error:
            print(f"\nThe grader raised {outcome.error}:\n{outcome.diff}")
    summarise("All", outcomes)
    summarise("Deleted statements", [o for o in outcomes if o.kind == DELETED])
    summarise("Other slips", [o for o in outcomes if o.kind != DELETED])


if __name__ == "__main__":
    main()
