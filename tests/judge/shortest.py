"""Checking a counterexample's length without the shrinker."""

from grader.assignment import load
from grader.child_settings import child_settings
from grader.judge import scoring
from grader.judge.bench import Bench
from grader.sandbox import wire
from grader.sandbox.runner import Runner
from grader.submission.source import Source


def recording_faults(monkeypatch):
    """The list to which each fault is added when a report shows it."""
    shown = []

    class Recording(scoring.Explanation):
        def __init__(self, bench, dialect, fault):
            super().__init__(bench, dialect, fault)
            shown.append(fault)

    monkeypatch.setattr(scoring, "Explanation", Recording)
    return shown


def droppable_calls(name, text, fault):
    """The calls without which the sequence is still legal and still fails."""
    assignment = load(name)
    source = Source("python", f"{name}.py", {f"{name}.py": text})
    with Runner(child_settings(assignment, source), assignment) as runner:
        runner.allow(1)
        bench = Bench(runner, assignment)
        bench.restore = True
        calls, mode = fault.calls, fault.mode + wire.WATCH
        assert bench.trial(calls, mode).deviations
        shorter = {i: calls[:i] + calls[i + 1 :] for i in range(len(calls))}
        legal = {i: rest for i, rest in shorter.items() if rest and bench.adt.repair(rest) == rest}
        return [calls[i] for i, rest in legal.items() if bench.trial(rest, mode).deviations]
