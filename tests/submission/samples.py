"""Small solutions, and ways of handing them in."""

import io
import zipfile
from functools import cache

from grader.assignment import load
from grader.submission import open_submission
from tests.command import KINDS, reference_text

RIGHT = reference_text("multilist")
OTHER = RIGHT + "\nVERSION = 2\n"
C_SOLUTION = """#include "graph.h"
void CreateGraph(int x, Graph *g) { g->first = newGraphNode(x); }
AdrNode searchNode(Graph g, int x)
{
    AdrNode p = g.first; /* void deleteNode(Graph *g, int x) { } */
    while (p && p->id != x) { p = p->next; }
    return p;
}
void InsertEdge(Graph *g, int prec, int succ) { link(g, prec, succ); }
"""

assignment = cache(load)


def zipped(files, compression=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", compression) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def source_of(path, name="multilist"):
    return open_submission(path).source(assignment(name), KINDS)
