"""Confirming a failure's cause: with that one thing changed, the counterexample must pass."""

from collections.abc import Iterable
from itertools import islice

from grader.contract.calls import Call
from grader.contract.case import Case
from grader.contract.observation import Experiment, Observation

MAX_EXPERIMENTS = 40  # Each is one short run in the child.
MAX_CONTROLS = 6


def find_cause(observation: Observation, experiments: Iterable[Experiment]) -> Experiment | None:
    """Return the first experiment that passes.

    Failing that, return the first `fallback` that could not be run, less its claim of a `change`.
    """
    accident, unconfirmed = observation.deviation.accident, None
    for experiment in islice(experiments, MAX_EXPERIMENTS):
        # Each run of a call that kills the child would cost seconds.
        case = None if accident and accident.deadly else _case_of(observation, experiment)
        if case and _passes(observation, case, experiment) and _is_fair(observation, experiment):
            return experiment
        if not case and experiment.fallback:
            unconfirmed = unconfirmed or experiment._replace(change="")
    return unconfirmed


def _case_of(observation: Observation, experiment: Experiment) -> Case | None:
    return _answered(observation, experiment.calls) if experiment.calls else observation.case


def _answered(observation: Observation, calls: list[Call]) -> Case | None:
    return observation.experimenter.case(calls[:-1], calls[-1:])


def _passes(observation: Observation, case: Case, experiment: Experiment) -> bool:
    return not observation.experimenter.run(case, experiment.patches, experiment.mode).deviations


def _is_fair(observation: Observation, experiment: Experiment) -> bool:
    """Say whether an edit spoils none of the nearest tests, which lack one call each.

    One that only flips an answer cures a counterexample too, and is not its cause.
    """
    calls, run = observation.calls, observation.experimenter.run
    for at in range(1, len(calls) - 1)[-MAX_CONTROLS:] if experiment.patches else ():
        case = _answered(observation, calls[:at] + calls[at + 1 :])
        if case and not _passes(observation, case, experiment) and not run(case).deviations:
            return False
    return True
