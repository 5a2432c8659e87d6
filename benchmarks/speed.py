"""Whole processes, as ratios of paired runs beside the hand-written baseline.

    python -m benchmarks.speed [PART ...] [--rounds 9] [--classes 200 2000] [--against GRADE]

It installs this checkout as a wheel, unless --grade names an executable. Keep the machine idle:
a single submission uses two cores. It exits with 1 if a target is missed.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from statistics import mean, median
from typing import NamedTuple

import psutil

from benchmarks import java
from tests.command import ROOT, edited, hand_in, reference_text
from tests.hanging import IN_A_BUILT_IN, LOOP, OUTPUT, operations, with_bodies
from tests.large_matrix import CELL_BY_CELL, large_matrix

MODULE = "adjacency_list.py"
RIGHT = reference_text("adjacency_list")
STYLES = sorted((ROOT / "tests" / "solutions" / "adjacency_list").iterdir())
COURSES = sorted((ROOT / "examples" / "courses").iterdir())
# Each is one wrong line in the reference.
FAULTS = {
    "remove_vertex": ("for e in self.incident_edges(v):\n", "for e in list(v.outgoing):\n"),
    "make_undirected": ("        e.directed = False\n", ""),
    "degree": ("return v.degree", "return v.in_degree + v.out_degree"),
    "opposite": ("e.vertex2 if v is e.vertex1 else e.vertex1", "e.vertex2"),
    "swap_elements": ("= q.element, p.element", "= q.element, q.element"),
}
HANGS = {"loop": LOOP, "built-in": IN_A_BUILT_IN, "output": OUTPUT}
FEWEST_STEPS = 30_000
FILES_A_BASELINE = 5
CLASS_RATE, MOST_GROWTH, MOST_MEMORY_GROWTH = 40, 1.1, 2
PARTS = (
    "right",
    "first",
    "watch",
    "faulty",
    "real",
    "declared",
    "java",
    "matrix",
    "hangs",
    "class",
)


class Run(NamedTuple):
    seconds: float
    cpu: float = 0.0
    output: str = ""


class Grader(NamedTuple):
    name: str
    executable: Path
    variables: dict


class Benchmark:
    def __init__(self, folder, grader, rounds):
        self.folder, self.grader, self.rounds = folder, grader, rounds
        self.missed = []
        self.right = hand_in(folder / "right", {MODULE: RIGHT})

    def environment(self, cache="cache"):
        return os.environ | self.grader.variables | {"GRAPH_GRADER_CACHE": str(self.folder / cache)}

    def run(self, *command, cache="cache"):
        start, before = time.perf_counter(), os.times()
        done = subprocess.run(
            command, cwd=self.folder, env=self.environment(cache), capture_output=True, check=True
        )
        cpu = sum(os.times()[2:4]) - sum(before[2:4])
        return Run(time.perf_counter() - start, cpu, done.stdout.decode())

    def baseline(self):
        return self.run(sys.executable, ROOT / "benchmarks" / "baseline.py", self.right)

    def grade(self, *arguments, cache="cache"):
        return self.run(self.grader.executable, *arguments, "--json", "-", cache=cache)

    def row(self, name, measure, most=None, right=True):
        """Gives the median ratio. The first run fills the cache, and is not counted."""
        measure()
        pairs = [(self.baseline(), measure()) for _ in range(self.rounds)]
        ratio = median(run.seconds / base.seconds for base, run in pairs)
        cpu = median(run.cpu / base.cpu for base, run in pairs)
        result = json.loads(pairs[-1][1].output)
        assert (result["score"] == result["max_score"]) == right, f"{name}: {result['score']}"
        print(
            f"{name:34}{median(run.seconds for _, run in pairs):6.2f} s {ratio:6.2f} ×",
            f"{f'CPU {cpu:5.2f} ×' if cpu else '':11} {result['checked_steps']:7,} steps",
            self.verdict(name, ratio <= most, f"{most} ×") if most else "",
            flush=True,
        )
        return ratio, result

    def verdict(self, name, is_met, target):
        if not is_met:
            self.missed.append(name)
        return f" target {target}: {'met' if is_met else 'MISSED'}"

    def part_right(self):
        _, result = self.row("right code", lambda: self.grade(self.right), 0.45)
        assert result["checked_steps"] >= FEWEST_STEPS

    def part_first(self):
        def with_an_empty_cache():
            return self.grade(self.right, cache=tempfile.mkdtemp(dir=self.folder))

        self.row("first run after installing", with_an_empty_cache, 0.6)

    def part_watch(self):
        with self.watching() as save:
            self.row("save to result", save, 0.3)

    @contextmanager
    def watching(self):
        work = hand_in(self.folder / "watched", {MODULE: RIGHT})
        command = [self.grader.executable, work, "--watch", "--json", work / "result.json"]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}

        def await_result():
            if not any(b"graded at" in line for line in process.stdout):
                raise subprocess.CalledProcessError(process.wait(), command)

        def save():
            time.sleep(0.5)
            start = time.perf_counter()
            hand_in(work, {MODULE: f"{RIGHT}SAVED_AT = {start}\n"})
            await_result()
            return Run(time.perf_counter() - start, output=(work / "result.json").read_text())

        with subprocess.Popen(command, env=self.environment(), **pipes) as process:
            try:
                await_result()
                yield save
            finally:
                process.terminate()

    def part_faulty(self):
        ratios = []
        for op, fault in FAULTS.items():
            work = hand_in(self.folder / op, {MODULE: edited(RIGHT, fault)})
            ratios.append(self.row(f"faulty {op}", lambda w=work: self.grade(w), 5, False)[0])
        verdict = self.verdict("faulty", median(ratios) <= 1.5, "1.5 ×")
        print(f"{'faulty, at the median':42} {median(ratios):6.2f} ×{verdict}")

    def part_real(self, classes):
        """Grades each submission once, and leaves its result where true_reports.py reads it."""
        ratios = []
        for folder, assignment, out in (map(os.path.abspath, each) for each in classes):
            for number, work in enumerate(sorted(Path(folder).iterdir())):
                if not number:
                    self.grade(work, "--assignment", assignment)
                if not number % FILES_A_BASELINE:
                    baseline = self.baseline()
                run = self.grade(work, "--assignment", assignment)
                hand_in(Path(out, work.name), {"result.json": run.output})
                ratios.append((run.seconds / baseline.seconds, str(work)))
        if ratios:
            middle, (worst, work) = median(ratio for ratio, _ in ratios), max(ratios)
            verdict = self.verdict("real", middle <= 1.5 and worst <= 5, "1.5 × and 5 ×")
            print(
                f"{len(ratios)} real files: {middle:.2f} ×, worst {worst:.2f} × ({work}){verdict}"
            )

    def part_declared(self):
        from grader.assignment import load

        for course in COURSES:
            files = {path.name: path for path in course.glob("solution/*.py")}
            files = files or {load(course).module: course / "solution.py"}
            solution = {name: path.read_bytes() for name, path in files.items()}
            work = hand_in(self.folder / course.name, solution)
            arguments = (work, "--assignment", course)
            self.row(f"declared {course.name}", lambda a=arguments: self.grade(*a), 1)

    def part_java(self):
        if not shutil.which("javac"):
            print("Java is left out: there is no JDK")
            return

        def row(name, text, most, right):
            work = hand_in(self.folder / "java", {java.MODULE: text})
            return self.row(
                name, lambda: self.grade(work, "--assignment", java.COURSE), most, right
            )

        assert (
            row("Java, right code", java.RIGHT, 1.5, True)[1]["checked_steps"] >= java.FEWEST_STEPS
        )
        ratios = [
            row(f"Java, faulty {op}", edited(java.RIGHT, fault), None, False)[0]
            for op, fault in java.FAULTS.items()
        ]
        verdict = self.verdict("faulty Java", median(ratios) <= 3, "3 ×")
        print(f"{'faulty Java, at the median':42} {median(ratios):6.2f} ×{verdict}")
        self.java_memory("Java, right code", java.RIGHT)
        self.java_memory("Java, filling the heap", edited(java.RIGHT, java.FILLING))
        if all(jar.exists() for jar in java.JUNIT):
            self.junit()
        else:
            print("JUnit is left out: apt-get install junit4")

    def java_memory(self, name, text):
        from grader.assignment import load

        work, peak = hand_in(self.folder / "java", {java.MODULE: text}), 0
        command = [self.grader.executable, work, "--assignment", java.COURSE]
        with psutil.Popen(command, env=self.environment(), stdout=subprocess.DEVNULL) as process:
            while process.poll() is None:
                with suppress(psutil.Error):
                    peak = max([peak, *map(java.peak_mb, process.children(recursive=True))])
                time.sleep(0.01)
        limit = load(java.COURSE).limits.memory_mb
        verdict = self.verdict(f"{name}: memory", 0 < peak <= limit, f"{limit} MB")
        print(f"{name:34}a child's peak memory is {peak} MB{verdict}")

    def junit(self):
        files = {java.MODULE: java.RIGHT, "Suite.java": java.junit_suite()}
        work = hand_in(self.folder / "junit", files)
        path = os.pathsep.join(map(str, [work, *java.JUNIT]))
        total = 0
        for name, *command in (
            ("javac, with the JUnit suite", "javac", "-cp", path, *(work / name for name in files)),
            ("20 JUnit tests", "java", "-cp", path, "org.junit.runner.JUnitCore", "Suite"),
        ):
            runs = [self.run(*command) for _ in range(self.rounds)]
            seconds, cpu = median(run.seconds for run in runs), median(run.cpu for run in runs)
            print(f"{name:34}{seconds:6.2f} s, CPU {cpu:.2f} s")
            total += seconds
        baseline = median(self.baseline().seconds for _ in range(self.rounds))
        print(f"{'javac and JUnit together':34}{total:6.2f} s {total / baseline:6.2f} ×")

    def part_matrix(self):
        for name, text, most, right in (
            ("1000 × 1000", large_matrix(), 5, True),
            ("1000 × 1000, cell by cell", large_matrix(cells=CELL_BY_CELL), 5, True),
            ("1000 × 1000, never grows", large_matrix(grows=False), 5, False),
            ("1000 × 1000, faulty degree", edited(large_matrix(), FAULTS["degree"]), 5, False),
        ):
            work = hand_in(self.folder / "matrix", {"adjacency_matrix.py": text})
            self.row(name, lambda w=work: self.grade(w), most, right)

    def part_hangs(self):
        for name, one in (("multilist", "delete_node"), ("adjacency_list", "degree")):
            for where, ops in (
                ("one", [one]),
                ("most", operations(name, spared=("create", "build"))),
                ("all", operations(name)),
            ):
                for how, body in HANGS.items():
                    text = with_bodies(name, dict.fromkeys(ops, body))
                    work = hand_in(self.folder / name, {f"{name}.py": text})
                    most = 5 if where == "one" else None
                    self.row(f"{name}, {how} in {where}", lambda w=work: self.grade(w), most, False)

    def part_class(self, sizes):
        self.grade(self.right)
        first, *later = [self.batch(size) for size in sizes]
        for size, (seconds, steady, memory) in zip(sizes[1:], later, strict=True):
            name, most = f"{size} against {sizes[0]}", round(MOST_GROWTH * size / sizes[0], 1)
            is_met = seconds / first[0] <= most and memory / first[2] <= MOST_MEMORY_GROWTH
            print(
                f"{name:34}{seconds / first[0]:.1f} × the time,",
                f"{steady / first[1]:.1f} × at one machine speed,",
                f"{memory / first[2]:.1f} × the memory",
                self.verdict(name, is_met, f"{most} × and {MOST_MEMORY_GROWTH} ×"),
            )

    def batch(self, size):
        """Its seconds, those corrected for the machine's drift, and its peak memory."""
        handed_in, out = self.folder / f"class{size}", self.folder / f"out{size}"
        for number in range(size):
            student = shutil.copytree(STYLES[number % len(STYLES)], handed_in / f"s{number:04}")
            with (student / MODULE).open("a", encoding="utf-8") as module:
                module.write(f"STUDENT_NUMBER = {number}\n")
        options = ["--out", out, "--assignment", "adjacency_list"]
        command = [self.grader.executable, "batch", handed_in, *options]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        baselines = [self.baseline() for _ in range(3)]
        start, peak, paces = time.perf_counter(), 0, []
        with psutil.Popen(command, cwd=self.folder, env=self.environment(), **quiet) as process:
            while process.poll() is None:
                peak = max(peak, tree_memory(process))
                paces.append(yardstick())
                time.sleep(0.25)
        seconds = time.perf_counter() - start
        baselines += [self.baseline() for _ in range(3)]
        results = [json.loads(path.read_bytes()) for path in out.glob("*/result.json")]
        assert [result["score"] for result in results] == [100] * size
        rate = sum(result["checked_steps"] for result in results) / seconds
        ratio = rate / median(int(run.output) / run.seconds for run in baselines)
        name = f"class of {size}"
        print(
            f"{name:34}{seconds:6.1f} s {ratio:6.1f} × {rate:8,.0f} steps/s {peak >> 20} MB",
            self.verdict(name, ratio >= CLASS_RATE, f"{CLASS_RATE} ×"),
            flush=True,
        )
        return seconds, seconds * mean(1 / pace for pace in paces), peak


