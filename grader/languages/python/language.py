"""Finding a student's Python files, and the functions in them."""

import ast
import keyword
import re
from contextlib import suppress

from grader.contract.definitions import Definitions, Phrases
from grader.contract.language import Language, Skim, with_bodies
from grader.languages.python import imports
from grader.text import fold, unix_lines

NOTEBOOK_ENDINGS = (".ipynb", ".ipynb.txt", ".ipynb.json")

_PROSE = re.compile(
    r"""#[^\n]*|\"\"\".*?(?:\"\"\"|\Z)|'''.*?(?:'''|\Z)|"[^"\n]*"?|'[^'\n]*'?""", re.S
)
_PROSE_IN_A_LINE = re.compile(r"""#[^\n]*|"[^"\n]*"?|'[^'\n]*'?""")
_DEF = re.compile(r"^([ \t]*)def[ \t]+(\w+)[ \t]*[(\[]", re.M)
_END_OF_HEAD = re.compile(r"\)\s{0,200}(?:->[^:]{0,200})?:")
_STUB = re.compile(r"(?:pass|\.\.\.|return(?: None)?|raise NotImplemented.*|\)|)")
_IMPORT = re.compile(r"^[ \t]*(?:from|import)[ \t]([^\n]*)", re.M)
_QUOTED_NAME = re.compile(r"""["']([\w./]+)["']""")
_FIELD = re.compile(r"\.[ \t]*(\w+)\b(?!\()")
_GRID = re.compile(r"\]\[|self\.\w+\[[\w. ]+,")
_COOKIE = re.compile(
    rb"(?:[ \t\f]*(?:#[^\r\n]*)?\r?\n)?[ \t\f]*#[^\r\n]*?coding[:=][ \t]*([-\w.]+)"
)
_ASCII_SAMPLE = "def f(): '\\u0041+AGE-.xn--a'"


class _Python(Language):
    name, title = "python", "Python"
    has_mutants = True
    endings = (".py", ".py.txt", *NOTEBOOK_ENDINGS)
    comment, nil = "#", "None"
    phrases = Phrases(
        "{}({})",
        "{} = {}",
        keys="list({})",
        each="[{1} for v in {0}]",
        each_if_any="[{1} for v in {0} or ()]",
        row="({})",
        true="True",
        empty=("{}", "[]"),
    )
    serves_courses, package_file = True, "__init__.py"
    uses = staticmethod(imports.uses)

    def skim(self, text: str) -> Skim:
        unescaped = re.sub(r"\\.", "", text)
        # A docstring that lacks its quotes would turn all the code after it into a string.
        prose = _PROSE_IN_A_LINE if unescaped.count('"""') % 2 else _PROSE
        code = prose.sub("", unescaped)
        imported = _IMPORT.findall(code)
        if "importlib" in code or "__import__" in code:
            imported += _QUOTED_NAME.findall(unescaped)
        return Skim(
            _functions(code),
            frozenset(re.findall(r"\w+", " ".join(imported))),
            frozenset(map(fold, set(_FIELD.findall(code)))),
            bool(_GRID.search(code)),
        )

    def neighbours(self, skim: Skim) -> set[str]:
        return {name + ending for name in skim.uses for ending in ("", ".py")}

    def definitions(self, text: str) -> Definitions:
        from grader.languages.python.definitions import definitions

        return definitions(text)

    def check_syntax(self, text: str) -> None:
        ast.parse(text)

    def imports(self, text: str) -> list[str]:
        return list(dict.fromkeys(parts[0] for _, parts in imports.imported(text)))

    def decode(self, data: bytes) -> tuple[str, str]:
        if cookie := _COOKIE.match(data[:400]):
            codec = cookie[1].decode()
            with suppress(LookupError, ValueError):
                # Codecs that rewrite ASCII, such as punycode, are none that an editor saves.
                if _ASCII_SAMPLE.encode().decode(codec) == _ASCII_SAMPLE:
                    return unix_lines(data.decode(codec)), ""
        return super().decode(data)

    def importable(self, name: str) -> bool:
        return name.isidentifier() and not keyword.iskeyword(name)


def _functions(code: str) -> dict[str, bool]:
    functions: dict[str, bool] = {}
    for found, rest in with_bodies(_DEF.finditer(code), code):
        head = _END_OF_HEAD.search(rest)
        body, *lines = rest[head.end() if head else 0 :].split("\n")
        statements = [body.strip()]
        for line in filter(str.strip, lines):
            if len(line) - len(line.lstrip()) <= len(found[1]):
                break
            statements.append(line.strip())
        name = fold(found[2])
        functions[name] = functions.get(name) or not all(map(_STUB.fullmatch, statements))
    return functions


PYTHON = _Python()
