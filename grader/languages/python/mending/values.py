"""The values that a function could compute from its places: constants, calls and short formulas."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from functools import cache, cached_property
from itertools import chain, permutations, product, repeat

from grader.languages.python.mending.sorts import COLLECTION, FLAG, LIST, MAPPING, NUMBER, SET
from grader.languages.python.mending.study import Study
from grader.languages.python.mending.terms import Option, Term, Terms, cheapest, filled
from grader.languages.python.mending.text import TAKING

_CONSTANTS = (
    Term(0.3, "None", ""),
    Term(0.7, "0", NUMBER),
    Term(2, "1", NUMBER),
    Term(3, "-1", NUMBER),
    Term(3, "2", NUMBER),
    Term(4, "float('inf')", NUMBER),
    Term(0.7, "True", FLAG),
    Term(0.7, "False", FLAG),
    Term(1, "[]", LIST),
    Term(1.3, "set()", SET),
    Term(1, "{}", MAPPING),
)
_ARGUMENTS = [term._replace(cost=term.cost + 1) for term in _CONSTANTS]
# What a file that imports the name may start with.
_IMPORTED = {
    "deque": ("deque()",),
    "Counter": ("Counter()",),
    "OrderedDict": ("OrderedDict()",),
    "defaultdict": (
        "defaultdict(list)",
        "defaultdict(set)",
        "defaultdict(dict)",
        "defaultdict(int)",
    ),
    "collections": ("collections.deque()",),
}
_FILLERS = ("None", "0", "False", "float('inf')", "-1", "[]")


class Values:
    def __init__(self, study: Study, terms: Terms) -> None:
        self._study, self.terms, self.scope = study, terms, terms.scope
        self.like = cache(lambda sort: terms.ranked(self._all, sort))
        self._arguments = cache(lambda sort: terms.ranked([*terms.places[:60], *_ARGUMENTS], sort))

    @cached_property
    def _all(self) -> list[Term]:
        study, terms = self._study, self.terms
        found = [t._replace(cost=2) if t.text == self.scope.receiver else t for t in terms.places]
        found += [*self.constants(), *self.calls, *self._numbers(), *self._parts()]
        for at, node in terms.written_here():
            if (
                isinstance(node, (ast.Call, ast.BinOp, ast.Tuple, ast.ListComp, ast.Attribute))
                and getattr(at.parents[node], "func", None) is not node
            ):
                found.append(Term(2.5, at.of(node), study.sorts.of(self.scope, node)))
        return cheapest(found)

    def constants(self) -> Iterator[Term]:
        yield from _CONSTANTS
        oddities = self._study.oddities
        for name, home in oddities.globals.items():
            unused = 2 if oddities.mentions[name] == 1 else 0
            if name.isupper() and home.file == self.scope.file:
                yield Term(1.5 - unused, name, f":{name}")
            yield from (Term(1.5 - unused, text, COLLECTION) for text in _IMPORTED.get(name, ()))

    def _numbers(self) -> Iterator[Term]:
        terms = self.terms
        counts = [(cost + 1, f"len({text})") for cost, text in terms.like(COLLECTION)[:5]]
        yield from (Term(cost, text, NUMBER) for cost, text in counts)
        numbers = sorted([*counts, *terms.like(NUMBER)])[:6]
        for cost, text in numbers:
            for more, form in ((1.3, "{} - 1"), (1.8, "{} + 1"), (2.5, "2 * {}")):
                yield Term(cost + more, form.format(text), NUMBER)
        for (cost, text), (more, other), sign in product(numbers[:4], numbers[:4], "+-"):
            yield Term(cost + more + 2.5, f"{text} {sign} {other}", NUMBER)

    def _parts(self) -> Iterator[Term]:
        """One item of a collection, or a copy of it all."""
        for cost, text, sort in self.terms.places[:40]:
            if (misfit := self.terms.not_a_collection(sort)) < 2.5 and text != self.scope.receiver:
                cost += misfit
                for more, form in (*self._takings(text), (1.7, "{}[0]"), (2, "{}[-1]")):
                    yield Term(cost + more, form.format(text), f"{sort}[]")
                yield Term(cost + 1.5, f"list({text})", sort)
                if f"{sort}[key]" in self._study.sorts.links:
                    for more, key in self.terms.like(f"{sort}[key]")[:2]:
                        for method in ("get", "pop"):
                            yield Term(cost + more + 1, f"{text}.{method}({key})", f"{sort}[]")

    def _takings(self, place: str) -> list[Option]:
        """Ways to take an item out. A loop that runs while there are items needs one."""
        lines = [at for at in self.scope.statements if place in at.words]
        words = {word for at in lines for word in at.words}
        loops = any(at.words[0] == "while" and f" in {place}" not in at.text for at in lines)
        is_indexed = any(f"{place}[" in at.text for at in lines)
        cost = -2.5 if loops and not is_indexed and words.isdisjoint((*TAKING, "heappop")) else 2
        forms = ["{}.popleft()", "{}.pop()"] if "deque" in words else ["{}.pop()", "{}.pop(0)"]
        if "heappush" in words or (self._study.oddities.mentions["heapq"] and loops):
            forms.append(f"{self.heap_module}heappop({{}})")
        return [(cost + 0.2 * rank, form) for rank, form in enumerate(forms)]

    @property
    def heap_module(self) -> str:
        return "heapq." if "heapq" in self._study.oddities.globals else ""

    @cached_property
    def collections(self) -> list[Option]:
        """New collections that are not empty. They are many, so only some forms ask for them."""
        terms, found = self.terms, []
        own = [term for term in terms.variables if term.text != self.scope.receiver]
        forms = ["[{}]", "{{{}}}", "[(0, {})]", "{{{}: 0}}"]
        if self._study.oddities.mentions["deque"]:
            forms.insert(0, "deque([{}])")
        for (cost, text, _), (rank, form) in product(own, enumerate(forms)):
            found.append((cost + 1 + 0.4 * rank, form.format(text)))
        sizes = [o for o in self.like(NUMBER) if not o[1][0].isdigit() and o[1][0] != "-"][:4]
        for cost, size in sizes:
            size = f"({size})" if " " in size else size
            found += [
                (cost + 1 + 0.2 * n, f"[{filler}] * {size}")
                for n, filler in enumerate(_FILLERS[:-1])
            ]
            found += [(cost + 2, f"{kind}(range({size}))") for kind in ("list", "set")]
            for filler in _FILLERS[:2]:
                found.append((cost + 2, f"[[{filler}] * {size} for _ in range({size})]"))
        sources = self.like(COLLECTION)
        sources = [(cost, text) for cost, text in sources if text[0].isalpha() and text != "set()"]
        for cost, source in sources[:6]:
            found += [(cost + 2.5, f"{kind}({source})") for kind in ("set", "sorted", "list")]
            found += [(cost + 3, f"dict.fromkeys({source}, {value})") for value in _FILLERS[:4]]
        for (cost, one), (more, other) in permutations(sources[:5], 2):
            found.append((cost + more + 2.5, f"[*{one}, *{other}]"))
        return sorted(found)

    @cached_property
    def tuples(self) -> list[Option]:
        own = [(c, text) for c, text, _ in self.terms.variables if text != self.scope.receiver]
        own = [(cost + (1 if text in self.scope.parameters else 0), text) for cost, text in own]
        pairs = filled("({}, {})", [own, own], 20) + filled("({}, {}, {})", [own, own, own], 30)
        return sorted((cost + text.count(",") / 2, text) for cost, text in pairs)

    @cached_property
    def calls(self) -> list[Term]:
        """Of the student's classes, and of the functions that give a value."""
        oddities, classes = self._study.oddities, self._study.program.classes
        callees = [
            (cost + 1.5 if cost > 0 and oddities.effects(name) else cost, name)
            for cost, name in sorted(self.callees())
            if name in classes or oddities.gives(name)
        ][:40]
        return cheapest(
            [
                term
                for cost, name in callees
                for term in self.calls_of(name, 3 if cost > 0 else 12, cost)
            ]
        )

    def callees(self) -> Iterator[Option]:
        """Each function or class, by how much it looks like a helper."""
        program, oddities = self._study.program, self._study.oddities
        for name in dict.fromkeys((*program.named, *program.classes)):
            if name.endswith("__") or (name in oddities.fields and name not in oddities.methods):
                continue
            cost = 2.5 if name == self.scope.own_name else 1
            if oddities.is_uncalled(name):
                cost = -1.5 if self._study.suspicion.is_forgotten(name) else 3
            yield cost, name

    def calls_of(self, name: str, most: int, cost: float) -> list[Term]:
        program = self._study.program
        signature = program.signature(name)
        if signature is None:
            return []
        callee = program.classes.get(name) or signature.scope
        if callee.outer and callee.outer.is_function and name not in self.scope.variables:
            return []
        sorts = [self._study.sorts.variable(signature.scope, p) for p in signature.parameters]
        holes = [self._arguments(sort) for sort in sorts[: signature.required]]
        # A parameter is often passed on under the same name, or in the same place.
        passed_on = self.scope.signature().parameters
        own = chain(passed_on, repeat(""))
        holes = [
            sorted(
                (c - (1 if text == theirs else 0.5 if text == ours else 0), text)
                for c, text in options
            )
            for options, theirs, ours in zip(holes, signature.parameters, own, strict=False)
        ]
        form = f"{name}({', '.join(['{}'] * len(holes))})"
        if callee.outer and callee.outer.is_class:
            form, holes = f"{{}}.{form}", [self.terms.like(f"has {name}"), *holes]
        # A call should be neither dear nor cheap just for having many arguments.
        cheapest_ones = [options[0][0] for options in holes if options]
        cost += max(sum(cheapest_ones) / 2, -0.5) - sum(cheapest_ones)
        calls = filled(form, holes, most)
        if name in program.classes and passed_on and signature.takes(len(passed_on)):
            head = form.partition("(")[0].format(self.scope.receiver)
            calls.append((sum(cheapest_ones), f"{head}({', '.join(passed_on)})"))
        return [Term(cost + more, text, f"{name}()") for more, text in calls]
