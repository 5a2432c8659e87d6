"""What the part `java` of benchmarks.speed grades, and a JUnit suite to hold beside it."""

import re
from contextlib import suppress
from pathlib import Path

from tests.command import ROOT

COURSE = ROOT / "examples" / "java" / "labelled_graph"
MODULE = "LabelledGraph.java"
RIGHT = (COURSE / MODULE).read_text(encoding="utf-8")
FEWEST_STEPS = 10_000
# Each is one wrong line in the solution.
FAULTS = {
    "addEdge": (" || weight <= 0", ""),
    "removeVertex": ("row.remove(v);", ""),
    "inDegree": ("row.containsKey(v) ? 1", "row.keySet().stream().anyMatch(w -> w == v) ? 1"),
    "reaches": ("parents(from).containsKey(to)", "out.get(from).containsKey(to)"),
    "route": ("path.addFirst(from);", ""),
}
FILLING = (
    "int degree = 0;",
    "int degree = 0; for (var l = new LinkedList<>(); out.size() > 2;) l.add(new int[1 << 20]);",
)
# From Debian's package junit4.
JUNIT = [Path("/usr/share/java/junit4.jar"), Path("/usr/share/java/hamcrest.jar")]
_ASSERTIONS = (
    "assertTrue(g.addVertex(-1));",
    "assertEquals(n - 1, g.edgeCount());",
    "g.removeVertex(0); assertEquals(0, g.inDegree(1));",
    "assertEquals(n, g.route(0, n - 1).size());",
    "g.removeEdge(0, 1); assertFalse(g.reaches(0, n - 1));",
)


def peak_mb(process):
    """The most memory that it has held so far, by the kernel's count, if it runs a submission."""
    with suppress(OSError):
        if "sandbox.child" in " ".join(process.cmdline()):
            status = Path(f"/proc/{process.pid}/status").read_text()
            return sum(int(kb) >> 10 for kb in re.findall(r"VmHWM:\s*(\d+)", status))
    return 0


def junit_suite():
    """Twenty tests, each on a short path."""
    tests = (
        f"@org.junit.Test public void test{size}x{number}() {{ int n = {size};"
        "var g = new LabelledGraph<Integer>(); for (int v = 0; v < n; v++) g.addVertex(v);"
        f"for (int v = 1; v < n; v++) g.addEdge(v - 1, v, 1); {assertion} }}"
        for size in (2, 3, 5, 8)
        for number, assertion in enumerate(_ASSERTIONS)
    )
    return "\n".join(["import static org.junit.Assert.*; public class Suite {", *tests, "}"])