def tree_memory(process):
    total = 0
    with suppress(psutil.Error):
        for member in (process, *process.children(recursive=True)):
            with suppress(psutil.Error):
                total += member.memory_info().rss
    return total


def yardstick():
    """The processor time of a fixed loop. It tells a drift of the machine from a slower grader."""
    start = time.process_time()
    for number in range(5000):
        sorted({number: 0, 1: 0, 2: 0})
    return time.process_time() - start


def installed(site):
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "--no-deps", "--target", site, ROOT], check=True)
    executable = shutil.which("grade", path=site / "bin")
    return Grader("this checkout, as a wheel", Path(executable), {"PYTHONPATH": str(site)})


def measure(grader, arguments):
    """Gives the targets that were missed."""
    with tempfile.TemporaryDirectory() as folder:
        benchmark = Benchmark(Path(folder), grader, arguments.rounds)
        baseline = benchmark.baseline()
        print(f"\n{grader.name}\n{'baseline':34}{baseline.seconds:6.2f} s", end="")
        print(f"{int(baseline.output):29,} steps", flush=True)
        for part in arguments.parts or PARTS:
            given = {"class": [arguments.classes], "real": [arguments.real]}.get(part, [])
            try:
                getattr(benchmark, f"part_{part}")(*given)
            except subprocess.CalledProcessError as error:
                print(f"{part:34}exit status {error.returncode}")
                benchmark.missed.append(part)
        return benchmark.missed


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--rounds", type=int, default=9)
    parser.add_argument("--classes", type=int, nargs="+", default=[200, 2000])
    real = ("SUBMISSIONS", "ASSIGNMENT", "OUT")
    parser.add_argument("--real", nargs=3, action="append", default=[], metavar=real)
    parser.add_argument("--grade", type=Path, help="measure this executable")
    parser.add_argument("--against", type=Path, help="then measure this one too")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as site:
        if arguments.grade:
            ours = Grader(str(arguments.grade), arguments.grade.absolute(), {})
        else:
            ours = installed(Path(site))
        missed = measure(ours, arguments)
    if arguments.against:
        measure(Grader(str(arguments.against), arguments.against.absolute(), {}), arguments)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
