"""Missing statements put together from the parts that a function has at hand."""

from __future__ import annotations

import ast
from collections.abc import Iterable, Iterator

from grader.languages.python.mending.borrowing import Form, kinship, swapped, variants
from grader.languages.python.mending.scopes import LOOPS, Scope
from grader.languages.python.mending.sorts import COLLECTION, FLAG, MAPPING, NUMBER
from grader.languages.python.mending.study import Study
from grader.languages.python.mending.terms import Option, Term, filled
from grader.languages.python.mending.text import WORD, spelling_distance, variables_in, written
from grader.languages.python.mending.values import Values

_MOST_DONORS = 20
_MERGES = ("{}.extend({})", "{}.update({})", "{} -= {}", "{}.extend(sorted({}))")
_ERRORS = ("ValueError", "KeyError", "IndexError")


def _expressions(study: Study, values: Values, sort: str, name: str) -> list[Option]:
    """All that might be given to that name: made up, or from another statement."""
    found = [(c + 0.5, text) for c, text in values.like(sort)]
    misfit = values.terms.not_a_collection(sort)
    found += [(cost + misfit / 2, text) for cost, text in values.collections]
    donors = []
    for at in study.program.statements:
        if isinstance(at.tree, (ast.Assign, ast.Return, ast.AnnAssign)) and at.tree.value:
            cost = 1.5 * kinship(at.scope, values.scope) - (
                2.7 if name in written(at.text) else 0.7
            )
            cost += 0.7 * study.likeness.distance(sort, study.sorts.of(at.scope, at.tree.value))
            donors.append((cost, at))
    for cost, at in sorted(donors, key=lambda donor: donor[0])[:_MOST_DONORS]:
        form = Form(at, at.tree.value)
        for more, text in variants(study, form.text):
            fillings = form.fillings(values.terms, text, 4)
            found += [(cost + more + fit, filling) for fit, filling in fillings]
    return sorted(option for option in found if name not in variables_in(option[1]))


def bindings(study: Study, values: Values, names: list[str]) -> Iterator[Option]:
    """For the variables that nothing binds."""
    sorts = [study.sorts.variable(values.scope, name) for name in names]
    holes = [
        _expressions(study, values, sort, name) for sort, name in zip(sorts, names, strict=True)
    ]
    yield from filled(f"{', '.join(names)} = {', '.join(['{}'] * len(names))}", holes, 300)
    if len(names) == 2:
        for cost, text in holes[0][:80]:
            for more, twin in _twin_paths(study, text):
                yield cost + more, f"{', '.join(names)} = {text}, {twin}"
    if len(names) > 1:
        yield from ((cost + 1, " = ".join([*names, text])) for cost, text in holes[0][:20])
        wholes = _expressions(study, values, "", names[0])[:100]
        for order in (names, names[::-1]):
            yield from ((cost, f"{', '.join(order)} = {text}") for cost, text in wholes)


def _twin_paths(study: Study, text: str) -> Iterator[Option]:
    for word in dict.fromkeys(WORD.findall(text)):
        for cost, twin in study.habits.twins(word)[:1]:
            yield cost, swapped(text, {word: twin})


def results(study: Study, values: Values, word: str) -> Iterator[Option]:
    """What the function may return or yield."""
    scope = values.scope
    sort = f"{scope.own_name}()[]" if word == "yield" else f"{scope.own_name}()"
    options = _expressions(study, values, sort, "")
    for cost, name, _ in values.terms.variables:
        options.append((cost + (2 if name in scope.parameters else 0), name))
    options += [(1 + study.likeness.distance(sort, FLAG) / 2, flag) for flag in ("True", "False")]
    options += [(cost + 3, text) for cost, text in values.tuples[:6]]
    for cost, text, _ in values.terms.places:
        options.append(
            (cost + 4 * spelling_distance(text.rpartition(".")[2], scope.own_name), text)
        )
    for cost, text, _ in values.calls:
        if text.endswith("()") or "," not in text:
            near = spelling_distance(text.partition("(")[0].rpartition(".")[2], scope.own_name)
            options += [(cost + 3 * near, form.format(text)) for form in ("len({})", "list({})")]
    options += _about_collections(study, values, sort)
    return ((cost, f"{word} {text}") for cost, text in options if text != "None")


