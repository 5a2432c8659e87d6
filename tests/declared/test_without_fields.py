"""Where only queries show the graph, the grader must tell their bugs from an update's."""

import pytest

from grader.assignment import load
from grader.contract.repair import Patch
from grader.judge import repair
from grader.languages.python.repair.program import program_of
from tests.command import edited, hand_in
from tests.declared.courses import failures, marked, script_passes, statuses

DECLARATION = """\
version: 1
name: links
module: links.py
solution: solution.py
class: Graph
vertices: {are: labels, listed_by: vertices, at_most: 5}
edges: {directed: false}
operations:
  add: {takes: [new_vertex], returns: ignored}
  join: {takes: [vertex, vertex, weight], returns: ignored, when: new_edge}
  vertices: {returns: any_order}
  count: {}
  joined: {takes: [vertex, vertex]}
  weights: {takes: [vertex]}
  heaviest: {takes: [vertex]}
random: {sequences: 4, steps: 20}
"""
SOLUTION = """\
class Graph:
    def __init__(self):
        self.near, self.edges = {}, 0

    def add(self, v):
        self.near[v] = {}

    def join(self, u, v, weight):
        self.near[u][v] = weight
        self.near[v][u] = weight
        self.edges += 1

    def vertices(self):
        return list(self.near)

    def count(self):
        return self.edges

    def joined(self, u, v):
        return v in self.near[u]

    def weights(self, v):
        return self.near[v]

    def heaviest(self, v):
        return max(self.weights(v).values(), default=0)
"""


def course_in(folder, *edits, solution=SOLUTION):
    files = {"assignment.yaml": edited(DECLARATION, *edits), "solution.py": solution}
    return hand_in(folder / "course", files)


def failed(folder, text, course):
    return failures(marked(folder / "work", text, course, "links.py"))


@pytest.fixture(scope="module")
def links(tmp_path_factory):
    return course_in(tmp_path_factory.mktemp("links"))


def test_an_insert_that_stores_one_direction_pays_though_its_count_is_right(links, tmp_path):
    storing = "        self.near[u][v] = weight\n        self.near[v][u] = weight\n"
    text = edited(SOLUTION, (storing, "        self.near[u].update({v: weight})\n"))
    assert set(failed(tmp_path, text, links)) == {"join"}


def test_the_hint_of_a_lone_wrong_query_allows_for_a_wrong_insert(links, tmp_path):
    text = edited(SOLUTION, ("        self.edges += 1\n", ""))
    (failure,) = failed(tmp_path, text, links).values()
    assert "or did an earlier one store it wrongly?" in failure.hint


def test_two_queries_whose_answers_have_the_wrong_form_do_not_accuse_the_insert(tmp_path):
    listings = """
    def leaving(self, v):
        return {w: self.near[v][w] for w in self.near[v]}

    def arriving(self, v):
        return {u: self.near[u][v] for u in self.near if v in self.near[u]}
"""
    old = DECLARATION[DECLARATION.index("  joined:") : DECLARATION.index("random:")]
    new = "  leaving: {takes: [vertex]}\n  arriving: {takes: [vertex]}\n"
    course = course_in(tmp_path, (old, new), solution=SOLUTION + listings)
    listings = edited(
        listings, ("w: self.near[v][w]", "w: divmod(1, 1)"), ("u: self.near[u][v]", "u: object()")
    )
    assert set(failed(tmp_path, SOLUTION + listings, course)) == {"leaving", "arriving"}


def test_an_insert_that_is_wrong_only_for_a_vertex_it_has_hides_no_other_bug(tmp_path):
    solution = edited(SOLUTION, ("self.near[v] = {}", "self.near.setdefault(v, {})"))
    course = course_in(tmp_path, ("[new_vertex]", "[any_vertex]"), solution=solution)
    text = edited(
        SOLUTION,
        ("return v in self.near[u]", "return bool(self.near[u][v] + 1)"),
        ("max(self.weights(v).values(), default=0)", "sorted(self.near[v].values())[-1]"),
    )
    result = marked(tmp_path / "work", text, course, "links.py")
    assert statuses(result) == dict.fromkeys(["add", "joined", "heaviest"], "failed")


