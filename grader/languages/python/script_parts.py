"""The pieces of steps and of stand-alone scripts that every kind needs in Python."""

import ast
from collections import Counter
from collections.abc import Iterator

from grader.contract.reproduction import Reproduction
from grader.languages.python.splicing import Splicer
from grader.sandbox.wire import TUPLE

# Python reads an encoding from a comment in the first two lines, so no student's text is there.
HEADING = ("# Run this in the folder of your submission.", "# It fails until this is mended:")

PASSED = 'print("passed")\n'

ANOTHER = """
# Another fault can hide this one, so its script must pass too.
import faulthandler, os, subprocess
faulthandler.cancel_dump_traceback_later()
other = "\\n".join([
{lines}])
fixed = dict(os.environ, PYTHONHASHSEED="0")
run = subprocess.run([sys.executable, "-"], input=other.encode(), env=fixed, stdout=subprocess.PIPE)
assert run.returncode == 0, "another fault must be fixed first"
"""

RAISES = """
class raises:
    def __init__(self, name):
        self.name = name
    def __enter__(self):
        pass
    def __exit__(self, kind, error, traceback):
        assert kind, f"it must raise {self.name}"
        return self.name in [base.__name__ for base in kind.__mro__]"""

NUMBERED_HASHES = """
# As in the grader, your objects are hashed by first use, so that a set of them has one order.
import gc
numbers = {{}}
for kind in [kind for kind in gc.get_objects() if isinstance(kind, type)]:
    if str(kind.__module__).split(".")[-1] in {modules!r} and kind.__hash__ is object.__hash__:
        kind.__hash__ = lambda record: numbers.setdefault(id(record), len(numbers))"""

OTHER_ORDERS = """
# A set of strings has another order in each run. The grader's is that of seed 0.
import faulthandler, os, subprocess
faulthandler.cancel_dump_traceback_later()
file = globals().get("__file__", "")
again = [file] if os.path.isfile(file) else sys.orig_argv[1:] if sys.argv[0] == "-c" else []
for seed in range(10) if again and "SET_ORDER" not in os.environ else ():
    fixed = dict(os.environ, PYTHONHASHSEED=str(seed), SET_ORDER="fixed")
    run = subprocess.run([sys.executable, *again], env=fixed, stdout=subprocess.DEVNULL)
    assert run.returncode == 0, f"it fails with PYTHONHASHSEED={seed}\""""

_SHARED_INTS = range(-5, 257)  # Python keeps one object for each, as for each single character.
_IN_LITERALS = (ast.Constant, ast.UnaryOp, ast.USub, ast.Tuple, ast.Load)


def as_written(value: object) -> str:
    """Return an argument of a call as Python."""
    return repr(tuple(value[TUPLE]) if isinstance(value, dict) and TUPLE in value else value)


def with_distinct_objects(lines: list[str]) -> list[str]:
    """Make each literal that stands twice a new object, as it is in the grader's calls.

    Python would make one object of both, and `is` would then pass for `==`.
    """
    found = [list(_literals(ast.parse(line))) for line in lines]
    counts = Counter(ast.dump(node) for nodes in found for node, _ in nodes)
    distinct = []
    for line, nodes in zip(lines, found, strict=True):
        text = Splicer(line)
        edits = [(node, new) for node, new in nodes if counts[ast.dump(node)] > 1]
        distinct.append(text.spliced(text.whole, *edits))
    return distinct


def _literals(node: ast.AST) -> Iterator[tuple[ast.expr, str]]:
    """Yield each outermost literal that Python does not share anyway, and how to make it anew."""
    value: object = None
    if isinstance(node, (ast.Constant, ast.UnaryOp, ast.Tuple)):
        if all(isinstance(part, _IN_LITERALS) for part in ast.walk(node)):
            value = ast.literal_eval(node)
        if isinstance(value, float) or (isinstance(value, int) and value not in _SHARED_INTS):
            yield node, f"{type(value).__name__}({str(value)!r})"
        elif isinstance(value, str) and len(value) > 1:
            yield node, f"''.join({value!r})"
        elif isinstance(value, tuple) and value:
            yield node, f"tuple({list(value)!r})"
    if value is None and not isinstance(node, ast.JoinedStr):
        for child in ast.iter_child_nodes(node):
            yield from _literals(child)


def assigned(name: str, line: str) -> str:
    """Return the line, with the value of its last statement given to that name."""
    last, text = ast.parse(line).body[-1], line.encode()
    return (text[: last.col_offset] + f"{name} = ".encode() + text[last.col_offset :]).decode()


def inside(head: str, lines: str) -> str:
    return "\n    ".join([f"{head}:", *lines.split("\n")])


def guarded(example: Reproduction, lines: list[str]) -> list[str]:
    """Return each call's lines, with what makes them fail if the call goes wrong as it did.

    Without that, a hang would never fail, and a call of exit(0) would pass.
    """
    *earlier, last = (
        inside(f"with raises({call.raises!r})", line) if call.raises else line
        for call, line in zip(example.calls, lines, strict=True)
    )
    accident = example.deviation.accident.kind if example.deviation.accident else ""
    if accident in ("hang", "slow", "memory", "endless"):
        last = f"import faulthandler\nfaulthandler.dump_traceback_later(1, exit=True)\n{last}"
    elif accident == "thread":
        alone = 'if threading.active_count() > 1: print("a thread is left"); os._exit(1)'
        last = f"import os, threading\n{last}\n{alone}"
    elif accident in ("exit", "input"):
        ended = inside("except SystemExit", "raise AssertionError('the call ended the program')")
        last = f"import os\nos._exit = sys.exit\n{inside('try', last)}\n{ended}"
    return [*earlier, last]
