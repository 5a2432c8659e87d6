"""How long a submission that hangs everywhere takes, and the grader's own peak memory.

Usage: python benchmarks/runaway.py
"""

import ast
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from grader.kinds.registry import built_in

REFERENCE = Path(__file__).parent.parent / "reference"
BODIES = {
    "loop": "while True: pass",
    "loop in a built-in": "import itertools; sum(itertools.repeat(0))",
    "endless output": "while True: print('x' * 9999)",
}


def hanging(name, body, spared):
    tree = ast.parse((REFERENCE / f"{name}.py").read_text(encoding="utf-8"))
    operations = built_in()[name].adt.operations
    for node in ast.walk(tree):
        op = operations.get(node.name) if isinstance(node, ast.FunctionDef) else None
        if op and op.role not in spared:
            node.body = ast.parse(body).body
        elif op:
            # A precondition check would call one of the operations that hang.
            node.body = [line for line in node.body if "_require" not in ast.unparse(line)]
    return ast.unparse(tree)


def measure(folder):
    from grader.api import grade

    start = time.perf_counter()
    score = grade(folder).score
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{time.perf_counter() - start:5.1f} s {megabytes:4.0f} MB  score {score}")


def main():
    for name in ("multilist", "adjacency_list"):
        for spared, which in (((), "everywhere"), (("create", "build"), "but in the inserts")):
            for kind, body in BODIES.items():
                with tempfile.TemporaryDirectory() as folder:
                    Path(folder, f"{name}.py").write_text(hanging(name, body, spared))
                    print(f"{f'{name}, {kind}, {which}':<58}", end="", flush=True)
                    subprocess.run([sys.executable, __file__, folder], check=True)


if __name__ == "__main__":
    measure(sys.argv[1]) if sys.argv[1:] else main()
