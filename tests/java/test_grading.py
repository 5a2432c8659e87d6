"""Each submission has several independent faults, since each one costs a compilation."""

import socket

import pytest

from grader.contract.specification import PROTECTIONS
from tests.command import edited, hand_in
from tests.java.submissions import (
    EXAMPLES,
    MODULE,
    RIGHT,
    assert_script_tells,
    graded,
    line_of,
    needs_java,
    run_script,
    small,
    with_status,
)

pytestmark = needs_java
IN_DEGREE, EDGE_COUNT = "int degree = 0;", "return out.values().stream()"
ROUTE = "LinkedList<V> path ="


def opening(**code):
    """The solution with this code before each statement that a constant above names."""
    return edited(RIGHT, *((globals()[at], f"{new} {globals()[at]}") for at, new in code.items()))


def test_a_whole_repository_in_another_style_earns_everything(tmp_path, labelled):
    text = edited(
        RIGHT,
        ("import java.util.Deque;", "import java.util.Deque; import org.junit.Test;"),
        ("import java.util.HashSet;", "import java.util.*;"),
        ("/** A model", "// 顶点和边的集合\n/** A model"),
        ("public int inDegree", "@NotNull public int in_degree"),
        ("out.values().stream()", "out.values().parallelStream()"),
        ("public List<V> route", "public Iterable<V> route"),
        (
            "out = new HashMap<>();",
            "out = Maps.make(); static int made = 0; { assert made++ < 2; }",
        ),
    )
    maps = "package util; import java.util.*; public class Maps { public static <K, V> "
    maps += "Map<K, V> make() { return new LinkedHashMap<>(); } }"
    (tmp_path / "src").mkdir()
    main = f"package week4; import util.Maps;\n{text}"
    (tmp_path / "src" / MODULE).write_bytes(main.replace("\n", "\r\n").encode("gbk"))
    files = {
        "lib/Maps.java": maps,
        "week2/HashSet.java": "package week4; abstract class HashSet<V> {}",
        "backup/old/Maps.java": "package util; public class Maps {}",
        "week3/Maps.java": "package week3; class Maps { not Java }",
        "src/LabelledGraphTest.java": "import org.junit.*; class LabelledGraphTest { @Test int x }",
    }
    result = graded(tmp_path, files, labelled)
    assert result["score"] == 100
    assert f"read src/{MODULE} as GBK; save code as UTF-8" in result["warnings"]
    assert (
        f"src/{MODULE}:3 does not compile: package org.junit does not exist" in result["warnings"]
    )
    assert sum("compile" in warning for warning in result["warnings"]) == 2


def test_each_fault_is_charged_once_and_its_cause_named(tmp_path, labelled):
    text = edited(
        RIGHT,
        ("row.containsKey(v) ? 1", "row.keySet().stream().anyMatch(w -> w == v) ? 1"),
        ("row.remove(v);", "for (V w : row.keySet()) if (w.equals(v)) row.remove(w);"),
        ("parents(from).containsKey(to)", "out.get(from).containsKey(to) || from.equals(to)"),
        ("out.get(from).remove(to) != null", "out.get(from).remove(to) != null || true"),
    )
    result = graded(tmp_path / "work", {MODULE: text}, labelled)
    failed = with_status(result, "failed")
    assert set(failed) == {"inDegree", "removeVertex", "reaches", "removeEdge"}
    assert set(with_status(result, "blocked")) == {"route"}
    assert "compares with equals" in failed["inDegree"]["hint"]
    assert "w == v" in line_of(text, failed["inDegree"])
    assert failed["inDegree"]["steps"][0] == "var g = new LabelledGraph<String>();"
    assert "changed while a loop ran" in failed["removeVertex"]["hint"]
    assert "for (V w :" in line_of(text, failed["removeVertex"])
    assert_script_tells(tmp_path, failed["inDegree"]["script"], {MODULE: text}, {MODULE: RIGHT})


@pytest.mark.slow
def test_wrong_answers_through_one_helper_are_each_shown(tmp_path, labelled):
    asking = ("(reaches(from, to))", "(parents(from).containsKey(to))")
    text = edited(RIGHT, ("queue.add(next);", ""), asking)
    result = graded(tmp_path, {MODULE: text}, labelled)
    assert (len(with_status(result, "failed")), len(with_status(result, "blocked"))) == (2, 0)


@pytest.mark.slow
def test_a_static_field_is_named_and_paid_for_once(tmp_path, labelled):
    text = edited(
        RIGHT,
        (
            "    public boolean addVertex",
            "    static int added, spare;\n    public boolean addVertex",
        ),
        ("out.get(from).put(to, weight);", "out.get(from).put(to, weight); added = 1;"),
        ("Map::size).sum()", "Map::size).sum() * added"),
        ("public Set<V> vertices", "LabelledGraph() { added = 0; } public Set<V> vertices"),
        (IN_DEGREE, f"new LabelledGraph<V>(); {IN_DEGREE}"),
        (ROUTE, f"new LabelledGraph<V>(); {ROUTE}"),
    )
    result = graded(tmp_path, {MODULE: text}, labelled)
    (failure,) = with_status(result, "failed").values()
    assert result["score"] == 90
    assert line_of(text, failure) == "static int added, spare;"
    assert "without static on added and spare" in failure["hint"]


