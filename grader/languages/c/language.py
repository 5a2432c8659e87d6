"""Finding a student's C files, and the functions in them."""

import re

from grader.contract.language import Language, Skim, with_bodies
from grader.languages.c.functions import BODY, KEYWORDS, without_prose
from grader.languages.c.includes import INCLUDE
from grader.text import fold

_STUB = re.compile(
    r"(?:\( ?void ?\) ?\w+|return(?: \w+)?|\* ?\w+ ?= ?(?:NULL|Nil|NIL)"
    r"|(?:abort|exit|assert|f?printf|f?puts|TODO|(?i:not_?(?:implemented|written)\w*)) ?\(.*|)"
)
_AFFIXES = ("graph", "graf", "g", "multilist")


class _C(Language):
    name, title = "c", "C"
    endings = (".c", ".h")
    comment, nil = "//", "NULL"
    names_what_it_uses = False

    def skim(self, text: str) -> Skim:
        code = without_prose(text)
        functions: dict[str, bool] = {}
        heads = (head for head in BODY.finditer(code) if head[1] not in KEYWORDS)
        for head, body in with_bodies(heads, code):
            statements = (" ".join(part.split()) for part in body.partition("}")[0].split(";"))
            name = fold(head[1])
            functions[name] = functions.get(name) or not all(map(_STUB.fullmatch, statements))
        return Skim(functions, frozenset(name for _, name in INCLUDE.findall(text)))

    def neighbours(self, skim: Skim) -> set[str]:
        """A header brings its .c file."""
        tops = {header.removeprefix("./").partition("/")[0] for header in skim.uses}
        return tops | {f"{top.removesuffix('.h')}.c" for top in tops}

    def can_be_main(self, path: str) -> bool:
        return path.lower().endswith(".c")

    def spellings(self, names: list[str]) -> list[str]:
        """All of a program's functions share one namespace, so those of a type carry its name."""
        return names + [n for name in names for a in _AFFIXES for n in (name + a, a + name)]


C = _C()
