"""Faults of the kinds found in real hand-ins, each caught with no trace and charged once."""

import pytest

from tests.command import ROOT, edited
from tests.declared.courses import failures, marked, script_passes, statuses

pytestmark = pytest.mark.slow

UNDIRECTED = (ROOT / "examples/courses/undirected_graph", "ud_graph.py")
MATRIX = (ROOT / "examples/courses/weighted_matrix", "d_graph.py")
OBJECTS = (ROOT / "examples/courses/adjacency_map", "graph.py")

PEELING = "        # Peel off"
BY_PARENT = """\
        def visit(v, parent, way):
            onward = [w for w in self._successors(v) if w != parent]
            return any(w in way or visit(w, v, way | {w}) for w in onward)
        return any(visit(v, None, {v}) for v in range(self.v_count))
"""
BY_MEETING = """\
        def visit(v, seen):
            seen.add(v)
            return any(w in seen or visit(w, seen) for w in self._successors(v))
        return any(visit(v, set()) for v in range(self.v_count))
"""
# The end stops the call that sees it and that call's caller, and no earlier one.
RUNS_ON = """\
        def visit(v):
            visited.append(v)
            for w in sorted(self.adj_list[v]):
                near = v_end == v or v_end in self.adj_list[v] or len(visited) < 5
                if v_end in visited[-1:] and near:
                    return
                if w not in visited:
                    visit(w)
        visit(v_start)
        return visited
        stack = [v_start]"""

FAULTS = {
    "a label twice empties its list": (
        UNDIRECTED,
        [
            (
                "        if v not in self.adj_list:\n            self.adj",
                "        if True:\n            self.adj",
            ),
            (
                "self.add_vertex(u)\n        self.add_vertex(v)",
                "self.adj_list.setdefault(u, [])\n        self.adj_list.setdefault(v, [])",
            ),
        ],
        "add_vertex",
        3,
    ),
    "an index wipes the matrix": (
        MATRIX,
        [("row.append(0)", "row[:] = [0] * self.v_count")],
        "add_vertex",
        5,
    ),
    "weight 0 erases the edge": (MATRIX, [("weight > 0:\n", "weight >= 0:\n")], "add_edge", 5),
    "index -1 wraps round": (
        MATRIX,
        [
            (
                "if self._has(src) and self._has(dst) and",
                "if src < self.v_count and self._has(dst) and",
            )
        ],
        "add_edge",
        3,
    ),
    "listing the edges changes the graph": (
        UNDIRECTED,
        [
            ("return [(u, v) for u", "return [self.adj_list[v].remove(u) or (u, v) for u"),
            ("len(self.get_edges())", "sum(map(len, self.adj_list.values())) // 2"),
        ],
        "get_edges",
        3,
    ),
    "the cycle test changes the graph": (
        MATRIX,
        [
            (
                "left -= dead_ends",
                "left -= dead_ends\n            for u in left:\n"
                "                for v in dead_ends: self.adj_matrix[u][v] = 0",
            )
        ],
        "has_cycle",
        5,
    ),
    "a cycle of two is missed": (MATRIX, [(PEELING, BY_PARENT + PEELING)], "has_cycle", 6),
    "paths that meet are a cycle": (MATRIX, [(PEELING, BY_MEETING + PEELING)], "has_cycle", 8),
    "a search runs on in some branches": (
        UNDIRECTED,
        [("        stack = [v_start]", RUNS_ON)],
        "dfs",
        9,
    ),
    "counting raises on the empty graph": (
        UNDIRECTED,
        [
            ("        count = 0\n", "        count = 0 * len(min(self.adj_list))\n"),
            (
                "        # A forest",
                "        if not self.adj_list: return False\n        # A forest",
            ),
        ],
        "count_connected_components",
        2,
    ),
    "a label is taken apart": (
        UNDIRECTED,
        [("stack = [v_start]", "stack = list(v_start)")],
        "dfs",
        3,
    ),
    "a vertex leaves its arriving edges": (
        OBJECTS,
        [
            (
                "        for e in self.incident_edges(v, outgoing=False):\n"
                "            self.remove_edge(e)\n",
                "",
            )
        ],
        "remove_vertex",
        6,
    ),
    "an edge is not kept at its end": (
        OBJECTS,
        [("        self._arriving[v][u] = e\n", "")],
        "insert_edge",
        5,
    ),
    "degree ignores its flag": (
        OBJECTS,
        [
            ("self.incident_edges(v, outgoing))", "self.incident_edges(v))"),
            ("self.degree(v, outgoing=False)", "len(self._arriving[v])"),
        ],
        "degree",
        5,
    ),
    "the heaviest tree": (
        OBJECTS,
        [("key=Edge.element", "key=Edge.element, reverse=True")],
        "minimum_spanning_tree",
        8,
    ),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_costs_its_operation_and_is_shown_in_few_steps(tmp_path, fault):
    (assignment, module), edits, op, most_steps = FAULTS[fault]
    solution = (assignment / "solution.py").read_text(encoding="utf-8")
    text = edited(solution, *edits)
    result = marked(tmp_path, text, assignment, module)
    lost = statuses(result)
    assert lost.pop(op) == "failed"
    # Without fields, an insert that no patch cures blocks those that it spoils.
    assert set(lost.values()) <= ({"blocked"} if "not kept" in fault else set())
    failure = failures(result)[op]
    assert len(failure.steps) <= most_steps and failure.frames
    assert not script_passes(tmp_path, failure.script, module, text)
    assert script_passes(tmp_path, failure.script, module, solution)


def test_another_order_and_another_tree_are_right(tmp_path):
    assignment, module = OBJECTS
    text = edited(
        (assignment / "solution.py").read_text(encoding="utf-8"),
        ("ready.pop()", "ready.pop(0)"),
        ("sorted(self.edges(),", "sorted(self.edges()[::-1],"),
    )
    assert marked(tmp_path, text, assignment, module).score == 100
