"""Which of the targets are operations, and which kinds of argument each takes."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice, product, takewhile
from math import inf

from grader.contract.contract import REPRESENTATION, SEQUENCES
from grader.contract.definitions import Function
from grader.course.draft import naming
from grader.course.draft.building import lookups
from grader.course.draft.samples import Recipe
from grader.course.draft.targets import (
    Argument,
    Operation,
    Target,
    methods_of,
    users_of,
    vertex_methods,
)
from grader.course.draft.trials import Tester, Trial, answered
from grader.course.draft.values import without_order
from grader.documents.keys import STEP_KEYS
from grader.text import fold

NO_ANSWER: tuple[object, ...] = (None, False, -1, inf, [], {}, [inf, []])
_MOST_COMBINATIONS = 6
# A removal that raises unless its edge is there still does something this often.
_ENOUGH = 0.3
_HELPER = "it looks like a helper"


@dataclass
class Finding:
    """An operation, with the calls on live vertices that show what it does."""

    target: Target
    operation: Operation
    trials: list[Trial] = field(default_factory=list)

    @property
    def is_update(self) -> bool:
        """A search that leaves its marks in the graph is still a query."""
        function, trials = self.target.function, answered(self.trials)
        named = naming.mentions(function.name, naming.REMOVING) or naming.adds_edges(function)
        silent = self.operation.returns != "printed" and all(t.value is None for t in trials)
        return self.operation.builds or (any(t.changed for t in trials) and (silent or named))

    @property
    def flaws(self) -> float:
        """Return the share of its calls that crash."""
        crashes = [self.crashed(trial) and not trial.stuck for trial in self.trials]
        return sum(crashes) / max(len(crashes), 1)

    def crashed(self, trial: Trial) -> bool:
        """Say whether it raised an exception that no `raise` statement of its own names."""
        return trial.error.partition(":")[0] not in ("", *self.target.function.raises)


def find_operations(tester: Tester) -> list[Finding]:
    """Return a finding for each target. Those that are not worth a trial are left out."""
    sources, recipe = tester.sources, tester.recipe
    own = methods_of(sources, recipe.kind) if recipe.kind else []
    has_objects = recipe.style == "objects" or lookups(recipe.kind)
    targets = [
        *own,
        *(vertex_methods(sources) if has_objects else ()),
        *users_of(sources, recipe.kind),
    ]
    asked = sources.asked_of(recipe.kind) if recipe.kind else set()
    called = {name for target in targets for name in target.function.calls}
    taken = set(map(fold, (REPRESENTATION, SEQUENCES, *STEP_KEYS, tester.draft.class_name)))
    adders = {adder.name: adder for adder in recipe.adders.values()}
    candidates: dict[Target, list[Operation]] = {}
    for target in targets:
        name = target.function.name
        reason = _unfit(target, asked if target in own else set(), called)
        reason = "its name is taken" if fold(name) in taken else reason
        if target in own and name in adders:
            candidates[target] = [replace(adders[name], builds=True)]
        else:
            candidates[target] = [] if reason else list(_candidates(recipe, target))
        reason = reason or "no kind of argument fits; name a strategy as FILE.py:NAME"
        taken |= {fold(name)} if candidates[target] else set()
        candidates[target] = candidates[target] or [Operation(name, left_out=reason)]
    tried = [op for operations in candidates.values() for op in operations if not op.left_out]
    tester.expect([*tried, *(replace(op, returns="printed") for op in tried)])
    return [_best(tester, target, candidates[target]) for target in targets]


def _unfit(target: Target, asked: set[str], called: set[str]) -> str:
    function, words = target.function, naming.words(target.function.name)
    if function.unfit or function.is_stub:
        return function.unfit or "the solution does not write it"
    if asked and function.name not in asked:
        return "the interface does not ask for it"
    if words & naming.LIBRARIES:
        return "it only hands the graph to another library"
    if words & naming.COUNTERS and not function.parameters:
        return "it counts changes, and students may count them otherwise"
    is_helper = function.name in called and naming.is_helper(function)
    return _HELPER if not asked and (is_helper or words & naming.DEMOS) else ""


def _candidates(recipe: Recipe, target: Target) -> Iterator[Operation]:
    """Yield the ways to call it. All vertices of one call have the same form."""
    parameters, needed = target.function.parameters, len(target.function.required)
    likely = [
        naming.likely_kinds(p, at, recipe.style == "objects") for at, p in enumerate(parameters)
    ]
    choices = [[Argument((kind,)) for kind in kinds] for kinds in likely]
    for parameter, arguments in zip(parameters, choices, strict=True):
        if recipe.link and naming.mentions(parameter.name, naming.EDGE):
            arguments.insert(0, Argument(tuple(recipe.edge_adder.kinds), recipe.link))
    optional = [arguments[0] for arguments in takewhile(bool, choices[needed:])]
    ends = [p for p, kinds in zip(parameters, likely, strict=True) if kinds[:1] == ["vertex"]]
    by_name = any(
        naming.mentions(f"{p.name} {p.annotation}", "name label key id int str") for p in ends
    )
    forms = dict.fromkeys(
        ["{}" if by_name else recipe.node, "{}", recipe.node, *lookups(recipe.kind)]
    )
    for takes, form in product(islice(product(*choices[:needed]), _MOST_COMBINATIONS), forms):
        given = [
            Argument(a.kinds, form) if a.kinds == ("vertex",) else a for a in (*takes, *optional)
        ]
        yield replace(target.operation(given[:needed], given[needed:]), when=_precondition(target))


def _precondition(target: Target) -> str:
    """Return what such an algorithm usually assumes, unless it raises of its own accord."""
    if target.function.raises:
        return ""
    name = target.function.name
    is_tree = naming.mentions(name, "spanning mst prim kruskal")
    return "acyclic" if naming.mentions(name, "topo") else "connected" if is_tree else ""


def _best(tester: Tester, target: Target, candidates: list[Operation]) -> Finding:
    """Return the first whose calls often do something, or else the one that answers most."""
    if candidates[0].left_out:
        return Finding(target, candidates[0])
    found = []
    for operation in candidates:
        found.append(_tried(tester, target, operation))
        if _merit(found[-1].trials)[0] >= _ENOUGH or found[-1].trials[0].stuck:
            break
    best = max(found, key=lambda finding: _merit(finding.trials))
    operation = best.operation
    for count in range(len(operation.may_take)):
        trials = tester.try_out(operation, [*operation.takes, *operation.may_take[: count + 1]])
        if _merit(trials)[1] <= _merit(best.trials)[1] / 2:
            operation.drop_optional(count)
            break
    return best


def _tried(tester: Tester, target: Target, operation: Operation) -> Finding:
    """A search that prints may leave marks too, so only a name that says so makes it an update."""
    trials = tester.try_out(operation)
    is_silent = answered(trials) and all(trial.value is None for trial in trials)
    not_printing = f"{naming.REMOVING} add insert set get"
    if is_silent and not (operation.builds or naming.mentions(operation.name, not_printing)):
        printing = replace(operation, returns="printed")
        printed = tester.try_out(printing)
        if any(trial.value for trial in printed):
            return Finding(target, printing, printed)
    return Finding(target, operation, trials)


def _merit(trials: list[Trial]) -> tuple[float, float]:
    telling = [t for t in answered(trials) if t.changed or t.value not in NO_ANSWER]
    return len(telling) / len(trials), len(answered(trials)) / len(trials)


def objection(tester: Tester, found: Finding, others: list[Function]) -> str:
    """Return why its trials show that it should not be graded, if they do."""
    operation, trials = found.operation, answered(found.trials)
    if found.trials[0].stuck:
        return f"{found.trials[0].error}; if it has a precondition, add `when`"
    if not trials or found.flaws > 1 - _ENOUGH:
        ((error, _),) = Counter(t.error for t in found.trials if t.error).most_common(1)
        return f"{'nearly ' * bool(trials)}every call raised {error:.80}"
    if found.is_update:
        is_called = any(operation.name in other.calls for other in others)
        return _HELPER if tester.recipe.form and is_called else ""
    has_setter = any(other.name == operation.name.replace("get", "set", 1) for other in others)
    if all(trial.value is None for trial in trials) and not has_setter:
        return "it neither changed the graph nor returned anything"
    if "element" in operation.takes and all(trial.value == trials[0].value for trial in trials):
        return "every call gave one answer, so it may take another kind of argument"
    is_text = operation.returns == "printed" or all(isinstance(t.value, str) for t in trials)
    shows = naming.mentions(operation.name, naming.DISPLAY)
    if is_text and shows and not naming.names_sequence(operation.name):
        return "it only shows the graph, in a layout of its own"
    if not tester.recipe.form and any(trial.changed for trial in trials):
        again = answered(tester.try_out(operation, twist="twice"))
        if [without_order(t.encoded) for t in again] != [without_order(t.encoded) for t in trials]:
            return "a second call answers otherwise; let its `call` clear the marks that it leaves"
    return ""
