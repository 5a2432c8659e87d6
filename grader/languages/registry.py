"""The languages that are graded. A new one is a folder here, and an entry in `LANGUAGES`."""

from grader.contract.language import Language
from grader.languages.c.language import C
from grader.languages.java.language import JAVA
from grader.languages.python.language import PYTHON

LANGUAGES: dict[str, Language] = {language.name: language for language in (PYTHON, C, JAVA)}
# That of the built-in assignments' modules, and of every check and precondition.
DEFAULT: Language = PYTHON


def language_of(path: str) -> Language | None:
    """Return the language of a file by its name, or None if it is not code."""
    lower = path.lower()
    return next((one for one in LANGUAGES.values() if lower.endswith(one.endings)), None)