def _about_collections(study: Study, values: Values, sort: str) -> Iterator[Option]:
    """Whether one is empty, or a field of each of its items."""
    name, distance = values.scope.own_name, study.likeness.distance
    for cost, text in values.like(NUMBER)[:8]:
        if text[0].isalpha():
            yield cost + 1.5 + distance(sort, FLAG) / 2, f"{text} == 0"
    for cost, text, whole in (*values.terms.places[:30], *values.calls):
        if values.terms.not_a_collection(whole) > 2.5:
            continue
        cost = min(cost, 1) + 3 * spelling_distance(whole, name)
        yield cost + 0.5 + distance(sort, FLAG) / 2, f"not {text}"
        for member in study.oddities.fields:
            misfit = distance(f"{whole}[]", f"has {member}") + spelling_distance(member, name)
            yield cost + misfit, f"[each.{member} for each in {text}]"
            if (unlike := distance(f".{member}", FLAG)) < 2:
                for test in (f"each.{member}", f"not each.{member}"):
                    yield cost + misfit + unlike / 2, f"[each for each in {text} if {test}]"


def field(study: Study, values: Values, name: str) -> list[Option]:
    """For a field that a constructor does not set."""
    scope = values.scope
    options = _expressions(study, values, f".{name}", "" if name in scope.variables else name)
    options += [(3 * spelling_distance(p, name) - 1.5, p) for p in scope.parameters[1:]]
    options += [(cost + 1, text) for cost, text in values.tuples[:4]]
    options = [(cost + (2 if scope.receiver in text else 0), text) for cost, text in options]
    options += _own_or_shared(study, scope)
    return sorted((cost, f"{scope.receiver}.{name} = {text}") for cost, text in options)[:100]


def _own_or_shared(study: Study, scope: Scope) -> Iterator[Option]:
    """A flag may decide whether a field has a collection of its own, or shares another's."""
    defaults = zip(scope.node.args.args[::-1], scope.node.args.defaults[::-1], strict=False)
    flags = [name.arg for name, value in defaults if ast.unparse(value) in ("True", "False")]
    flags += [name for name in study.oddities.unused(scope) if name in scope.parameters]
    for at in scope.statements:
        other, _, value = at.text.partition(" = ")
        for flag in flags if value in ("{}", "[]", "set()", "dict()", "list()") else ():
            yield 0, f"{value} if {flag} else {other}"
            yield 1, f"{other} if {flag} else {value}"


def fields(study: Study, values: Values, names: list[str]) -> Iterator[Option]:
    """For several that were set in one statement."""
    holes = [field(study, values, name) for name in names]
    for count in range(2, len(names) + 1):
        start = "".join(f"{values.scope.receiver}.{name} = " for name in names[1:count])
        yield from ((cost, start + text) for cost, text in holes[0][:20])
        lines = filled("; ".join(["{}"] * count), holes[:count], 20)
        yield from ((cost / count, text) for cost, text in lines)


def base_constructors(study: Study, scope: Scope) -> Iterator[Option]:
    """Not through `super()`, which a function can only use if it was compiled with it."""
    for base in study.program.lineage(scope.owner)[1:] if scope.owner else ():
        signature = study.program.signature(base.own_name)
        if signature and not any("__init__" in at.words for at in scope.statements):
            owner = f"type({scope.receiver}).__base__" if "." in base.name else base.name
            given = [*scope.parameters[1 : signature.required + 1]]
            for names in (signature.parameters[: signature.required], given):
                yield 0, f"{owner}.__init__({', '.join([scope.receiver, *names])})"


def changes(study: Study, values: Values, term: Term) -> Iterator[Option]:
    """Assigning to a place, counting in it, or changing the collection that it holds."""
    _, place, sort = term
    terms = values.terms
    # What another line overwrites is often kept first.
    assigned = [at.text.partition(" = ")[0] for at in values.scope.statements if not at.binds]
    # A collection is changed far more often than it is replaced.
    replacing = 1.5 if terms.not_a_collection(sort) == 0 else 0
    owner, dot, field = place.rpartition(".")
    for rank, (cost, value) in enumerate(values.like(_link_sort(study, values, owner, sort))):
        if value.startswith(f"{place}.") and place in values.scope.variables:
            yield cost - 1, f"{place} = {value}"
        elif value != place and rank < 25:
            unusual = 2 if value == owner else 0.7 if value.endswith(")") else 0
            yield (
                cost + replacing + unusual - (0.8 if value in assigned else 0),
                f"{place} = {value}",
            )
    for cost, other in terms.like(sort)[:3] if dot else ():
        yield cost + 2.5, f"{place}, {other} = {other}, {place}"
    for cost, twin in study.habits.twins(field)[:1] if dot else ():
        yield cost + 0.5, f"{place}, {owner}.{twin} = {owner}.{twin}, {place}"
    is_counter = place in study.oddities.idle(values.scope)
    if (misfit := study.likeness.distance(sort, NUMBER)) < 3:
        for sign in "+-":
            yield misfit / 2 - (1.5 if is_counter else 0.5), f"{place} {sign}= 1"
            for cost, value in terms.like(NUMBER)[:6]:
                yield (
                    misfit / 2 + cost + (0 if value in values.scope.parameters else 1),
                    f"{place} {sign}= {value}",
                )
    if place.endswith("]"):
        yield 0.5, f"del {place}"
    if (misfit := terms.not_a_collection(sort)) < 3:
        yield from ((misfit / 2 + cost, text) for cost, text in _methods(study, values, term))


