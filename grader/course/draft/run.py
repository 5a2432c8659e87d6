"""`grade init` from start to end."""

import os
from collections.abc import Iterator
from contextlib import closing
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from grader.course.draft.arguments import Finding
from grader.course.draft.building import class_recipes, function_recipes, graph_classes, works
from grader.course.draft.naming import adds_edges
from grader.course.draft.operations import complete, first_findings
from grader.course.draft.proof import prove
from grader.course.draft.records import Draft
from grader.course.draft.samples import Recipe
from grader.course.draft.sources import Sources, read_sources
from grader.course.draft.structure import field_readers, vertex_listing, views_of
from grader.course.draft.targets import users_of
from grader.course.draft.trials import Tester, answered
from grader.course.draft.writing import FILE_NAME, assignment_text
from grader.errors import UsageError
from grader.system.files import write_new
from grader.system.lifetime import scratch_folder
from grader.text import listing

# Each recipe that is tried starts a process.
_MOST_GUESSES = 12
_MOST_RECIPES = 24
# A later recipe is taken only if it is better by this much: a quarter of one operation's calls.
_MARGIN = 0.25


class Initialised(NamedTuple):
    draft: Draft
    written: list[str]


class _Studied(NamedTuple):
    flaws: float
    tester: Tester
    findings: list[Finding]


def initialise(solution: list[Path], folder: Path, class_name: str = "") -> Initialised:
    if os.path.isfile(folder):
        raise UsageError(f"{folder} is a file. Name the folder to write to last.")
    sources = read_sources(solution, class_name)
    copies = {name: data for name, data in sources.files.items() if not _holds(folder / name, data)}
    for name in (FILE_NAME, *copies):
        if os.path.lexists(folder / name):
            raise UsageError(
                f"{folder} already holds {name}. Nothing was written. "
                "Name another folder, or move what is in the way."
            )
    draft = study(sources, class_name)
    prove(draft, sources)
    files: dict[str, str | bytes] = {FILE_NAME: assignment_text(draft, sources), **copies}
    write_new(folder, files)
    return Initialised(draft, list(files))


def study(sources: Sources, class_name: str = "") -> Draft:
    """Return the draft before its proof."""
    with scratch_folder() as scratch:
        write_new(Path(scratch), sources.files)
        for recipes in _guesses(sources, class_name):
            if draft := _best(sources, recipes, Path(scratch)):
                return _with_notes(draft, sources)
    tried = [kind.name for kind in graph_classes(sources, class_name)]
    raise UsageError(
        f"No way was found to build a graph with {listing(tried or sources.modules)}. A draft "
        "needs a method that adds an edge between two vertices, or functions whose parameter is "
        "named as a graph. docs/assignments.md lists what is recognised."
    )


def _guesses(sources: Sources, class_name: str) -> Iterator[list[Recipe]]:
    """Yield groups of recipes: for classes named as graphs, for functions, for other classes."""
    classes = graph_classes(sources, class_name)
    likely = [kind for kind in classes if class_name or any(map(adds_edges, kind.methods))]
    for kind in likely:
        yield from islice(class_recipes(sources, kind), _MOST_GUESSES)
    if not class_name and any(users_of(sources, None)):
        yield function_recipes(sources)
    for kind in (kind for kind in classes if kind not in likely):
        yield from islice(class_recipes(sources, kind), _MOST_GUESSES)


def _best(sources: Sources, recipes: list[Recipe], folder: Path) -> Draft | None:
    """Draft by the first recipe under which next to nothing crashes, or else by the best.

    Code that indexes a list by its labels, say, takes text until a search is run.
    """
    best = None
    for recipe in recipes[:_MOST_RECIPES]:
        with closing(Tester(sources, recipe, folder)) as tester:
            if not recipe.form and not works(tester):
                continue
            tester.expect(field_readers(recipe))
            findings = first_findings(tester)
            flaws = sum(found.flaws for found in findings)
            flaws += not recipe.form and not vertex_listing(tester, views_of(tester, findings))
            is_better = not best or flaws < best.flaws - _MARGIN
            if is_better and any(answered(found.trials) for found in findings):
                best = _Studied(flaws, tester, findings)
            if best and best.flaws <= _MARGIN:
                return complete(best.tester, best.findings)
    if not best:
        return None
    with closing(best.tester):
        return complete(best.tester, best.findings)


def _with_notes(draft: Draft, sources: Sources) -> Draft:
    classes = [
        kind.name for kind in graph_classes(sources, "") if any(map(adds_edges, kind.methods))
    ]
    if others := [name for name in classes if name != draft.class_name]:
        draft.review["class"] = f"there is also {listing(others)}; --class drafts another"
    if not draft.constructor.is_usual:
        draft.review["constructor"] = "every graph is made by this call"
    public = (*sources.modules, *draft.given)
    if kept := [
        path for path in sources.files if path not in public and sources.files[path].strip()
    ]:
        draft.review["solution"] = (
            f"it imports {listing(kept)}; list under `given` any that you hand out"
        )
    if draft.class_name and (home := sources.file_of(draft.class_name)) in draft.given:
        draft.warnings.append(
            f"{home} is drafted as a file that you hand out. If students write it, name it too."
        )
    for name in sources.missing:
        draft.warnings.append(
            f"{name} is imported, but is neither installed nor with the solution. "
            "Calls that need it are not graded."
        )
    return draft


def _holds(path: Path, data: bytes) -> bool:
    try:
        return path.is_file() and path.read_bytes() == data
    except OSError:
        return False
