"""A course that hands out a generic interface with a factory, and asks for a checked invariant."""

import subprocess

import pytest

from tests.command import edited, hand_in, run_grade
from tests.java.submissions import assert_script_tells, graded, line_of, needs_java, with_status

pytestmark = needs_java
INTERFACE = """package net;
import java.util.*;
public interface Net<L> {
    static <L> Net<L> empty() { return new ArcNet<>(); }
    boolean add(L stop);
    int link(L from, L to, int cost);
    boolean drop(L stop);
    Set<L> stops();
    Map<L, Integer> into(L to);
    int cost(L from, L to);
}
"""
SOLUTION = """package net;
import java.util.*;
public class ArcNet<L> implements Net<L> {
    private final Set<L> stops = new HashSet<>();
    private final List<Arc<L>> arcs = new ArrayList<>();
    private void checkRep() {
        for (Arc<L> arc : arcs) assert stops.contains(arc.from()) && stops.contains(arc.to());
    }
    @Override public boolean add(L stop) { return stops.add(stop); }
    @Override public int link(L from, L to, int cost) {
        int old = cost(from, to);
        arcs.removeIf(arc -> arc.from().equals(from) && arc.to().equals(to));
        arcs.add(new Arc<>(from, to, cost));
        checkRep();
        return old;
    }
    @Override public boolean drop(L stop) {
        arcs.removeIf(arc -> arc.from().equals(stop) || arc.to().equals(stop));
        boolean was = stops.remove(stop);
        checkRep();
        return was;
    }
    @Override public Set<L> stops() { return Collections.unmodifiableSet(stops); }
    @Override public Map<L, Integer> into(L to) {
        Map<L, Integer> found = new HashMap<>();
        for (Arc<L> arc : arcs) if (arc.to().equals(to)) found.put(arc.from(), arc.cost());
        return found;
    }
    @Override public int cost(L from, L to) { return into(to).getOrDefault(from, 0); }
}
record Arc<L>(L from, L to, int cost) {}
"""
ASSIGNMENT = """version: 1
name: net
module: ArcNet.java
solution: ArcNet.java
given: [Net.java]
class: Net
constructor: {call: Net.empty()}
vertices: {are: labels, listed_by: stops, at_most: 4}
edges: {directed: true}
random: {sequences: 4, steps: 20}
operations:
  add: {takes: [any_vertex]}
  link: {takes: [vertex, vertex, weight]}
  drop: {takes: [any_vertex]}
  stops: {returns: any_order}
  into: {takes: [vertex]}
  cost: {takes: [vertex, vertex]}
"""


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    files = {"Net.java": INTERFACE, "ArcNet.java": SOLUTION, "assignment.yaml": ASSIGNMENT}
    return hand_in(tmp_path_factory.mktemp("net"), files)


@pytest.mark.slow
def test_a_broken_invariant_costs_the_update_that_breaks_it(tmp_path, course):
    text = edited(SOLUTION, (" || arc.to().equals(stop)", ""))
    files = {"src/net/Net.java": INTERFACE, "src/net/ArcNet.java": text}
    result = graded(tmp_path / "work", files, course)
    ((name, failure),) = with_status(result, "failed").items()
    assert (name, with_status(result, "blocked")) == ("drop", {})
    assert failure["steps"][0] == "Net<String> g = Net.empty();"
    assert "assert stops.contains" in line_of(text, failure)
    mended = files | {"src/net/ArcNet.java": SOLUTION}
    assert_script_tells(tmp_path, failure["script"], files, mended)


def test_a_method_that_the_interface_asks_for_is_missing_alone(tmp_path, course):
    start, end = SOLUTION.index("@Override public boolean drop"), SOLUTION.index("return was;")
    text = SOLUTION[:start] + "void unused() {" + SOLUTION[end:].removeprefix("return was;")
    result = graded(tmp_path, {"ArcNet.java": text}, course)
    lost = {item["name"]: item["status"] for item in result["items"] if item["status"] != "passed"}
    assert lost == {"drop": "missing"}
    assert any("ArcNet lacks the method drop" in warning for warning in result["warnings"])


def test_a_test_class_is_not_taken_for_a_missing_module(tmp_path, course):
    tests = "class NetTest { void add() { link(); } void link() { add(); } void drop() { add(); } }"
    result = graded(tmp_path, {"NetTest.java": tests}, course)
    assert result["error"]["message"].startswith("ArcNet.java is missing")


