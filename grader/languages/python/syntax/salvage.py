"""From files with syntax errors to files that load, with every line where it was."""

from collections.abc import Collection, Iterator

from grader.contract.names import key
from grader.contract.outline import Function
from grader.contract.repair import BadSyntax
from grader.languages.python.syntax.layout import MAIN_GUARD, Layout, Part
from grader.languages.python.syntax.lexing import first_error
from grader.languages.python.syntax.repairer import Cause, Repairer

# The files are compiled in the grader's own process, though never run, so the work is bounded.
_MOST_CHARACTERS = 200_000
_MOST_SEARCHES = 40
_LONGEST_SEARCHED = 20_000


def salvage(
    files: dict[str, str], graded: Collection[str] = ()
) -> tuple[dict[str, str], list[BadSyntax]]:
    """Top-level code is a demo past the last definition of a `graded` name, or else of any."""
    texts, errors = dict(files), []
    room = _MOST_CHARACTERS
    for path, text in files.items():
        if path.endswith(".py") and len(text) <= room and first_error([text]):
            room -= len(text)
            file = _File(path, text)
            found = [*file.demos(set(map(key, graded))), *file.functions(), *file.rest()]
            errors += sorted(found, key=lambda error: error.line)
            texts[path] = "\n".join(file.lines)
    return texts, errors


class _File:
    def __init__(self, path: str, text: str) -> None:
        self._path = path
        self._original = text.split("\n")
        self.lines = list(self._original)
        self._layout = Layout(self._original)
        self._functions = self._layout.functions()
        self._searches = _MOST_SEARCHES

    def demos(self, graded: set[str]) -> Iterator[BadSyntax]:
        statements = self._layout.top_level()
        definitions = [
            part for part in self._functions if graded & set(map(key, part.name.split(".")))
        ]
        definitions = definitions or [part for part in statements if part.name]
        last = max((part.end for part in definitions), default=len(self.lines))
        for part in statements:
            is_demo = part.start >= last or MAIN_GUARD.match(self.lines[part.start])
            inside = any(f.start <= part.start < f.end for f in self._functions)
            is_definition = part.name or self.lines[part.start].startswith("@")
            if is_demo and not inside and not is_definition:
                repairer = Repairer(self.lines, part, self._layout)
                if repairer.error():
                    yield self._described(part, self._causes(repairer)[0], harmless=True)
                    self.lines[part.start : part.end] = [""] * (part.end - part.start)
                    self._functions = [
                        f for f in self._functions if not part.start <= f.start < part.end
                    ]

    def functions(self) -> Iterator[BadSyntax]:
        for part in self._functions:
            repairer = Repairer(self.lines, part, self._layout)
            if not repairer.error():
                continue
            causes = self._causes(repairer)
            if repairer.error():
                repairer.give_up()
                yield from (self._described(part, cause) for cause in causes)
            else:
                yield from (self._described(part, c, repairer.lines[c.index]) for c in causes)
            self.lines[part.start : part.end] = repairer.lines

    def rest(self) -> Iterator[BadSyntax]:
        """The first error that is left, put into words."""
        if error := first_error(self.lines):
            around = (p for p in self._layout.top_level() if p.start <= error.index < p.end)
            for part in (*around, Part(0, len(self.lines))):
                outside = Part(part.start, part.end)
                repairer = Repairer(self.lines, outside, self._layout)
                if repairer.error():
                    yield self._described(outside, self._causes(repairer)[0])
                    return

    def _causes(self, repairer: Repairer) -> list[Cause]:
        """Repair a part, and return the first cause of each line, which says the most."""
        self._searches -= 1
        search = self._searches >= 0 and sum(map(len, repairer.lines)) <= _LONGEST_SEARCHED
        firsts = {cause.index: cause for cause in reversed(repairer.repair(search))}
        return [firsts[index] for index in sorted(firsts)]

    def _described(
        self, part: Part, cause: Cause, new: str | None = None, harmless: bool = False
    ) -> BadSyntax:
        index = part.start + cause.index
        function = Function(part.name, self._path, part.start + 1, part.end)
        return BadSyntax(
            file=self._path,
            line=index + 1,
            function=function if part.name else None,
            message=f"line {index + 1} {cause.words}",
            hint=cause.hint,
            source=self._original[index],
            repaired=new is not None,
            new=new or "",
            harmless=harmless,
        )
