"""Which kinds of argument an operation takes, and which odd values it is written to handle."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice, product
from math import inf

from grader.contract.definitions import Parameter
from grader.course.draft import naming
from grader.course.draft.records import Operation
from grader.course.draft.samples import Recipe, Style
from grader.course.draft.targets import Argument, Target
from grader.course.draft.trials import Tester, Trial, answered

_MOST_COMBINATIONS = 8
# A removal that raises unless its edge is there still does something this often.
_ENOUGH = 0.3
_ODD = {"vertex": "absent", "path": "absent_path", "pair": "absent_pair", "weight": "minus_one"}
_NO_ANSWER: tuple[object, ...] = (None, False, -1, inf, [], {}, [inf, []])


@dataclass
class Finding:
    """An operation, with the calls on live vertices that show what it does."""

    target: Target
    operation: Operation
    trials: list[Trial] = field(default_factory=list)
    builds: bool = False

    @property
    def is_update(self) -> bool:
        """A search that leaves its marks in the graph is still a query."""
        function, trials = self.target.function, answered(self.trials)
        named = naming.mentions(function.name, naming.REMOVING) or naming.adds_edges(function)
        silent = (
            all(trial.value is None for trial in trials) and self.operation.returns != "printed"
        )
        return self.builds or (any(trial.changed for trial in trials) and (silent or named))

    @property
    def flaws(self) -> float:
        """Return the share of its calls that crash."""
        crashes = [self.crashed(trial) and not trial.stuck for trial in self.trials]
        return sum(crashes) / max(len(crashes), 1)

    def crashed(self, trial: Trial) -> bool:
        """Say whether it raised an exception that no `raise` statement of its own names."""
        return (
            bool(trial.error) and trial.error.partition(":")[0] not in self.target.function.raises
        )


def find_arguments(tester: Tester, targets: list[Target]) -> list[Finding]:
    recipe = tester.recipe
    adders = {adder.name: adder for adder in recipe.adders if recipe.kind}
    candidates = {target: list(_candidates(recipe, target)) for target in targets}
    likeliest = [operation for operations in candidates.values() for operation in operations[:2]]
    tester.expect(
        [*adders.values(), *likeliest, *(replace(o, returns="printed") for o in likeliest)]
    )
    findings = []
    for target in targets:
        if adder := target.is_usual and adders.get(target.function.name):
            findings.append(Finding(target, replace(adder), tester.try_out(adder), builds=True))
        else:
            findings.append(_best(tester, target, candidates[target]))
    return findings


def _candidates(recipe: Recipe, target: Target) -> Iterator[Operation]:
    required = target.function.required
    optional: list[Argument] = []
    for parameter in target.function.parameters[len(required) :]:
        if not (likely := _arguments(recipe, parameter, len(required) + len(optional))):
            break
        optional.append(likely[0])
    choices = [_arguments(recipe, parameter, place) for place, parameter in enumerate(required)]
    for takes in islice(product(*choices), _MOST_COMBINATIONS):
        yield target.operation(takes, optional)


def _arguments(recipe: Recipe, parameter: Parameter, place: int) -> list[Argument]:
    kinds = naming.likely_kinds(parameter, recipe.style is Style.OBJECTS)
    if parameter.name == "w" and place == 1:
        kinds = ["vertex", "weight"]
    elif place > 1 and not parameter.default and naming.mentions(parameter.name, naming.PAYLOAD):
        kinds = ["weight", *kinds]
    arguments = [Argument((kind,)) for kind in kinds]
    if "vertex" in kinds and recipe.node != "{}" and parameter.annotation not in ("int", "str"):
        by_name = naming.mentions(parameter.name, "name label key id")
        arguments.insert(kinds.index("vertex") + by_name, Argument(("vertex",), recipe.node))
    if recipe.link and naming.mentions(parameter.name, naming.EDGE):
        arguments.insert(0, Argument(tuple(recipe.edge_adder.kinds), recipe.link))
    return arguments


def _best(tester: Tester, target: Target, candidates: list[Operation]) -> Finding:
    """Return the first whose calls often do something, or else the one that answers most."""
    found = []
    for operation in candidates:
        found.append(Finding(target, operation, tester.try_out(operation)))
        if _merit(found[-1].trials)[0] >= _ENOUGH or found[-1].trials[0].stuck:
            break
    if not found:
        reason = "no kind of argument fits; name a strategy as FILE.py:NAME"
        return Finding(target, Operation(target.function.name, left_out=reason))
    best = max(found, key=lambda finding: _merit(finding.trials))
    operation, usual = best.operation, len(answered(best.trials))
    for count in range(len(operation.may_take)):
        trials = tester.try_out(operation, [*operation.takes, *operation.may_take[: count + 1]])
        if len(answered(trials)) / len(trials) <= usual / len(best.trials) / 2:
            operation.drop_optional(count)
            break
    return best


def _merit(trials: list[Trial]) -> tuple[float, float]:
    telling = [t for t in answered(trials) if t.changed or t.value not in _NO_ANSWER]
    return len(telling) / len(trials), len(answered(trials)) / len(trials)


def add_odd_calls(tester: Tester, found: Finding) -> None:
    """Have it called with the odd values, and raise the exceptions, that the solution means."""
    operation, trials = found.operation, list(found.trials)
    kinds, handled = operation.kinds, _handled(tester, found)
    if kinds[:1] == ["new_vertex"]:
        again = tester.try_out(operation, ["vertex", *kinds[1:]])
        if not any(trial.changed or found.crashed(trial) for trial in again):
            handled["new_vertex"] = again
    if kinds[:2] == ["vertex", "vertex"]:
        trials += tester.try_out(operation, ["vertex", "same", *kinds[2:]])
    odd = {kind: f"any_{kind.removeprefix('new_')}" for kind in handled}
    operation.takes = [odd.get(kind, kind) for kind in operation.takes]
    operation.may_take = [odd.get(kind, kind) for kind in operation.may_take]
    trials += [trial for shown in handled.values() for trial in shown]
    if "new_vertex" in handled:
        operation.review.append("also called with a vertex that is there")
    elif handled.keys() - {"weight"}:
        operation.review.append("also called with absent vertices")
    if "weight" in handled:
        operation.review.append("also called with weights of 0 and below")
    raised = sorted({trial.error.partition(":")[0] for trial in trials if trial.error})
    if raised and not any(map(found.crashed, trials)):
        operation.raises = True
        operation.review.append(f"must raise {' or '.join(raised)} where the solution does")


def _handled(tester: Tester, found: Finding) -> dict[str, list[Trial]]:
    """Return the kinds whose odd values it handles in every place, with the calls that show it."""
    operation, style, handled = found.operation, tester.recipe.style, {}
    kinds, required = operation.kinds, len(operation.takes)
    for kind in dict.fromkeys(k for k in kinds if k in _ODD):
        if not (found.is_update if kind == "weight" else style is not Style.OBJECTS):
            continue
        odd_values = [_ODD[kind], *["minus_one"] * (kind == "vertex" and style is Style.INDICES)]
        trials, strict = [], []
        for place, odd in product(range(len(kinds)), odd_values):
            if kinds[place] == kind:
                tried = tester.try_out(
                    operation, [*kinds[:place], odd, *kinds[place + 1 : required]]
                )
                trials += tried
                # An optional vertex that is absent may just be treated as left out.
                strict += tried if place < required or kind not in operation.takes else []
        if found.builds and kind != "weight" and style is not Style.INDICES:
            fine = len({trial.changed for trial in trials}) == 1  # Either end is made, or neither.
        else:
            # Any other answer for a vertex that is not there is likely this solution's accident.
            fine = all(not t.changed and (t.error or t.value in _NO_ANSWER) for t in strict)
        if fine and not any(map(found.crashed, trials)):
            handled[kind] = trials
    return handled
