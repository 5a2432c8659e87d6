"""The lines with which a stand-alone script loads the submission from the student's folder."""

import ast
import builtins
import keyword
import posixpath
import re
from pathlib import Path

from grader.contract.outline import Outline
from grader.contract.source import Source
from grader.languages.python import cell_code
from grader.languages.python.nodes import DEFINITIONS, parse
from grader.languages.python.siblings import Siblings, module_name
from grader.result import Failure
from grader.sandbox.child.unchanged import PACKAGE

_BY_HAND = """\
import __future__, ast, builtins, importlib, os, sys, types
from importlib.machinery import ModuleSpec

# Loaded by hand, as the grader does: an import may start at any folder, and demos are left out.
MODULES = {modules!r}
FULL_NAMES = {full_names!r}
TEXTS = {given!r}
sys.path[:0] = [{folder!r}, "."]

def read(path):
    with open(path, "rb") as file:
        data = file.read()
    return data.decode("utf-16" if b"\\0" in data else "utf-8-sig", "replace")

class FailedImport:
    def __init__(self, error):
        self.error = error

    def __getattr__(self, *_, **__):
        raise self.error

    __call__ = __getattr__

def run(statement, module):
    parts, flags = [statement], __future__.annotations.compiler_flag * {postponed}
    if isinstance(statement, ast.Import):
        parts = [ast.copy_location(ast.Import([name]), statement) for name in statement.names]
    for part in parts:
        try:
            exec(compile(ast.Module([part], []), module.__file__, "exec", flags), vars(module))
        except (Exception, SystemExit) as error:
            print(f"line {{part.lineno}} is left out: {{error!r}}")
            for name in getattr(part, "names", ()):
                vars(module).setdefault(name.asname or name.name.split(".")[0], FailedImport(error))

def is_demo(statement, body):
    code = ast.unparse(statement)
    only_names = isinstance(statement, ast.Assign) and "(" not in code
    if only_names or code.startswith(("sys.path", "globals()")) or ".exec_module(" in code:
        return False
    defining = [s.lineno for s in body if isinstance(s, (ast.FunctionDef, ast.ClassDef))]
    return statement.lineno > max(defining or [1e9]) or isinstance(statement, (ast.Expr, ast.While))

def own_import(name, globals=None, locals=None, fromlist=(), level=0):
    full = name if level else FULL_NAMES.get(name, name)
    module = __import__(full, globals, locals, fromlist, level)
    return module if fromlist else sys.modules[full.removesuffix(name) + name.split(".")[0]]

class Loader:
    def find_spec(self, name, path=None, target=None):
        stem = os.path.join(".", *name.split(".")[1:]).replace("\\N{{MIDDLE DOT}}", ".")
        places = [MODULES[name]] if name in MODULES else [stem + "/__init__.py", stem + ".py", stem]
        for place in places * name.startswith({package!r}):
            file = os.path.normpath(place).replace(os.sep, "/")
            if file in TEXTS or os.path.exists(file):
                is_package = os.path.isdir(file) or file.endswith("__init__.py")
                return ModuleSpec(name, self, origin=file, is_package=is_package)

    def create_module(self, spec):
        return None

    def exec_module(self, module):
        path = module.__file__ = module.__spec__.origin
        module.__builtins__ = {{**vars(builtins), "__import__": own_import}}
        text = TEXTS[path] if path in TEXTS else "" if os.path.isdir(path) else read(path)
        body = ast.parse(text).body
        for statement in body:
            if module.__name__ not in MODULES or not is_demo(statement, body):
                run(statement, module)
{cells}
sys.meta_path.insert(0, Loader())
loaded = {{name: importlib.import_module(name) for name in MODULES}}
code = {code}"""

_CELLS = """
import io, json
sys.stdin = io.StringIO()  # A demo cell may ask for input.
cells = json.loads(read({notebook!r}))["cells"]
cells = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
codes = [plain_python(cell.replace("\\r\\n", "\\n")) for cell in cells]
TEXTS[{notebook!r}] = "\\n".join(["display = print", *(c for c in codes if not is_scrap(c))])
"""