def test_no_patch_of_an_insert_may_crash_a_query_that_has_a_bug_of_its_own(links, tmp_path):
    """Storing bare weights would cure `weights`, but `heaviest` needs the records."""
    text = edited(
        SOLUTION,
        ("class Graph:", "class Edge:\n    pass\n\n\nclass Graph:"),
        (
            "        self.near[u][v] = weight\n        self.near[v][u] = weight\n",
            "        edge = Edge()\n        edge.weight = weight\n"
            "        self.near[u][v] = self.near[v][u] = edge\n",
        ),
        (
            "max(self.weights(v).values(), default=0)",
            "sorted(edge.weight for edge in self.near[v].values()).pop()",
        ),
    )
    assert set(failed(tmp_path, text, links)) == {"weights", "heaviest"}


def test_a_call_that_refuses_another_graphs_vertex_too_late_pays_for_it(tmp_path):
    edits = (
        ("are: labels", "are: objects"),
        ("sequences: 4", "sequences: 20"),
        ("[new_vertex], returns: ignored", "[element]"),
        ("[vertex, vertex, weight],", "[any_vertex, any_vertex, weight], raises: graded,"),
    )
    right = edited(
        SOLUTION,
        ("class Graph:", "class Vertex:\n    pass\n\n\nclass Graph:"),
        ("self.near[v] = {}", "self.near[v := Vertex()] = {}\n        return v"),
        (
            "self.near[u][v] = weight",
            "self.near[v]  # May raise.\n        self.near[u][v] = weight",
        ),
    )
    text = edited(
        right,
        ("        self.edges += 1\n", ""),
        ("self.near[v]  #", "self.edges += 1\n        self.near[v]  #"),
    )
    found = failed(tmp_path, text, course_in(tmp_path, *edits, solution=right))
    assert set(found) == {"join"} and "two graphs" not in found["join"].message


def test_queries_that_another_one_spoils_do_not_accuse_the_insert(links, tmp_path):
    spoiling = (
        "heaviest = max(self.weights(v).values(), default=0)\n"
        "        self.near, self.edges = {w: {} for w in self.near}, 0\n"
        "        return heaviest"
    )
    text = edited(SOLUTION, ("return max(self.weights(v).values(), default=0)", spoiling))
    assert set(failed(tmp_path, text, links)) == {"heaviest"}


def test_the_query_that_shows_a_bug_pays_for_an_insert_without_points(tmp_path):
    rubric = "rubric: {join: 0, vertices: 60}\nrandom:"
    course = course_in(tmp_path, (", when: new_edge", ", when: no_loop"), ("random:", rubric))
    text = edited(
        SOLUTION, ("self.edges += 1", "self.edges = sum(map(len, self.near.values())) // 2")
    )
    assert set(failed(tmp_path, text, course)) == {"count"}


def test_a_missing_operation_does_not_own_the_helper_in_its_call(tmp_path):
    edits = (
        ("weights: {takes: [vertex]", "weights: {call: g.weights(g.find($1)), takes: [vertex]"),
        ("joined: {", "joined: {call: 'g.joined(g.find($1), $2)', "),
    )
    right = f"{SOLUTION}\n    def find(self, v):\n        return v\n"
    text = edited(
        right,
        ("def weights", "def _row"),
        ("self.weights(v)", "self._row(v)"),
        ("return v in self.near[u]", "return False"),
    )
    result = marked(tmp_path, text, course_in(tmp_path, *edits, solution=right), "links.py")
    assert statuses(result) == {"weights": "missing", "joined": "failed"}
    (missing,) = (item.failure for item in result.items if item.name == "weights")
    assert missing.hint == "The tests call g.weights(g.find(v))."


@pytest.mark.parametrize(("raises", "lost"), [("graded", {"weights"}), ("any", set())])
def test_any_exception_will_do_if_the_assignment_says_so(tmp_path, raises, lost):
    edit = ("weights: {takes: [vertex]", f"weights: {{raises: {raises}, takes: [any_vertex]")
    other = "list(self.near).index(v)  # A ValueError.\n        return self.near[v]"
    text = edited(SOLUTION, ("return self.near[v]", other))
    assert set(failed(tmp_path, text, course_in(tmp_path, edit))) == lost


