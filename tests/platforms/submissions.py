"""What the platforms' tests hand in."""

from tests.command import ROOT, edited, reference_text
from tests.platforms.hosts import HOSTILE

RIGHT = reference_text("multilist")
RIGHT_IN_C = {
    path.name: path.read_text(encoding="utf-8")
    for path in (ROOT / "tests/solutions/c/starter_names").glob("*.[ch]")
}

_LAST_LINE = "    dealloc_graph_node(doomed)\n"
FAULTY = edited(RIGHT, (_LAST_LINE, f"    raise ValueError({HOSTILE!r})\n{_LAST_LINE}"))
FAULT_LINE = RIGHT[: RIGHT.index(_LAST_LINE)].count("\n") + 1