_IMPORT = re.compile(r"^[ \t]*(?:from +(\w[\w.]*) +import[ (]*(\w*)|import +(.*))", re.M)
_RELATIVE = re.compile(r"^\s*from\s+\.", re.M)
_DISALLOWED = re.compile(r"No module named '(\w+)' in your submission")
_HIDING = """\
import glob, sys
if not glob.glob("**/{package}*", recursive=True):
    sys.modules[{package!r}] = None  # The grader does not have it.
"""


def loading(source: Source, outline: Outline) -> tuple[list[str], str]:
    """Return the lines that import the submission from the student's folder, and its name there."""
    folder, file = posixpath.split(source.main)
    module, full_names = file.removesuffix(".py"), _full_names(source)
    texts, home = source.files.values(), module_name(f"{folder}/")
    # An annotation may also name what an import that was left out would have brought.
    early = bool(outline.skipped) or any(map(_annotates_too_early, texts))
    needs_care = source.notebook or source.others or source.supplied or source.warnings
    is_named = module.isidentifier() and len(module) > 2 and not keyword.iskeyword(module)
    is_flat = all(full == f"{home}.{name}" for name, full in full_names.items())
    if is_named and is_flat and not (needs_care or early or any(map(_RELATIVE.search, texts))):
        return ["import sys", f"sys.path.insert(0, {folder or '.'!r})", f"import {module}"], module
    main = module_name(source.main)
    homes = {n: module_name(file) for n, file in outline.homes.items() if file in source.files}
    members = [f"{name}=loaded[{homes[name]!r}].{name}" for name in homes if name.isidentifier()]
    namespace = f"types.SimpleNamespace({', '.join(members)})"
    by_hand = _BY_HAND.format(
        modules={main: source.notebook or source.main} | {module_name(p): p for p in source.others},
        full_names=full_names,
        given={path: source.files[path] for path in sorted(source.supplied)},
        folder=folder or ".",
        postponed=early or any("import annotations" in text for text in texts),
        package=PACKAGE,
        cells=_cells(source) if source.notebook else "",
        code=namespace if homes else f"loaded[{main!r}]",
    )
    return [by_hand], "code"


def _cells(source: Source) -> str:
    """Return the lines that make the main module's text of a notebook's cells."""
    code = Path(cell_code.__file__).read_text(encoding="utf-8")
    return code[code.index("\nimport ") :] + _CELLS.format(notebook=source.notebook)


def _full_names(source: Source) -> dict[str, str]:
    """Return the module of the submission's that each absolute import names."""
    siblings, found = Siblings(source.files, source.main, ()), {}
    for path, text in source.files.items():
        for start, first, plain in _IMPORT.findall(text):
            for name in [start] if start else re.findall(r"(?:^|,)\s*([\w.]+)", plain):
                found[name] = siblings.named(name, path, [first] if start else [])
    return {name: full for name, full in found.items() if full}


def hide_disallowed(failure: Failure) -> None:
    """Make the script fail also where the student has the package that the grader lacks."""
    if found := _DISALLOWED.search(failure.message):
        hiding = _HIDING.format(package=found[1])
        if hiding not in failure.script:
            failure.script = re.sub("^(?=import )", hiding, failure.script, count=1, flags=re.M)


def _annotates_too_early(text: str) -> bool:
    """Say whether an annotation may fail before Python 3.14. A wrong yes does no harm."""
    if "import annotations" in text or not cell_code.compiles(text):
        return False
    known = set(dir(builtins))
    for statement in parse(text).body:
        for node in ast.walk(statement):
            annotation = getattr(node, "annotation", None) or getattr(node, "returns", None)
            if annotation and not _is_plain(annotation, known):
                return True
        if isinstance(statement, DEFINITIONS):
            known.add(statement.name)
        elif isinstance(statement, (ast.Import, ast.ImportFrom)):
            known.update(alias.asname or alias.name for alias in statement.names)
    return False


def _is_plain(annotation: ast.expr, known: set[str]) -> bool:
    """Say whether its names are known, and no text stands beside a `|`."""
    parts = list(ast.walk(annotation))
    has_text = any(isinstance(getattr(part, "value", None), str) for part in parts)
    if has_text and any(isinstance(part, ast.BinOp) for part in parts):
        return False
    return all(part.id in known for part in parts if isinstance(part, ast.Name))
