"""Small solutions, and ways of handing them in."""

import io
import json
import tarfile
import zipfile
from functools import cache

import py7zr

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


def tarred(files, compression="gz"):
    """A key may be a TarInfo, for what is no plain file."""
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode=f"w:{compression}") as archive:
        for name, text in files.items():
            content = text.encode() if isinstance(text, str) else text
            member = tarfile.TarInfo(name) if isinstance(name, str) else name
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return data.getvalue()


def seven_zipped(files, **options):
    data = io.BytesIO()
    options.setdefault("filters", [{"id": py7zr.FILTER_LZMA2, "preset": 0}])
    with py7zr.SevenZipFile(data, "w", **options) as archive:
        for name, content in files.items():
            archive.writestr(content, name)
    return data.getvalue()


def notebook(*cells, language="python", output=""):
    """A cell that starts with "# " and a capital is Markdown."""
    listed = [
        {
            "cell_type": "markdown" if cell[:2] == "# " and cell[2].isupper() else "code",
            "source": cell.splitlines(keepends=True),
            "outputs": [{"output_type": "stream", "text": output}],
        }
        for cell in cells
    ]
    metadata = {"kernelspec": {"language": language}}
    return json.dumps({"cells": listed, "metadata": metadata, "nbformat": 4}, indent=1)


def source_of(path, name="multilist"):
    return open_submission(path).source(assignment(name), KINDS)
