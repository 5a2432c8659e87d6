"""The words that own up to the grader's fixes in a verdict."""

from grader.contract.dialect import Dialect
from grader.result import Failure
from grader.text import clean, listing


def judged_with(patched: list[str], replaced: list[str], built: list[str], dialect: Dialect) -> str:
    """Say how an operation passed: `patched` are functions' names, and the others operations."""
    ways = []
    if patched:
        ways.append(f"with the slip in {listing(list(dict.fromkeys(patched)))} mended")
    if replaced:
        ways.append(f"with a stand-in for {_spelt(replaced, dialect)}")
    if built:
        ways.append(f"on a state built for it wherever {_spelt(built, dialect)} left a wrong one")
    return clean(f"Judged {' and '.join(ways)}.") if ways else ""


def once_fixed(failure: Failure, item: str, dialect: Dialect) -> str:
    """Return the message of an item's failure that shows only behind other bugs."""
    names = _spelt(failure.behind, dialect)
    first = f"the other bug in {names}" if failure.behind == [item] else names
    verb = "is" if len(failure.behind) == 1 else "are"
    return f"{clean(f'once {first} {verb} fixed')}, {failure.message}"


def _spelt(items: list[str], dialect: Dialect) -> str:
    known = dialect.outline.operations
    return listing([dialect.spelt(item) if item in known else item for item in items])