@pytest.mark.slow
def test_the_starter_of_an_implementation_compiles(tmp_path, course):
    assert run_grade("starter", course, tmp_path).returncode == 0
    starter = (tmp_path / "ArcNet.java").read_text()
    assert "public Map<L, Integer> into(L to) {" in starter
    assert not any(word in starter for word in ("checkRep", "record", "ArrayList"))
    compiling = ["javac", "-J-XX:TieredStopAtLevel=1", "-d", "out", "ArcNet.java", "Net.java"]
    assert subprocess.run(compiling, cwd=tmp_path).returncode == 0


def test_a_call_follows_the_students_spelling_and_says_why_it_does_not_compile(tmp_path):
    calls = "count: {call: 'var n = g; n.stops().size()'}\n  fresh: {call: new ArcNet<>().stops()}"
    files = {"Net.java": INTERFACE, "ArcNet.java": SOLUTION}
    declaration = edited(ASSIGNMENT, ("stops: {returns: any_order}", calls))
    course = hand_in(tmp_path / "course", files | {"assignment.yaml": declaration})
    files = {
        "Net.java": edited(INTERFACE, ("ArcNet<>()", "ArcNet<>(0)"), ("stops", "Stops")),
        "ArcNet.java": edited(SOLUTION, ("Set<L> stops() {", "Set<L> Stops() {")).replace(
            "    private void checkRep", "    ArcNet(int room) {}\n    private void checkRep"
        ),
    }
    result = graded(tmp_path / "work", files, course)
    assert [item["name"] for item in result["items"] if not item["score"]] == ["fresh"]
    message = with_status(result, "failed")["fresh"]["message"]
    assert "does not compile" in message and "argument lists differ" in message


def test_an_overload_owns_its_method_and_not_the_getter_in_its_call(tmp_path):
    overload = (
        "public List<Arc<L>> stops(L to) { return arcs.stream().filter(a -> TEST).toList(); }"
    )
    text = edited(SOLUTION, ("    private void checkRep", f"{overload}\n private void checkRep"))
    text = edited(
        text, ("L to, int cost) {}", "L to, int cost) { public L start() { return from; } }")
    )
    right = text.replace("TEST", "a.to().equals(to)")
    call = "'g.stops($1).stream().map(a -> a.start()).toList()'"
    declaration = ASSIGNMENT + f"  stops_to: {{takes: [vertex], call: {call}, returns: any_order}}"
    declaration = edited(
        declaration,
        (
            "given: [Net.java]\nclass: Net\nconstructor: {call: Net.empty()}",
            "given: [Net.java]\nclass: ArcNet",
        ),
    )
    files = {"Net.java": INTERFACE, "ArcNet.java": right, "assignment.yaml": declaration}
    wrong = {"ArcNet.java": text.replace("TEST", "false")}
    result = graded(tmp_path / "work", wrong, hand_in(tmp_path / "course", files))
    assert with_status(result, "failed")["stops_to"]["message"].startswith("stops_to returned")


def test_a_lambda_may_be_named_as_an_earlier_calls_variable_and_any_exception_may_do(tmp_path):
    declaration = edited(
        ASSIGNMENT,
        ("add: {takes: [any_vertex]", "add: {takes: [any_vertex], call: 'var s = $1; g.add(s)'"),
        ("stops: {", "stops: {call: 'g.stops().stream().map(s -> s).toList()', "),
        ("into: {takes: [vertex]", "into: {takes: [any_vertex], raises: any"),
    )
    making = "Map<L, Integer> found ="
    right = edited(SOLUTION, (making, f"if (!stops.contains(to)) throw new X(); {making}"))
    right = right.replace("new X", "new IllegalArgumentException")
    files = {"Net.java": INTERFACE, "ArcNet.java": right}
    course = hand_in(tmp_path / "course", files | {"assignment.yaml": declaration})
    other = right.replace("IllegalArgumentException", "NoSuchElementException")
    wrong = files | {"ArcNet.java": edited(other, ("unmodifiableSet(stops)", "emptySet()"))}
    failed = with_status(graded(tmp_path / "work", wrong, course), "failed")
    assert set(failed) == {"stops"}
    assert_script_tells(tmp_path, failed["stops"]["script"], wrong, files)
