"""An instructor's way with Java: a draft, a starter, exports, and what a mistake is told."""

import json
import re
import shutil
import subprocess
import zipfile

import pytest
import yaml

from grader.api import UsageError
from grader.assignment import load
from tests.command import ROOT, edited, hand_in, run_grade
from tests.java.submissions import EXAMPLES, MODULE, RIGHT, graded, needs_java, with_status

pytestmark = needs_java


@pytest.mark.slow
def test_the_starter_compiles_earns_nothing_and_grades_without_the_solution(tmp_path, labelled):
    assert run_grade("export", "github", labelled, tmp_path, "--action", "a/b@c").returncode == 0
    starter = (tmp_path / MODULE).read_text()
    assert "public List<V> route(V from, V to) {" in starter
    assert not any(word in starter for word in ("parents", "HashMap", "model-written"))
    compiling = ["javac", "-J-XX:TieredStopAtLevel=1", "-d", "out", MODULE]
    assert subprocess.run(compiling, cwd=tmp_path).returncode == 0
    workflow = yaml.safe_load((tmp_path / ".github/workflows/classroom.yml").read_text())
    steps = workflow["jobs"]["run-autograding-tests"]["steps"]
    assert steps[1]["uses"].startswith("actions/setup-java@")
    assert steps[2]["with"]["packages"] == "jpype1"
    recorded = tmp_path / steps[2]["with"]["assignment"]
    assert graded(tmp_path, {}, recorded)["score"] == 0
    text = edited(RIGHT, ("path.addFirst(from);", ""))
    assert set(with_status(graded(tmp_path, {MODULE: text}, recorded), "failed")) == {"route"}


@pytest.mark.slow
def test_the_gradescope_export_installs_a_jdk_and_holds_a_working_copy(tmp_path, labelled):
    assert run_grade("export", "gradescope", labelled, tmp_path / "a.zip").returncode == 0
    with zipfile.ZipFile(tmp_path / "a.zip") as archive:
        archive.extractall(tmp_path / "source")
    assert "jdk-headless" in (tmp_path / "source/setup.sh").read_text()
    assert "jpype1" in (tmp_path / "source/requirements.txt").read_text().split()
    assert (tmp_path / "source/grader/languages/java/tools/Bridge.java").is_file()
    assert graded(tmp_path / "work", {MODULE: RIGHT}, tmp_path / "source")["score"] == 100


@pytest.mark.slow
def test_a_draft_gives_the_solution_full_marks(tmp_path):
    solution = EXAMPLES / "labelled_graph" / MODULE
    assert run_grade("init", solution, tmp_path / "draft").returncode == 0
    done = run_grade(solution, "--assignment", tmp_path / "draft", "--json", "-")
    (result,) = json.loads(done.stdout)["assignments"]
    assert result["score"] == 100
    assert {"addEdge", "removeVertex", "route"} <= {item["name"] for item in result["items"]}


@pytest.mark.slow
def test_a_draft_grades_an_overload_and_an_answer_that_may_be_null(tmp_path):
    solution = """import java.util.*;
    public class Roads {
        public static class Node {
            public double mark = -7;
            private final int key;
            Node(int key) { this.key = key; }
            public int key() { return key; }
        }
        private final Map<Integer, Node> nodes = new TreeMap<>();
        private final Map<String, Integer> lengths = new HashMap<>();
        public void addNode(int key) { nodes.putIfAbsent(key, new Node(key)); }
        public void addEdge(int a, int b, int weight) { lengths.put(a + " " + b, weight); }
        public int weight(int a, int b) { return lengths.getOrDefault(a + " " + b, -1); }
        public List<Node> nodes() { return List.copyOf(nodes.values()); }
        public List<Node> nodes(int key) {
            var next = nodes().stream().filter(node -> weight(key, node.key()) >= 0).toList();
            return next.isEmpty() ? null : next;
        }
    }"""
    hand_in(tmp_path, {"Roads.java": solution})
    assert run_grade("init", tmp_path / "Roads.java", tmp_path / "draft").returncode == 0
    assert "Optional.ofNullable(g.nodes($1))" in (tmp_path / "draft/assignment.yaml").read_text()


