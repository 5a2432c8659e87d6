"""`grade init` from start to end."""

import os
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from statistics import mode

from grader.contract.values import MADE
from grader.course.draft import naming
from grader.course.draft.answers import choose_comparison
from grader.course.draft.building import graph_classes, guesses
from grader.course.draft.odd_calls import add_odd_calls
from grader.course.draft.operations import Finding, find_operations, objection
from grader.course.draft.proof import prove
from grader.course.draft.samples import Sample
from grader.course.draft.sources import Sources, read_sources
from grader.course.draft.structure import (
    choose_fields,
    describe_structure,
    field_readers,
    vertex_listing,
    views_of,
)
from grader.course.draft.trials import Tester, answered
from grader.course.draft.values import Unordered
from grader.course.draft.writing import FILE_NAME, Draft
from grader.errors import UsageError
from grader.kinds.declared.faults import Fault
from grader.system.files import write_new
from grader.system.lifetime import scratch_folder
from grader.text import listing

# A later recipe is taken only if it is better by this much: a quarter of one operation's calls.
_MARGIN = 0.25
_SMALL = Sample(4, ((0, 1, 2), (1, 2, 3), (0, 3, 1)))


def initialise(solution: list[Path], folder: Path, class_name: str = "") -> tuple[Draft, list[str]]:
    """Write a draft, and return it with the names of the written files."""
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
    prove(draft)
    write_new(folder, {FILE_NAME: draft.text(), **copies})
    return draft, [FILE_NAME, *copies]


def study(sources: Sources, class_name: str = "") -> Draft:
    """Return the draft before its proof."""
    errors: list[str] = []
    with scratch_folder() as scratch:
        write_new(Path(scratch), sources.files)
        for recipes in guesses(sources, class_name):
            if best := _best(
                (Tester(sources, recipe, Path(scratch)) for recipe in recipes), errors
            ):
                with closing(best[0]):
                    return _completed(*best)
    tried = [kind.name for kind in graph_classes(sources, class_name)]
    cause = f" Most tries ended in {mode(errors)}." if errors else ""
    raise UsageError(
        f"No way was found to build a graph with {listing(tried or sources.modules)}.{cause} A "
        "draft needs a method that adds an edge between two vertices, or functions whose parameter "
        "is named as a graph. docs/assignments.md lists what is recognised."
    )


def _best(testers: Iterator[Tester], errors: list[str]) -> tuple[Tester, list[Finding]] | None:
    """Choose the first recipe under which next to nothing crashes, or else the best.

    Code that indexes a list by its labels, say, takes text until a search is run.
    """
    best, least = None, float("inf")
    for tester in testers:
        recipe = tester.recipe
        with closing(tester):
            if not recipe.form and not _works(tester, errors):
                continue
            tester.expect(field_readers(recipe))
            findings = find_operations(tester)
            trials = [trial for found in findings for trial in answered(found.trials)]
            flaws = sum(found.flaws for found in findings)
            flaws += not recipe.form and not vertex_listing(tester, views_of(tester, findings))
            # Most functions take lists and sets alike. A course that asks for sets gives sets.
            if recipe.form == "lists" and any(type(t.value) is Unordered for t in trials):
                flaws += 2 * _MARGIN
        if trials and flaws < least - _MARGIN:
            best, least = (tester, findings), flaws
        if least <= _MARGIN:
            break
    return best


def _works(tester: Tester, errors: list[str]) -> bool:
    """Say whether the recipe's calls all succeed, each leaves its mark, and two graphs differ."""
    calls = tester.recipe.calls(_SMALL)
    programs = [calls[: end + 1] for end in range(len(calls))]
    try:
        *seen, other = tester.observe([*programs, [*calls, *(c._replace(on=1) for c in calls[:2])]])
    except Fault:
        return False
    errors += [step.error for step in seen if step.error][:1]
    if any(step.error for step in seen) or not all(step.changed for step in seen[1:]):
        return False
    return seen[1].answer == {MADE: 1} if tester.recipe.style == "objects" else other.changed


def _completed(tester: Tester, findings: list[Finding]) -> Draft:
    draft = tester.draft
    for found in findings:
        if not (found.operation.left_out or found.operation.builds):
            others = [other.target.function for other in findings if other is not found]
            found.operation.left_out = objection(tester, found, others)
    if draft.class_name:
        describe_structure(tester, findings)
    for found in [found for found in findings if not found.operation.left_out]:
        choose_comparison(tester, found)
    graded = [found for found in findings if not found.operation.left_out]
    if draft.class_name:
        choose_fields(tester, [found.operation for found in graded if not found.is_update])
    for found in graded:
        add_odd_calls(tester, found)
    answers = [{repr(trial.value) for trial in answered(found.trials)} for found in graded]
    if not any(found.is_update for found in graded) and all(len(one) < 2 for one in answers):
        draft.warnings.append(
            "no answer changed with the graph, so `graph` or `edges` may be wrong."
        )
    draft.operations = [found.operation for found in findings]
    if draft.home in draft.given and all(op.file == draft.home for op in draft.graded):
        draft.modules.insert(0, draft.home)  # Otherwise nothing would be left to write.
        draft.sources = replace(draft.sources, modules=list(draft.modules))
    used = {draft.home, *(operation.file for operation in draft.graded)}
    kept = [module for module in draft.modules if module in used] or draft.modules
    for module in (module for module in draft.modules if module not in kept):
        draft.warnings.append(f"{module} is no module of the draft, as nothing in it is graded.")
    draft.modules = kept
    called = {name for found in findings for name in found.target.function.calls}
    _add_notes(draft, [op.name for op in draft.graded if op.name in called and not op.builds])
    return draft


def _add_notes(draft: Draft, helpers: list[str]) -> None:
    sources, review = draft.sources, draft.review
    classes = [kind.name for kind in graph_classes(sources, "") if naming.holds_graph(kind)]
    if others := [name for name in classes if name != draft.class_name]:
        review["class"] = f"there is also {listing(others)}; --class drafts another"
    if not draft.recipe.constructor.is_usual:
        review["constructor"] = "every graph is made by this call"
    public = (*sources.modules, *draft.given)
    if kept := [
        path for path, data in sources.files.items() if path not in public and data.strip()
    ]:
        review["solution"] = f"it imports {listing(kept)}; list under `given` any that you hand out"
    review["operations"] = "remove any that the handout does not ask for"
    review["operations"] += f"; the solution itself calls {listing(helpers)}" if helpers else ""
    if draft.home in draft.given:
        advice = "If students write it, name it too."
        draft.warnings.append(f"{draft.home} is drafted as a file that you hand out. {advice}")
    for name in sources.missing:
        draft.warnings.append(
            f"{name} is imported, but is neither installed nor with the solution. "
            "Calls that need it are not graded."
        )


def _holds(path: Path, data: bytes) -> bool:
    try:
        return path.is_file() and path.read_bytes() == data
    except OSError:
        return False