def test_an_update_that_loses_all_its_points_shows_an_ordinary_call(tmp_path):
    edits = (
        ("class:", "edge_cases: 25%\nclass:"),
        ("  count:", "  drop: {takes: [any_vertex], returns: ignored}\n  count:"),
    )
    drop = "\n    def drop(self, v):\n        for w in self.near.pop(v, ()):\n"
    drop += "            del self.near[w][v]\n            self.edges -= 1\n"
    course = course_in(tmp_path, *edits, solution=SOLUTION + drop)
    text = f"{SOLUTION}\n    def drop(self, v):\n        del self.near[v]\n"
    assert any("join" in step for step in failed(tmp_path, text, course)["drop"].steps)


def test_a_caller_of_one_that_is_wrong_only_on_odd_calls_shows_its_own_failure(tmp_path):
    edits = (
        ("class:", "edge_cases: 25%\nclass:"),
        ("weights: {takes: [vertex]", "weights: {takes: [any_vertex]"),
    )
    solution = edited(SOLUTION, ("return self.near[v]", "return self.near.get(v, {})"))
    text = edited(SOLUTION, ("max(self.weights(v).values(), default=0)", "len(self.weights(v))"))
    result = marked(tmp_path, text, course_in(tmp_path, *edits, solution=solution), "links.py")
    assert statuses(result) == {"weights": "partial", "heaviest": "blocked"}
    failure = result.items[-1].failure
    assert "without a working weights, and fails on an ordinary call: heaviest" in failure.message
    assert not script_passes(tmp_path / "again", failure.script, "links.py", text)


def test_a_query_that_is_wrong_on_odd_calls_still_shows_an_updates_bug(tmp_path):
    edits = (
        ("class:", "edge_cases: 25%\nclass:"),
        ("weights: {takes: [vertex]", "weights: {takes: [any_vertex]"),
        ("  heaviest: {takes: [vertex]}", "  double: {takes: [vertex], returns: ignored}"),
    )
    double = "\n    def double(self, v):\n        for w in self.near[v]:\n"
    double += "            self.near[v][w] = self.near[w][v] = 2 * self.near[v][w]\n"
    solution = edited(SOLUTION, ("return self.near[v]", "return self.near.get(v, {})")) + double
    text = f"{SOLUTION}\n    def double(self, v):\n        return self\n"
    result = marked(tmp_path, text, course_in(tmp_path, *edits, solution=solution), "links.py")
    assert statuses(result) == {"weights": "partial", "double": "failed"}


DROP = """
    def drop(self, v):
        for w in self.near.pop(v):
            del self.near[w][v]
"""
WEIGH = """
    def weigh(self, u, v, weight):
        self.near[u][v] = self.near[v][u] = weight
"""


def with_operation(line):
    return "  count: {}", f"  {line}"


def test_a_removal_pays_if_its_vertex_comes_back_with_old_edges(tmp_path):
    edit = with_operation("drop: {takes: [vertex], returns: ignored}")
    course = course_in(tmp_path, edit, solution=SOLUTION + DROP)
    live = "return {w: x for w, x in self.near[v].items() if w in self.near}"
    text = edited(SOLUTION, ("return self.near[v]", live))
    text += "\n    def drop(self, v):\n        self.near.pop(v)\n"
    assert statuses(marked(tmp_path, text, course, "links.py")) == {"drop": "failed"}


def test_a_setter_pays_if_only_its_first_call_counts(tmp_path):
    edit = with_operation("weigh: {takes: [vertex, vertex, weight], when: has_edge}")
    course = course_in(tmp_path, edit, solution=SOLUTION + WEIGH)
    once = "vars(self).setdefault(min(u, v) + ' ' + max(u, v), weight)"
    text = SOLUTION + edited(WEIGH, ("= weight", f"= {once}"))
    assert statuses(marked(tmp_path, text, course, "links.py")) == {"weigh": "failed"}


def test_either_exception_will_do_for_a_call_that_breaks_two_rules(tmp_path):
    edit = with_operation("weigh: {takes: [vertex, vertex, any_weight], raises: graded}")
    low = "if weight <= 0:\n            raise ValueError\n        "
    first = edited(WEIGH, ("self.near[u][v] =", f"{low}self.near[u][v]\n        self.near[u][v] ="))
    second = edited(
        WEIGH, ("self.near[u][v] =", f"self.near[u][v]\n        {low}self.near[u][v] =")
    )
    course = course_in(tmp_path, edit, solution=SOLUTION + first)
    assert not failed(tmp_path, SOLUTION + second, course)
    assert set(failed(tmp_path, SOLUTION + second.replace("ValueE", "TypeE"), course)) == {"weigh"}


