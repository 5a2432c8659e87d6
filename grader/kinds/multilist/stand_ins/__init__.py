"""Right versions of the multilist's operations, on a student's records in Python or in C."""

from functools import cache

from grader.kinds.multilist.stand_ins import c, operations, python
from grader.languages.python.stand_ins.bundling import bundle
from grader.languages.python.stand_ins.placing import put_in_place


@cache
def stand_in_text(op: str, language: str) -> str:
    if language == "c":
        return bundle(getattr(operations, op, c.create_graph), c.NativeLists, c.put_in_runtime)
    return bundle(getattr(operations, op, python.create_graph), python.PythonLists, put_in_place)
