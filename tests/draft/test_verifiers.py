import pytest

from grader.course.draft import verifiers

# A diamond with a tail: 0-1-3 and 0-2-3 cost the same, and 0-3 is short but dear.
ARCS = [(0, 1, 1), (0, 2, 1), (1, 3, 1), (2, 3, 1), (0, 3, 5), (3, 4, 1)]
BOTH_WAYS = ARCS + [(v, u, w) for u, v, w in ARCS]
TREE = [[0, 1, 1], [0, 2, 1], [1, 3, 1], [3, 4, 1]]


@pytest.mark.parametrize(
    ("name", "edges", "args", "model", "right", "wrong"),
    [
        ("cheapest_path", ARCS, (0, 3), [0, 1, 3], [0, 2, 3], [[0, 3], [0, 1], [], None]),
        ("shortest_path", ARCS, (0, 4), [0, 3, 4], (0, 3, 4), [[0, 1, 3, 4], [0, 2, 4]]),
        ("any_path", BOTH_WAYS, (0, 3), [0, 3], [0, 2, 3], [[0, 1, 0, 3], [3, 0]]),
        ("any_path", ARCS, (4, 0), None, None, [[], [4, 3, 0]]),
        ("topological_order", ARCS, (), [0, 1, 2, 3, 4], [0, 2, 1, 3, 4], [[0, 3, 1, 2, 4], [0]]),
        ("breadth_first_order", ARCS, (0,), [0, 1, 2, 3, 4], [0, 3, 2, 1, 4], [[0, 3, 4, 1, 2]]),
        ("depth_first_order", ARCS, (0,), [0, 1, 3, 4, 2], [0, 3, 4, 2, 1], [[0, 1, 2, 3, 4]]),
        (
            "lightest_tree",
            BOTH_WAYS,
            (),
            TREE,
            [[3, 2, 1], *TREE[1:]],
            [[[0, 3, 5], *TREE[1:]], [*TREE[:3], [2, 3, 1]], [[0, 1, 7], *TREE[1:]]],
        ),
        ("same_groups", [], (), [[0, 1], [2]], [[2], [1, 0]], [[[0], [1, 2]], [[0, 1, 2]]]),
    ],
)
def test_another_right_answer_passes_and_wrong_ones_fail(name, edges, args, model, right, wrong):
    verify = getattr(verifiers, name)
    verify(edges, args, model, model)
    verify(edges, args, right, model)
    for answer in wrong:
        with pytest.raises(AssertionError):
            verify(edges, args, answer, model)


def test_a_path_beside_its_cost_may_be_another_but_the_cost_may_not():
    def verify(answer):
        verifiers.path_in_tuple(verifiers.cheapest_path, 1, ARCS, (0, 3), answer, (2, [0, 1, 3]))

    verify((2, [0, 2, 3]))
    for answer in ((3, [0, 2, 3]), (2, [0, 3]), [0, 1, 3]):
        with pytest.raises(AssertionError):
            verify(answer)