@pytest.mark.slow
def test_a_draft_needs_no_count_of_the_vertices(tmp_path):
    solution = """import java.util.*;
    public class Graph {
        private final Set<List<Integer>> edges = new HashSet<>();
        public Graph(int numVertices) {}
        public void addEdge(int from, int to) { edges.add(List.of(from, to)); }
        public boolean isAdjacent(int from, int to) { return edges.contains(List.of(from, to)); }
    }"""
    hand_in(tmp_path, {"Graph.java": solution})
    assert run_grade("init", tmp_path / "Graph.java", tmp_path / "draft").returncode == 0


@pytest.mark.sampled(3)
@pytest.mark.parametrize(
    ("file", "edit", "words"),
    [
        (MODULE, ("int degree = 0;", "int degree = '0.';"), rf"{MODULE}:45: .*does not compile"),
        ("assignment.yaml", ("inDegree:", "inDegre:"), r"yaml:\d+: .*no such method.*'inDegree'"),
        ("assignment.yaml", ("Count: {}", 'Count: {call: "g.size()"}'), r"yaml:\d+: .*method size"),
    ],
)
@pytest.mark.slow
def test_a_mistake_of_the_instructors_names_its_place(tmp_path, labelled, file, edit, words):
    course = shutil.copytree(labelled, tmp_path / "course")
    hand_in(course, {file: edited((course / file).read_text(), edit)})
    with pytest.raises(UsageError, match=words):
        load(course)


def test_without_a_jdk_the_command_says_what_to_install(tmp_path, labelled):
    without = {"PATH": str(tmp_path), "JAVA_HOME": ""}
    done = run_grade(labelled, "--assignment", labelled, env=without)
    assert done.returncode == 2
    assert "apt-get install" in done.stderr


def test_only_its_own_folder_and_the_registry_name_java():
    files = (path for path in (ROOT / "grader").rglob("*") if path.is_file())
    named = re.compile(rb"(?i)java(?!script)|jpype|\bjdk|\bjvm")
    outside = [p for p in files if not {"java", "__pycache__"} & set(p.relative_to(ROOT).parts)]
    assert [path.name for path in outside if named.search(path.read_bytes())] == ["registry.py"]


@pytest.mark.slow
def test_a_draft_takes_an_edges_name_and_a_vertex_class_of_any_name(tmp_path):
    solution = """import java.util.*;
    public class Atlas {
        private final Set<Town> towns = new HashSet<>();
        private final List<Road> roads = new ArrayList<>();
        public void addVertex(Town v) { towns.add(v); }
        public void addEdge(Town a, Town b, String name, int weight) { roads.add(new Road(a, b)); }
        public Set<Town> vertices() { return towns; }
        public boolean joined(Town a, Town b) { return road(a, b) != null; }
        public Road road(Town a, Town b) {
            var ends = new HashSet<>(List.of(a, b));
            for (Road r : roads) if (new HashSet<>(List.of(r.from, r.to)).equals(ends)) return r;
            return null;
        }
    }
    class Road { public Town from, to; Road(Town a, Town b) { from = a; to = b; } }"""
    town = """public class Town {
        private final String name;
        public Town(String name) { this.name = name; }
        public String getName() { return name; }
        public boolean equals(Object other) { return name.equals(((Town) other).name); }
        public int hashCode() { return name.hashCode(); }
    }"""
    hand_in(tmp_path, {"Atlas.java": solution, "Town.java": town})
    assert run_grade("init", tmp_path / "Atlas.java", tmp_path / "draft").returncode == 0
    draft = (tmp_path / "draft/assignment.yaml").read_text()
    assert 'g.addEdge(new Town($1), new Town($2), "x", $3)' in draft
    assert "edges: {directed: false}" in draft
