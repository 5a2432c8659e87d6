"""What an assignment file says reaches the grade."""

import pytest

from tests.command import ROOT, edited, graded, hand_in, lost, reference_text

OWN = """\
representation: multilist
module: graph.py
aliases: {insert_node: add_node}
rubric: {create_graph: 1, insert_node: 2, strict: 4}
traces:
  - name: a node cannot be inserted twice
    item: strict
    hint: Search first.
    steps: [create_graph: 1, {insert_node: 1, raises: ValueError}]
"""


def test_an_item_of_ones_own_is_earned_by_its_trace(tmp_path):
    strict = reference_text("multilist").replace("insert_node", "add_node")
    lax = edited(strict, ("_require(search_node(g, x) is None,", "_require(True,"))
    hand_in(tmp_path, {"own.yaml": OWN, "strict/graph.py": strict, "lax/graph.py": lax})
    assert graded("strict", "--assignment", "own.yaml", cwd=tmp_path)["score"] == 7
    result = graded("lax", "--assignment", "own.yaml", cwd=tmp_path)
    assert (result["score"], lost(result)) == (3, {"strict": "failed"})
    assert result["items"][-1]["failure"]["hint"] == "Search first."


@pytest.mark.parametrize(
    ("example", "slips"),
    [
        ("notes_multilist", ["deleting a sink", "memory for prec", "memory for succ"]),
        ("notes_list", ["removing a source", "removing a sink", "removing a hub"]),
        ("notes_matrix", ["its row and column", "no stale cells", "the edge count falls"]),
    ],
)
@pytest.mark.slow
def test_each_slip_in_the_notes_fails_the_trace_written_for_it(example, slips):
    items = graded(ROOT / "examples" / example)["items"]
    failed = [t["name"] for i in items for t in i.get("traces", []) if t["status"] == "failed"]
    assert [slip for slip in slips if not any(slip in name for name in failed)] == []