def _link_sort(study: Study, values: Values, owner: str, sort: str) -> str:
    """A field that several classes have, and that holds any of them, links like to like."""
    shapes = study.likeness.shapes
    own = next((term.sort for term in values.terms.places if term.text == owner), "")
    return own if shapes.of(own) and shapes.of(own) < shapes.of(sort) else sort


def _methods(study: Study, values: Values, term: Term) -> Iterator[Option]:
    _, place, sort = term
    mentions = study.oddities.mentions
    nesting = values.terms.not_a_collection(f"{sort}[]") - 1
    is_mapping = study.likeness.shapes.of(sort) == {MAPPING}
    items = [(cost - 0.5, text) for cost, text in values.like(f"{sort}[]") if place not in text]
    items = [
        (cost - (0.7 if text in values.scope.variables else 0), text) for cost, text in items[:14]
    ]
    for method, start in (("append", 0), ("add", 0), ("remove", 0.3), ("discard", 2)):
        unusual = 0 if mentions[method] else 1
        unusual += 4 if study.likeness.shapes.clash(sort, f"has {method}") else 0
        yield from ((start + unusual + cost, f"{place}.{method}({item})") for cost, item in items)
    for cost, item in () if is_mapping else values.tuples:
        yield (
            cost + 1 + (2 if study.likeness.shapes.clash(f"{sort}[]", COLLECTION) else 0),
            f"{place}.append({item})",
        )
        if mentions["heapq"] and item.count(",") == 1:
            yield cost + 0.5, f"{values.heap_module}heappush({place}, {item})"
    for cost, key in values.terms.like(f"{sort}[key]")[:8] if is_mapping else ():
        yield cost - 0.5, f"del {place}[{key}]"
        for more, value in values.like(f"{sort}[]")[:6]:
            yield cost + more - 0.5, f"{place}[{key}] = {value}"
    calls = [(c, text) for c, text, own in values.calls if values.terms.not_a_collection(own) == 0]
    for cost, other in (*values.like(sort)[:10], *calls[:4]):
        if other != place and other[0].isalpha() and not is_mapping:
            for more, form in enumerate(_MERGES):
                yield cost + 0.5 + 0.4 * more, form.format(place, other)
    yield from (
        (cost + nesting, f"{place}.append({text})") for cost, text in values.collections[:40]
    )
    yield from ((1.5, f"{place}.append({blank})") for blank in ("0", "None", "[]"))
    for method in ("pop", "reverse", "sort", "clear", "popleft"):
        yield 1.5 if method == "pop" else 2, f"{place}.{method}()"


def jumps(study: Study) -> Iterator[Option]:
    yield from ((0, "return"), (0, "break"), (0, "continue"))
    for name in _ERRORS:
        yield (
            0 if name in study.clues.message else 1 if study.oddities.mentions[name] else 4,
            f"raise {name}",
        )


def guards(study: Study, scope: Scope, tests: Iterable[Option]) -> Iterator[Option]:
    """A test, and leaving if it holds."""
    gives = study.oddities.gives(scope.own_name)
    leaving: list[Option] = [(0.5 if gives else 0, "return")]
    if any(isinstance(at.node, LOOPS) for at in scope.statements):
        leaving += [(0.5, "continue"), (1, "break")]
    if gives:
        sort = f"{scope.own_name}()"
        misfit = study.likeness.distance(sort, FLAG)
        leaving += [(misfit / 2, "return False"), (misfit / 2 + 0.3, "return True")]
        leaving += [(1.3, "return []"), (2.5, "return 0")]
        leaving += [(1, at.text) for at in scope.statements if at.text.startswith("return ")]
    leaving += [(c, text) for c, text in jumps(study) if text.startswith("raise") and c < 2]
    return ((cost + more, f"if {test}: {jump}") for cost, test in tests for more, jump in leaving)