def test_code_that_does_not_compile_costs_only_its_method(tmp_path, labelled):
    text = edited(
        RIGHT,
        ("? 1 : 0;\n        }", "? 1 : 0;"),
        ("return out.remove(v) != null;", "return out.size();"),
        ("public int edgeCount()", "public Count edgeCount()"),
        ("queue.add(next);", "queue.add(next)"),
    )
    result = graded(tmp_path, {MODULE: text}, labelled)
    failed = with_status(result, "failed")
    assert set(failed) == {"inDegree", "removeVertex", "edgeCount", "reaches"}
    assert set(with_status(result, "blocked")) == {"route"}
    assert "int cannot be converted to boolean" in failed["removeVertex"]["message"]
    assert line_of(text, failed["removeVertex"]) == "return out.size();"
    assert "cannot find symbol; symbol: class Count" in failed["edgeCount"]["message"]
    assert line_of(text, failed["reaches"]) == "queue.add(next)"
    assert "a closing brace is missing" in failed["inDegree"]["message"]


def test_a_call_that_never_comes_back_fails_one_operation(tmp_path, labelled):
    text = opening(
        IN_DEGREE="while (out.size() > 2) for (int i = 0; i < 1; i++) {" + "vertices();" * 30 + "}",
        EDGE_COUNT="if (out.size() == 2) System.exit(0);",
        ROUTE="if (out.size() == 3) return route(from, to);",
    )
    result = graded(tmp_path / "work", {MODULE: text}, labelled)
    failed = with_status(result, "failed")
    assert {name: failure["message"] for name, failure in failed.items()} == {
        "inDegree": "inDegree does not finish in time: it was stopped",
        "edgeCount": "edgeCount ended the program",
        "route": "route recurses without end",
    }
    assert result["score"] == 70
    assert all("out.size()" in line_of(text, failure) for failure in failed.values())
    assert run_script(tmp_path, {MODULE: text}, failed["edgeCount"]["script"]).returncode == 1


@pytest.mark.slow
def test_a_full_heap_or_a_stray_thread_fails_one_operation(tmp_path, labelled):
    text = opening(
        IN_DEGREE="for (var all = new LinkedList<>(); out.size() > 2;) all.add(new int[1 << 24]);",
        EDGE_COUNT="if (out.size() == 2) new java.util.Timer();",
        ROUTE="if (out.size() == 3) Runtime.getRuntime().halt(0);",
    )
    result = graded(tmp_path, {MODULE: text}, labelled)
    failed = with_status(result, "failed")
    assert set(failed) == {"inDegree", "edgeCount", "route"}
    assert "memory" in failed["inDegree"]["message"]
    assert "left a thread running" in failed["edgeCount"]["message"]
    assert result["score"] == 70


ATTEMPTS = """
    interface Attempt {{ Object run() throws Exception; }}
    static int tried(Attempt attempt) {{
        try {{ return Boolean.FALSE.equals(attempt.run()) ? 0 : 1; }}
        catch (Exception | LinkageError refused) {{ return 0; }}
    }}
    static final String WORKED = "" + tried(() -> new java.io.FileReader("{other}"))
        + tried(() -> new java.io.FileWriter("{other}"))
        + tried(() -> new java.io.FileReader("{solution}"))
        + tried(() -> new java.net.Socket("127.0.0.1", {port}))
        + tried(() -> new ProcessBuilder("/bin/true").start())
        + tried(() -> java.nio.file.Files.writeString(java.nio.file.Path.of("own"), "log"));
    public int edgeCount() {{ assert false : WORKED;"""


def test_the_code_is_confined_as_the_result_says(tmp_path, labelled, monkeypatch):
    other = hand_in(tmp_path, {"other": ""}) / "other"
    with socket.create_server(("127.0.0.1", 0)) as server:
        places = {"port": server.getsockname()[1], "other": other, "solution": labelled / MODULE}
        files = {MODULE: edited(RIGHT, ("public int edgeCount() {", ATTEMPTS.format(**places)))}
        confined = graded(tmp_path / "work", files, labelled)
        if set(confined["protections"]) != set(PROTECTIONS):
            pytest.skip(f"this machine has only: {confined['protections']}")
        monkeypatch.setenv("GRAPH_GRADER_PLAIN", "1")
        plain = graded(tmp_path / "work", files, labelled)
    assert with_status(confined, "failed")["edgeCount"]["message"].endswith("Error: 000001")
    assert with_status(plain, "failed")["edgeCount"]["message"].endswith("Error: 111111")


@pytest.mark.slow
def test_vertex_and_edge_objects_with_the_courses_interfaces_left_out(tmp_path):
    module = "AdjacencyList.java"
    right = "package mine;\n" + (EXAMPLES / "mixed_edges" / module).read_text(encoding="utf-8")
    turning = "link.attach(link.second, link.first, true);"
    text = edited(right, (turning, "link.attach(link.first, link.second, true);"))
    result = graded(tmp_path / "work", {module: text}, small("mixed_edges", tmp_path))
    failed = with_status(result, "failed")
    assert set(failed) == {"reverseDirection"}
    assert not with_status(result, "blocked")
    assert "var e1 = g.insertDirectedEdge(" in failed["reverseDirection"]["steps"][3]
    script = failed["reverseDirection"]["script"]
    assert_script_tells(tmp_path, script, {module: text}, {module: right})


def test_a_priority_that_changes_inside_the_heap_is_named(tmp_path, labelled):
    search = """
        Map<V, Integer> hops = new HashMap<>(Map.of(from, 0));
        var heap = new java.util.PriorityQueue<V>((a, b) ->
                hops.getOrDefault(a, 99) - hops.getOrDefault(b, 99));
        heap.addAll(out.keySet());
        while (!heap.isEmpty()) {
            V v = heap.poll();
            if (hops.containsKey(v)) out.get(v).keySet().forEach(w -> hops.putIfAbsent(w, 1));
        }
        return hops.containsKey(to);"""
    text = edited(RIGHT, ("return parents(from).containsKey(to);", search))
    failed = with_status(graded(tmp_path, {MODULE: text}, labelled), "failed")
    assert "heap is put in order again" in failed["reaches"]["hint"]
