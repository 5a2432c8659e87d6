"""Whole processes, side by side with the hand-written baseline.

Usage: python benchmarks/speed.py [--classes 200 2000]
"""

import argparse
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

HERE = Path(__file__).resolve().parent
RIGHT = HERE.parent / "reference" / "adjacency_list.py"
STYLES = sorted((HERE.parent / "tests" / "solutions" / "adjacency_list").iterdir())
GRADE = [sys.executable, "-m", "grader"]
# Each is one wrong line in the reference.
FAULTS = {
    "remove_vertex": ("for e in self.incident_edges(v):\n", "for e in list(v.outgoing):\n"),
    "make_undirected": ("        e.directed = False\n", ""),
    "degree": ("return v.degree", "return v.in_degree + v.out_degree"),
}


def submission(folder, text):
    folder.mkdir(parents=True)
    (folder / RIGHT.name).write_text(text, encoding="utf-8")
    return folder


def timed(command, folder, cache):
    start = time.perf_counter()
    env = os.environ | {"GRAPH_GRADER_CACHE": str(cache)}
    done = subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True, check=True)
    return time.perf_counter() - start, done.stdout


def singles(folder, rounds):
    """Returns the baseline's checked steps per second."""
    text = RIGHT.read_text(encoding="utf-8")
    right = submission(folder / "right", text)
    commands = {
        "baseline": [sys.executable, HERE / "baseline.py", right],
        "warm cache": [*GRADE, right, "--json", "-"],
        "cold cache": [*GRADE, right, "--json", "-"],
    }
    for op, (old, new) in FAULTS.items():
        faulty = submission(folder / op, text.replace(old, new))
        commands[f"faulty {op}"] = [*GRADE, faulty, "--json", "-"]
    timed(commands["warm cache"], folder, folder / "cache")
    times, outputs = {name: [] for name in commands}, {}
    for round_ in range(rounds):
        for name, command in commands.items():
            cache = folder / (f"cold{round_}" if name == "cold cache" else "cache")
            seconds, outputs[name] = timed(command, folder, cache)
            times[name].append(seconds)
    baseline = statistics.median(times["baseline"])
    for name, seconds in times.items():
        median, result = statistics.median(seconds), json.loads(outputs[name])
        steps, score = (
            (result, "") if name == "baseline" else (result["checked_steps"], result["score"])
        )
        print(f"{name:24}{median:6.2f} s {median / baseline:5.2f} × {steps:7,} steps {score:>5}")
    return int(outputs["baseline"]) / baseline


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


def batch(folder, size, baseline_rate):
    handed_in, out = folder / f"class{size}", folder / f"out{size}"
    for number in range(size):
        student = shutil.copytree(STYLES[number % len(STYLES)], handed_in / f"s{number:04}")
        with (student / RIGHT.name).open("a", encoding="utf-8") as module:
            module.write(f"STUDENT_NUMBER = {number}\n")
    env = os.environ | {"GRAPH_GRADER_CACHE": str(folder / "cache")}
    command = [*GRADE, "batch", handed_in, "--out", out, "--assignment", "adjacency_list"]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    start, peak, paces = time.perf_counter(), 0, []
    with psutil.Popen(command, cwd=folder, env=env, **quiet) as process:
        while process.poll() is None:
            peak = max(peak, tree_memory(process))
            paces.append(yardstick())
            time.sleep(0.25)
    seconds = time.perf_counter() - start
    results = [json.loads(path.read_bytes()) for path in out.glob("*/result.json")]
    assert [result["score"] for result in results] == [100] * size
    rate = sum(result["checked_steps"] for result in results) / seconds
    print(
        f"{f'class of {size}':24}{seconds:6.1f} s {rate:8,.0f} steps/s "
        f"{rate / baseline_rate:5.1f} × the baseline's, {peak >> 20} MB in all processes",
        flush=True,
    )
    return seconds, seconds * statistics.mean(1 / pace for pace in paces), peak


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=9)
    parser.add_argument("--classes", type=int, nargs="*", default=[200, 2000])
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        rate = singles(Path(name), arguments.rounds)
        costs = [batch(Path(name), size, rate) for size in arguments.classes]
    if len(costs) > 1:
        clock, steady, memory = (last / first for first, *_, last in zip(*costs, strict=True))
        print(
            f"last against first: {clock:.1f} × the time, {steady:.1f} × at one machine speed, ",
            end="",
        )
        print(f"{memory:.1f} × the memory")


if __name__ == "__main__":
    main()
