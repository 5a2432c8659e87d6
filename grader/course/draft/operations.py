"""From a recipe's findings to the draft's operations: which are graded, and how."""

from collections import Counter
from dataclasses import replace

from grader.contract.contract import REPRESENTATION, SEQUENCES
from grader.contract.definitions import Class
from grader.course.draft import naming
from grader.course.draft.answers import choose_comparison
from grader.course.draft.arguments import Finding, add_odd_calls, find_arguments
from grader.course.draft.records import Draft, Operation
from grader.course.draft.samples import Sample, Style
from grader.course.draft.sources import Sources
from grader.course.draft.structure import describe_structure
from grader.course.draft.targets import Target, methods_of, users_of
from grader.course.draft.trials import Tester, answered
from grader.documents.keys import STEP_KEYS
from grader.text import fold

_EDGE = (0, 1, 2)


def first_findings(tester: Tester) -> list[Finding]:
    """Return a finding for each target. Those that are not worth a trial are left out."""
    sources, kind = tester.sources, tester.recipe.kind
    targets = [*(methods_of(sources, kind) if kind else ()), *users_of(sources, kind)]
    called = {name for target in targets for name in target.function.calls}
    taken = set(map(fold, (REPRESENTATION, SEQUENCES, *STEP_KEYS, tester.draft.class_name)))
    unfit = {}
    for target in targets:
        name = target.function.name
        reason = _unfit(sources, kind, target, called)
        reason = "its name is taken" if fold(name) in taken else reason
        if reason and not (target.is_usual and name in tester.draft.builders):
            unfit[target] = Finding(target, Operation(name, left_out=reason))
        else:
            taken.add(fold(name))
    tried = {f.target: f for f in find_arguments(tester, [t for t in targets if t not in unfit])}
    return [unfit.get(target) or tried[target] for target in targets]


def _unfit(sources: Sources, kind: Class | None, target: Target, called: set[str]) -> str:
    function = target.function
    asked = sources.asked_of(kind) if kind and target.is_usual else set()
    if function.unfit or function.is_stub:
        return function.unfit or "the solution does not write it"
    if asked and function.name not in asked:
        return "the interface does not ask for it"
    if naming.words(function.name) & naming.LIBRARIES:
        return "it only hands the graph to another library"
    if naming.words(function.name) & naming.COUNTERS and not function.parameters:
        return "it counts changes, and students may count them otherwise"
    return "it looks like a helper" if not asked and naming.is_helper(function, called) else ""


def complete(tester: Tester, findings: list[Finding]) -> Draft:
    for found in findings:
        if not (found.operation.left_out or found.builds):
            _notice_printing(tester, found)
            found.operation.left_out = _unusable(found)
    describe_structure(tester, findings)
    for found in findings:
        if not found.operation.left_out and found.is_update:
            _describe_update(tester, found)
        elif not found.operation.left_out:
            choose_comparison(tester, found)
        if not found.operation.left_out:
            add_odd_calls(tester, found)
    draft = tester.draft
    draft.operations = [found.operation for found in findings]
    home = tester.sources.file_of(draft.class_name) if draft.class_name else ""
    used = {home, *(operation.file for operation in draft.graded)}
    draft.modules = [module for module in draft.modules if module in used]
    return draft


def _notice_printing(tester: Tester, found: Finding) -> None:
    """A search that prints may leave marks too, so only a name that says so makes it an update."""
    name = found.operation.name
    is_silent = all(trial.value is None for trial in answered(found.trials))
    if is_silent and not naming.mentions(name, f"{naming.REMOVING} add insert set"):
        printing = replace(found.operation, returns="printed")
        trials = tester.try_out(printing)
        if any(trial.value for trial in trials):
            found.operation, found.trials = printing, trials


def _unusable(found: Finding) -> str:
    operation, trials = found.operation, answered(found.trials)
    if found.trials[0].stuck:
        return f"{found.trials[0].error}; if it has a precondition, add `when`"
    if not trials:
        ((error, _),) = Counter(trial.error for trial in found.trials).most_common(1)
        return f"every call that was tried raised {error:.80}"
    if found.is_update:
        return ""
    if all(trial.value is None for trial in trials):
        return "it neither changed the graph nor returned anything"
    if "element" in operation.takes and all(trial.value == trials[0].value for trial in trials):
        return "every call gave one answer, so it may take another kind of argument"
    is_text = operation.returns == "printed" or all(isinstance(t.value, str) for t in trials)
    shows = naming.mentions(operation.name, naming.DISPLAY)
    if is_text and shows and not naming.names_sequence(operation.name):
        return "it only shows the graph, in a layout of its own"
    return ""


def _describe_update(tester: Tester, found: Finding) -> None:
    operation, recipe = found.operation, tester.recipe
    values = [trial.value for trial in answered(found.trials)]
    if all(value is None for value in values):
        operation.returns = "ignored"
    elif all(value is None or isinstance(value, (int, float)) for value in values):
        operation.review.append("what it returns is graded; `returns: ignored` if it need not")
    elif not (found.builds and recipe.style is Style.OBJECTS):
        operation.returns = "ignored"
    if found.builds and operation.name == recipe.edge_adder.name:
        graphs = (Sample(2, ((0, 0, 2),)), Sample(2, (_EDGE, _EDGE)))
        loop, twin = tester.observe([recipe.calls(graph) for graph in graphs])
        # Solutions often keep these by accident, and then a stricter student would lose points.
        if loop.changed or twin.changed:
            operation.when = "new_edge" if twin.changed else "no_loop"
            barred = "a loop, or an edge that is there" if twin.changed else "a loop"
            operation.review.append(f"never given {barred}; remove `when` if that must be kept")