def test_an_update_that_needs_its_edges_weight_is_not_taken_for_a_query(tmp_path):
    cut = "\n    def cut(self, u, v, weight):\n        if self.near[u].get(v) == weight:\n"
    cut += "            del self.near[u][v], self.near[v][u]\n"
    edit = with_operation("cut: {takes: [vertex, vertex, weight]}")
    contract = load(course_in(tmp_path, edit, solution=SOLUTION + cut)).contract
    assert contract.operations["cut"].role == "update"


def test_a_goal_that_must_be_reachable_may_still_be_absent(tmp_path):
    edit = with_operation("gap: {takes: [vertex, any_vertex], when: reachable, raises: graded}")
    gap = "\n    def gap(self, u, v):\n        return len(self.near[v])\n"
    course = course_in(tmp_path, edit, solution=SOLUTION + gap)
    text = SOLUTION + gap.replace("near[v]", "near.get(v, ())")
    assert set(failed(tmp_path, text, course)) == {"gap"}


def test_no_graph_outgrows_at_most(links, tmp_path):
    text = edited(
        SOLUTION, ("self.near[v] = {}", "self.near[v] = [{}, {}, {}, {}, {}][len(self.near)]")
    )
    assert not failed(tmp_path, text, links)


def test_a_query_that_raises_for_no_edge_shows_a_named_check_the_edges(tmp_path):
    solution = edited(
        SOLUTION,
        ("[u][v] = weight", "[u][f'to {v}'] = weight"),
        ("[v][u] = weight", "[v][f'to {u}'] = weight"),
        ("return v in self.near[u]", "return self.near[u][f'to {v}']"),
    )
    edits = [("  weights: {takes: [vertex]}\n", ""), ("count: {}", "count: {when: connected}")]
    survey = load(course_in(tmp_path, *edits, solution=solution)).contract.declaration.survey
    assert survey.edges_from == ("joined", "rows")


def patch_of(statements, old, new, example):
    at = statements[old]
    function = example.harness.dialect.function_at(at.file, at.line)
    return Patch(at.file, at.line, old, new, function, (at.file, (at.change(new),)))


def test_a_failure_that_a_dropped_patch_caused_is_not_shown(links, tmp_path, monkeypatch):
    listing, choosing = "found = [*self.near[v].values()] or [0]", "return found[0]"
    right = "return max(self.weights(v).values(), default=0)"
    text = edited(SOLUTION, (right, f"{listing}\n        {choosing}"))
    edits = [(listing, f"{listing}; found.reverse()"), (choosing, "return max(found)")]
    statements = {s.text: s for s in program_of({"links.py": text}).statements}

    def next_patch(example, *_):
        return patch_of(statements, *edits.pop(0), example)

    monkeypatch.setattr(repair, "find_patch", next_patch)
    failure = failed(tmp_path, text, links)["heaviest"]
    assert not edits and not script_passes(tmp_path, failure.script, "links.py", text)


def test_nothing_that_was_found_with_a_dropped_patch_is_charged(tmp_path, monkeypatch):
    edit = with_operation("weigh: {takes: [vertex, vertex, weight], when: has_edge}")
    weigh = "\n    def weigh(self, u, v, weight):\n        new = weight\n        x = new\n"
    weigh += "        y = x\n        self.near[u][v] = self.near[v][u] = y\n"
    course = course_in(
        tmp_path, edit, ("  heaviest: {takes: [vertex]}\n", ""), solution=SOLUTION + weigh
    )
    listing = "return self.near[v] if vars(self).get('turns', 0) < 3 else {}"
    text = edited(SOLUTION, ("return self.near[v]", listing)) + weigh
    text += "        self.turns = vars(self).get('turns', 0) + 1\n"
    statements = {s.text: s for s in program_of({"links.py": text}).statements}
    # The first does harm, and the others undo it only together, and cancel out without it.
    edits = {
        "weights": [("new = weight", "new = -weight")],
        "weigh": [("x = new", "x = abs(new) + 1"), ("y = x", "y = x - 1")],
    }

    def next_patch(example, *_):
        if not edits[example.op]:
            return None
        return patch_of(statements, *edits[example.op].pop(0), example)

    monkeypatch.setattr(repair, "find_patch", next_patch)
    assert set(failed(tmp_path, text, course)) == {"weights"}
    assert not any(edits.values())
