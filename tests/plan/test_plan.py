"""The plan covers what it says, and is the same everywhere."""

import json
import subprocess
import sys
from collections import Counter

import pytest

from grader.assignment import load
from grader.contract.values import pairs_of
from grader.kinds.multilist.operations import DIGRAPH
from grader.kinds.simple_graph.adt import SIMPLE_GRAPH
from grader.plan import plan_for
from grader.plan.small import SmallTests
from grader.sandbox.messages import read_answer
from tests.command import ROOT, hand_in, run_grade

ADTS = {"multilist": DIGRAPH, "adjacency_list": SIMPLE_GRAPH}
UPDATES = ("add_vertex", "add_edge", "remove_vertex", "remove_edge")


def models(adt, order, alike=True):
    return SmallTests(adt, adt.operations).models(order, alike)


def test_the_small_graphs_are_all_there():
    assert len({tuple(model.edges) for model in models(SIMPLE_GRAPH, 3)}) == 125
    assert len({tuple(model.edges) for model in models(DIGRAPH, 3)}) == 512


@pytest.mark.parametrize(("order", "count"), [(3, 104), (4, 3044)])
@pytest.mark.sampled(2)
def test_isomorphic_graphs_count_once(order, count):
    """Binary relations on unlabelled points: sequence A000595 of the OEIS."""
    assert len(models(DIGRAPH, order, alike=False)) == count


@pytest.mark.parametrize(("name", "adt"), ADTS.items())
def test_every_legal_call_is_made_on_every_small_graph(name, adt):
    made = Counter()
    for case in plan_for(load(name), 0, False).core:
        calls = case.calls[case.first_step :]
        followed_up = case.step_count <= 3 and calls[0].op != calls[-1].op
        for call in calls[:1] if followed_up else calls:
            made[case.set_up, call.op] += 1
    for model in models(adt, 3):
        set_up = json.dumps(adt.set_up(model), separators=(",", ":")).encode()
        for op in adt.operations.values():
            if op.role != "create":
                assert made[set_up, op.name] == len(adt.legal_calls(op, model, 99)), op.name


@pytest.mark.parametrize(("name", "adt"), ADTS.items())
def test_random_sequences_are_legal_and_reach_the_hard_states(name, adt):
    orders, degrees, densities, values, refills = [], [], [], set(), 0
    for case in plan_for(load(name), 0, False).long:
        graphs, sizes = {}, []
        for call, _ in adt.walk(case.calls, graphs):
            model = graphs[0]
            sizes.append(len(model.vertices))
            values.update(map(repr, call.args[adt.operations[call.op].handles :]))
            ends = Counter(end for arc in model.edges for end in arc[:2])
            degrees.append(max(ends.values(), default=0))
            densities.append(len(model.edges) / max(len(model.vertices), 5))
        assert len(sizes) == len(case.calls)
        assert not adt.has_equal_elements(case.calls)
        orders.append(max(sizes))
        middle = sizes[len(sizes) // 4 : -len(sizes) // 4]
        refills += min(middle) <= 1 < 3 <= min(max(sizes[: len(sizes) // 3]), sizes[-1])
    assert max(orders) > 256
    assert max(degrees) > 100
    assert max(densities) >= 3
    assert refills
    assert values >= set(map(repr, (0, -1, 10**9) if adt is DIGRAPH else (0, "", None)))


@pytest.mark.slow
def test_a_courses_sequences_reach_the_hard_states_too():
    plan = plan_for(load(ROOT / "examples" / "courses" / "undirected_graph"), 0, False)
    degrees, refills, asked_again = set(), 0, set()
    for case in plan.long:
        graphs = [dict(pairs_of(state[0][0])) for state in read_answer(case.answer).states if state]
        degrees.update(len(near) for graph in graphs for near in graph.values())
        edges = [sum(map(len, graph.values())) // 2 for graph in graphs]
        refills += any(n == 0 and min(max(edges[:i], default=0), edges[-1]) >= 3
                       for i, n in enumerate(edges))  # fmt: skip
        ops = [call.op for call in case.step_calls if call.op in (*UPDATES, "has_cycle")]
        asked_again.update(b for a, b, c in zip(ops, ops[1:], ops[2:], strict=False)
                           if a == c == "has_cycle")  # fmt: skip
    assert max(degrees) == 6  # Every other vertex of the largest graph in a sequence.
    assert refills
    assert asked_again >= set(UPDATES)


def brief_assignment(folder):
    text = "representation: multilist\nrubric: {search_node: 100}\nrandom: {sequences: 9}\n"
    return hand_in(folder, {"brief.yaml": text}) / "brief.yaml"


def test_another_seed_draws_other_sequences(tmp_path):
    first, second = (plan_for(load(brief_assignment(tmp_path)), seed, False) for seed in (0, 1))
    assert first.core == second.core
    drawn = [{c.steps for c in plan.long if not c.first_step} for plan in (first, second)]
    assert len(drawn[0] - drawn[1]) == len(drawn[0]) > 9


def test_draws_do_not_depend_on_the_modules_that_are_imported(tmp_path):
    """Hypothesis would take these constants, as it would the grader's own in a checkout."""
    (tmp_path / "constants.py").write_text(f"NUMBERS = {list(range(101, 900, 7))}")
    program = (
        "from grader.plan.draws import Draws; draws = Draws(0)\n"
        "print(draws.collect(draws.below(1000) for _ in range(300)))"
    )
    plain, beside_constants = (
        subprocess.check_output([sys.executable, "-c", first + program], cwd=tmp_path)
        for first in ("", "import constants\n")
    )
    assert plain == beside_constants


@pytest.mark.slow
def test_the_result_depends_on_no_folder_variable_or_cache(tmp_path):
    cache, work = tmp_path / "cache", tmp_path / "work"
    work.mkdir()
    student = ROOT / "examples" / "notes_matrix"
    before = sorted(student.rglob("*"))

    def result(cwd, **env):
        done = run_grade(student, "--json", "-", cwd=cwd, env=env)
        assert done.returncode == 0, done.stderr
        return done.stdout

    usual = result(ROOT)
    assert result(work, GRAPH_GRADER_CACHE=str(cache), CI="true", PYTHONHASHSEED="7") == usual
    (entry,) = cache.iterdir()
    whole = entry.read_bytes()
    entry.write_bytes(whole[:-9] + b"damaged!!")
    assert result(work, GRAPH_GRADER_CACHE=str(cache)) == usual
    assert entry.read_bytes() == whole
    assert list(work.iterdir()) == []
    assert sorted(student.rglob("*")) == before


def test_a_cache_that_cannot_be_written_costs_only_time(tmp_path):
    (tmp_path / "file").touch()
    env = {"GRAPH_GRADER_CACHE": str(tmp_path / "file" / "cache")}
    brief = ("--assignment", brief_assignment(tmp_path))
    done = run_grade(ROOT / "reference" / "multilist.py", "--fail-under", 100, *brief, env=env)
    assert (done.returncode, done.stderr) == (0, "")
