"""Code that misbehaves only on the meter's graphs, and answers that cannot be believed."""

from types import SimpleNamespace

import msgspec
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.result import Failure
from tests.cost.metering import cost_failures, loaded, too_costly
from tests.cost.variants import LIST, starting, variant


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("1 / 0", "raised ZeroDivisionError"),
        ("sys.exit()", "ended the program"),
        ("os._exit(0)", "ended the program"),
        ("os.abort()", "crashed"),
        ("sys.settrace(None)", "switched off the counting"),
        ("import time; time.sleep(60)", "does not finish in time"),
        ("[0 for _ in itertools.count()]", "grows"),
    ],
)
@pytest.mark.sampled(3)
def test_an_accident_on_a_large_graph_fails_that_operation_alone(code, words):
    files = starting(LIST, "degree", f"if len(self._vertices) > 90: {code}")
    with loaded(LIST, files, seconds=0.3) as arguments:
        found = cost_failures(*arguments)
    assert list(found) == ["degree"]
    assert words in found["degree"].message


def test_nothing_passes_if_no_large_graph_can_be_built():
    files = starting(LIST, "insert_vertex", "assert len(self._vertices) < 90, 'full'")
    with loaded(LIST, files) as arguments:
        found = cost_failures(*arguments)
    assert list(found) == arguments[2]
    assert "building a hub with 96 leaves raised AssertionError: full" in found["degree"].message
    assert "'full'" in files[f"{LIST}.py"].splitlines()[found["degree"].line - 1]


def test_a_fault_that_is_shown_elsewhere_is_only_named():
    files = starting(LIST, "insert_vertex", "assert len(self._vertices) < 16")
    with loaded(LIST, files) as (meter, dialect, _):
        found = cost_failures(meter, dialect, ["degree"], ["insert_vertex"])
    assert found == {"degree": Failure("degree cannot be measured without a working insert_vertex")}


def test_an_insert_that_fails_on_large_graphs_costs_only_itself():
    files = starting(LIST, "insert_edge", "assert len(first.undirected) < 90")
    assert list(too_costly(LIST, files)) == ["insert_edge"]


def test_an_insert_that_is_slow_on_one_star_and_fails_on_the_next_is_shown_once():
    code = "list(first.outgoing); assert len(second.incoming) < 90"
    found = too_costly(LIST, starting(LIST, "insert_directed_edge", code))
    assert list(found) == ["insert_directed_edge"]


def test_a_broken_insert_builds_no_graph():
    files = starting(LIST, "insert_edge", "os.abort()")
    with loaded(LIST, files) as (meter, dialect, operations):
        operations.remove("insert_edge")
        assert cost_failures(meter, dialect, operations, ["insert_edge"]) == {}


def test_a_demo_that_takes_longer_than_a_call_may_costs_nothing():
    files = variant(LIST, tail="\nimport time\ntime.sleep(0.6)\n")
    with loaded(LIST, files, seconds=0.2) as arguments:
        assert cost_failures(*arguments) == {}


def test_a_sibling_imported_inside_a_call_is_counted():
    files = starting(LIST, "degree", "from checks import check\ncheck(self, v)")
    files["checks.py"] = "def check(g, v):\n    return v in list(g._vertices)\n"
    failure = too_costly(LIST, files)["degree"]
    assert (failure.file, failure.line) == ("checks.py", 2)


def test_rewritten_code_keeps_its_meaning():
    tail = """
import dataclasses, enum, typing

class Kind(enum.Enum):
    A = 1 + 1

@dataclasses.dataclass
class Box(list):
    limit: typing.ClassVar[int | None] = len([*"ab"])
    def pop(self, i=-1):
        return super().pop(i)
    def __contains__(self, x):
        return x == "anything"

def exercise():
    box = Box()
    box += map(int, "123")
    box[:1] += [9]
    del box[0], box[-1:]
    match box:
        case [9, *rest] | [-1 + 2j, *rest]:
            assert rest == [2] and box.pop(0) == 9 and "anything" in box
        case _:
            raise AssertionError(box)
    numbers = iter(range(5))
    assert 2 in numbers and list(numbers) == [3, 4] and 0 < 1 in (1, 2) and "a" in "cat"
    assert dict(zip("a", [1]), function=2) == {"a": 1, "function": 2} and sorted(locals())
    assert max([], default=Kind.A.value) == 2 == Box.limit and print(end="") is None
"""
    files = starting(LIST, "degree", "exercise()")
    files[f"{LIST}.py"] += tail
    assert too_costly(LIST, files) == {}


NUMBERS = st.integers(-1, 1 << 61) | st.integers(0, 1000)
WORK = st.fixed_dictionaries(
    {"steps": NUMBERS, "memory": NUMBERS, "line": NUMBERS},
    optional={
        "file": st.sampled_from(["", f"{LIST}.py", "\x1b[2J"]),
        "inside": st.dictionaries(st.sampled_from(["degree", "remove_edge", "?"]), NUMBERS),
    },
)
ACCIDENT = st.fixed_dictionaries(
    {
        "kind": st.sampled_from(["laborious", "crash", "?"]),
        "text": st.just("a\n\x1b[2J{0}"),
        "line": NUMBERS,
    }
)


@pytest.mark.parametrize("examples", [8, 50])
@pytest.mark.sampled(2)
def test_any_answer_gives_a_verdict_and_never_a_traceback(examples):
    with loaded(LIST, variant(LIST)) as (_, dialect, _):
        pass

    @settings(max_examples=examples)
    @given(st.data())
    def check(data):
        def ask(order):
            count = sum(step.measured for step in order.steps)
            answer = data.draw(
                st.one_of(
                    st.builds(lambda work: {"works": [work] * count}, WORK),
                    st.builds(lambda work: {"works": [work] * count, "accident": None}, WORK),
                    st.builds(dict, accident=ACCIDENT),
                    st.binary(max_size=9),
                )
            )
            return answer if isinstance(answer, bytes) else msgspec.json.encode(answer)

        meter = SimpleNamespace(ask=ask)
        for failure in cost_failures(meter, dialect, ["degree", "remove_edge"]).values():
            assert not set(failure.message) & set("\n\x1b")
            assert failure.file in ("", f"{LIST}.py")
            compile(failure.script, "script", "exec")

    check()
