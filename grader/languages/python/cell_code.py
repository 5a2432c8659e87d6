"""A notebook's cell as plain Python, line for line.

A fault's stand-alone script carries this file's text, so it uses the standard library alone.
"""

import ast
import re
import textwrap
import warnings

RUNS_ITS_CELL = re.compile(r"%%(?:time|capture|prun|(?:write)?file\b.*\.py\W*$)(?!\w)")
MAGIC = re.compile(
    r"^([ \t]*)(?:%(?:time|prun) +(?=\w)|%run +(?:-i +)?(?:\./)?(\w+)\.py *$|"
    r"(?:(?:\w[\w.,* ]*= *)?(?:%%?[A-Za-z]|!(?!=))|"
    r"\?|[\w.]+\?\??$|(?:pip|conda) install |cd [\w./~])"
    r"((?:.*\\\n)*).*)",
    re.MULTILINE,
)


def plain_python(cell: str) -> str:
    """Return the cell with `pass` for magics, shell lines and a top-level `await`.

    A cell in another language becomes empty.
    """
    if compiles(cell):
        return cell
    first = cell.lstrip().partition("\n")[0]
    if first.startswith("%%") and not RUNS_ITS_CELL.match(first):
        return ""
    return without_await(MAGIC.sub(instead_of_magic, textwrap.dedent(cell)))


def without_await(code: str) -> str:
    if compiles(code) or not compiles(code, ast.PyCF_ALLOW_TOP_LEVEL_AWAIT):
        return code
    lines = code.split("\n")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        statements = ast.parse(code).body
    for statement in statements:
        first, last = statement.lineno, statement.end_lineno or 0
        if not compiles("\n".join(lines[first - 1 : last])):
            lines[first - 1 : last] = ["pass"] + [""] * (last - first)
    return "\n".join(lines)


def instead_of_magic(magic: re.Match[str]) -> str:
    indent, script, continued = magic.groups()
    if script:
        return f"{indent}from {script} import *"
    if continued is None:  # %time, before a statement that runs.
        return indent
    return f"{indent}pass" + "\n" * continued.count("\n")


def is_scrap(code: str) -> bool:
    """Say whether it is no Python and defines nothing, like prose in a code cell."""
    return not re.search(r"^(?:def|class)\s+\w+\s*[(:]", code, re.MULTILINE) and not compiles(code)


def compiles(code: str, flags: int = 0) -> bool:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            compile(code, "cell", "exec", flags, dont_inherit=True)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return False
    return True
