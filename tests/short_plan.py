"""Grading in this process on a tenth of the plan, for tests that are not about its reach."""

import msgspec

from grader.judge import grading
from grader.plan import plan_for

_SMALLEST, _EVERY = 400, 20


def _thinned(cases):
    return cases[:_SMALLEST] + cases[_SMALLEST::_EVERY]


def _short_plan(*arguments):
    plan = plan_for(*arguments)
    suites = {item: _thinned(cases) for item, cases in plan.suites.items()}
    long = [case for case in plan.long if case.first_step + case.step_count < 100][::4]
    return msgspec.structs.replace(plan, core=_thinned(plan.core), long=long, suites=suites)


def shorten(monkeypatch):
    monkeypatch.setattr(grading, "plan_for", _short_plan)
