import pytest

from grader.api import UsageError, grade
from tests.command import NAMES, ROOT, graded, hand_in, lost, reference_text

SOLUTIONS = ROOT / "tests" / "solutions"
STYLES = [path for name in NAMES for path in sorted((SOLUTIONS / name).iterdir())]


@pytest.mark.parametrize("name", NAMES)
def test_the_reference_earns_full_marks(name, tmp_path):
    result = graded(hand_in(tmp_path, {f"{name}.py": reference_text(name)}))
    assert (result["score"], result["max_score"], result["warnings"]) == (100, 100, [])
    assert result["checked_steps"] >= 20_000


@pytest.mark.parametrize("path", STYLES, ids=lambda path: f"{path.parent.name}-{path.name}")
@pytest.mark.sampled(7)
def test_every_style_earns_full_marks(path):
    assignment = SOLUTIONS / "numpy.yaml" if "numpy" in path.name else None
    (result,) = grade(path, assignment).assignments
    assert [item.name for item in result.items if item.status != "passed" or item.note] == []
    assert result.score == 100


@pytest.mark.slow
def test_thorough_adds_the_graphs_on_four_vertices(tmp_path):
    assignment = "version: 1\nname: t\nrepresentation: adjacency_list\nrubric: {remove_edge: 1}\n"
    files = {"adjacency_list.py": reference_text("adjacency_list"), "t.yaml": assignment}
    hand_in(tmp_path, files)
    result = graded(tmp_path, "--thorough", "--assignment", tmp_path / "t.yaml")
    assert lost(result) == {}
    assert any("4 vertices, up to isomorphism" in line for line in result["coverage"])


WRAPPED = """
import enum, weakref
Kind = enum.Enum("Kind", "UNDIRECTED DIRECTED")
Edge.directed = property(
    lambda e: e._directed is Kind.DIRECTED, lambda e, on: setattr(e, "_directed", Kind(1 + on))
)
Edge.vertex1 = property(lambda e: e._vertex1(), lambda e, v: setattr(e, "_vertex1", weakref.ref(v)))
Graph.origin = staticmethod(lambda e: e.vertex1)
Graph.destination = classmethod(lambda cls, e: e.vertex2)
Graph.is_directed = staticmethod(lambda g, e: e.directed)
"""


def test_static_methods_and_properties_over_wrapped_fields_are_right(tmp_path):
    text = reference_text("adjacency_list").replace(", slots=True", "") + WRAPPED
    text = text.replace("self.is_directed(e)", "e.directed")
    assert grade(hand_in(tmp_path, {"adjacency_list.py": text})).score == 100


def test_an_allowed_package_that_is_not_installed_is_no_students_zero(tmp_path):
    files = {"multilist.py": "import absentee\n" + reference_text("multilist")}
    hand_in(tmp_path, files | {"t.yaml": "extends: multilist\nimports: [absentee]\n"})
    with pytest.raises(UsageError, match="`import absentee`, but that is not installed"):
        grade(tmp_path, tmp_path / "t.yaml")
