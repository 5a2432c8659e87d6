"""Whatever a child sends, the parent forms a verdict and never a traceback."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.assignment import load
from grader.child_settings import child_settings
from grader.judge.answer import deviations
from grader.judge.bench import Bench
from grader.judge.explain import Explanation
from grader.judge.findings import Fault
from grader.languages.python.dialect import PythonDialect
from grader.plan import plan_for
from grader.report import html, junit, plain
from grader.result import AssignmentResult, Item, Result
from grader.sandbox.runner import Runner
from grader.submission.source import Source
from tests.command import NAMES, reference_text

VALUES = st.recursive(
    st.none() | st.booleans() | st.integers(-2, 9) | st.floats() | st.text(max_size=3),
    lambda inner: (
        st.lists(inner, max_size=4)
        | st.dictionaries(st.sampled_from(["!", "?", "memory", "problem", "kind"]), inner)
    ),
    max_leaves=8,
)


def damaged_value(data, value):
    if isinstance(value, list) and value and data.draw(st.integers(0, 4)):
        index = data.draw(st.integers(0, len(value) - 1))
        return [*value[:index], damaged_value(data, value[index]), *value[index + 1 :]]
    return data.draw(VALUES)


def damaged(data, answer):
    """One field of the answer, most often its last, is another value or other bytes."""
    parts = answer.split(b"\t")
    index = -data.draw(st.integers(1, len(parts)))
    if data.draw(st.integers(0, 3)):
        parts[index] = json.dumps(damaged_value(data, json.loads(parts[index] or "0"))).encode()
    else:
        parts[index:] = [data.draw(st.binary(max_size=8))]
    return b"\t".join(parts)


class Echo:
    """A child that gives one answer to everything."""

    def __init__(self, outline, files):
        self.outline, self.files, self.answer = outline, files, b""

    def run(self, requests, hurry=False):
        return [self.answer + b"\t{}" * (b"w" in r.partition(b"\t")[0]) for r in requests]


@pytest.fixture(scope="module", params=NAMES)
def stage(request):
    assignment, file = load(request.param), f"{request.param}.py"
    source = Source("python", file, {file: reference_text(request.param)})
    with Runner(child_settings(assignment, source), assignment) as runner:
        runner.load()
    bench = Bench(Echo(runner.outline, [file]), assignment)
    cases = [case for case in plan_for(assignment, 0, False).traces if case.step_count <= 12]
    return bench, PythonDialect(source, assignment, runner.outline), cases


@settings(max_examples=150)
@given(data=st.data())
def test_a_damaged_answer_is_explained_and_reported(stage, data):
    bench, dialect, cases = stage
    case = data.draw(st.sampled_from(cases))
    answer = bench.runner.answer = damaged(data, case.answer)
    found = deviations(case, answer, bench.runner.files)
    calls = case.calls[: found[0].at + 1] if found else case.calls
    failure = Explanation(bench, dialect, Fault(calls, -1)).failure()
    assert len(failure.message.splitlines()) == 1
    assert len(failure.steps) == len(calls)
    compile(failure.script, "script", "exec")
    items = [Item("item", "failed", 0, 1, failure)]
    name = bench.representation.name
    result = Result.of("ada", [AssignmentResult(name, 0, 0, 1, [], items, name)])
    assert all(render(result) for render in (html.render, junit.render, plain.result_text))


def test_a_short_or_empty_answer_never_passes(stage):
    for case in stage[2]:
        assert deviations(case, case.answer, []) == []
        assert deviations(case, case.answer.rsplit(b"\t", 2)[0], [])
        assert deviations(case, b"", [])
