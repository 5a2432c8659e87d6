"""Reading the keys that declare a course's own class. Across `extends`, mappings merge by key."""

import keyword
import re
from typing import NamedTuple

from msgspec.structs import replace

from grader.contract import call_text
from grader.contract.contract import REPRESENTATION, SEQUENCES
from grader.contract.names import key as spelling
from grader.documents.keys import STEP_KEYS
from grader.documents.node import Node
from grader.errors import suggest
from grader.kinds.declared import forms
from grader.kinds.declared.calls import KINDS, VALUE_KINDS
from grader.kinds.declared.declaration import (
    CHECKS,
    COMPARISONS,
    EMPTY_ANSWERS,
    LABELS_LIKE,
    MOST_VERTICES,
    PRECONDITIONS,
    PRINTED,
    RESULTS,
    VERTICES_ARE,
    Declaration,
    Declared,
)
from grader.text import plural

OPERATION_KEYS = ("takes", "may_take", "returns", "when", "check", "raises", "call")
CONSTRUCTOR_KEYS = ("takes", "may_take", "call")
VERTICES_KEYS = ("are", "listed_by", "like", "at_most")
EDGES_KEYS = ("directed", "listed_by", "weighted")

_NEEDED = {
    "vertices": "vertices: {are: labels, listed_by: vertices}",
    "operations": "operations: {add_vertex: {takes: [new_vertex]}}",
}
_LISTINGS = ("vertices.listed_by", "edges.listed_by")
_TAKEN_VARIABLE = re.compile(r"(?:^|;)\s*([gh]|[ve]\d+|result|kept)\s*=[^=]")


class Parsed(NamedTuple):
    """`places` has the node to blame for each operation, `fields.NAME`, key and `FILE:NAME`."""

    declaration: Declaration
    places: dict[str, Node]


def parse(layers: list[dict[str, Node]], root: Node) -> Parsed:
    """`layers` has the keys of each file, the base first. `root` is the base's whole text."""
    return _Parser(layers, root).parsed()


class _Parser:
    def __init__(self, layers: list[dict[str, Node]], root: Node) -> None:
        self._layers, self._root = layers, root
        self._last = {key: node for layer in layers for key, node in layer.items()}
        self._places = {f"key {key}": node for key, node in self._last.items()}
        form = self._last.get("graph")
        self._form = form.choice(forms.FORMS, "plain form of a graph") if form else ""
        for key, example in _NEEDED.items():
            is_missing = key not in self._last or self._last[key].is_null
            if is_missing and not (self._form and key == "vertices"):
                place = self._last.get(key, root)
                raise place.error(f"A course's own assignment needs {key!r}. Write '{example}'.")

    def parsed(self) -> Parsed:
        vertices = self._settings("vertices", VERTICES_KEYS)
        edges = self._settings("edges", EDGES_KEYS)
        self._knows_direction = "directed" in edges or bool(self._form)
        declaration = (self._of_functions if self._form else self._of_class)(vertices, edges)
        declaration = replace(declaration, labels_like=self._labels_like(vertices.get("like")))
        if node := vertices.get("at_most"):
            most = node.integer("a number of vertices", 3, MOST_VERTICES)
            declaration = replace(declaration, most_vertices=most)
        if node := self._last.get("empty_answers"):
            how = node.choice(EMPTY_ANSWERS, "way to compare empty answers")
            declaration = replace(declaration, empty_answers_alike=how == "alike")
        if node := self._last.get("printed"):
            how = node.choice(PRINTED, "way to compare printed text")
            declaration = replace(declaration, prints_lines=how == "lines")
        return Parsed(declaration, self._places)

    def _of_class(self, vertices: dict[str, Node], edges: dict[str, Node]) -> Declaration:
        constructor = self._constructor()
        graph_class = self._graph_class(constructor)
        if "are" not in vertices:
            fix = f"Add 'are:' with one of {', '.join(VERTICES_ARE)}."
            raise self._last["vertices"].error(f"'vertices' does not say what they are. {fix}")
        if "weighted" in edges:
            raise edges["weighted"].error(
                "A class's inserts show whether it has weights. Remove it."
            )
        self._vertices_are = vertices["are"].choice(VERTICES_ARE, "kind of vertices")
        self._places[graph_class] = self._last.get("constructor") or self._last["class"]
        self._places[f"{graph_class}.call"] = self._places[graph_class]
        operations = {graph_class: constructor, **self._operations([graph_class])}
        listing = _member(edges.get("listed_by"))
        # A query about one vertex lists no edges by itself. The survey finds it if it is needed.
        gives_rows = listing in operations and operations[listing].takes
        return Declaration(
            graph_class=graph_class,
            operations=operations,
            vertices_are=self._vertices_are,
            vertices_listed_by=_member(vertices.get("listed_by")),
            directed=_directed(edges.get("directed")),
            edges_listed_by="" if gives_rows else listing,
            fields=self._fields(),
        )

    def _of_functions(self, vertices: dict[str, Node], edges: dict[str, Node]) -> Declaration:
        for place in ("key class", "key constructor", "key fields", *_LISTINGS):
            if place in self._places:
                key = place.replace(".", " ").split()[-1]
                raise self._places[place].error(
                    f"With 'graph', the grader makes the value itself. Remove {key!r}, or 'graph'."
                )
        only = forms.VERTICES_ARE.get(self._form)
        possible = (only,) if only else VERTICES_ARE[:2]
        are = vertices.get("are")
        self._vertices_are = are.choice(possible, "kind of vertices here") if are else possible[0]
        functions = self._operations([forms.NEW, *forms.INSERTS])
        for name, declared in functions.items():
            count = len(declared.takes) + len(declared.may_take)
            given = "".join(f", ${number + 1}" for number in range(count))
            functions[name] = replace(declared, call=declared.call or f"{name}(g{given})")
        checks = {declared.check for declared in functions.values()}
        directed = (
            edges["directed"].flag() if "directed" in edges else "spanning_tree" not in checks
        )
        weighs = self._form == "weights" or checks & {"cheapest_path", "spanning_tree"}
        return Declaration(
            graph_class=forms.NEW,
            operations=forms.operations(self._form, directed) | functions,
            vertices_are=self._vertices_are,
            vertices_listed_by=forms.FORMS[self._form].listing,
            directed=directed,
            fields={forms.FIELD: "exact"},
            graph_form=self._form,
            weighted=edges["weighted"].flag() if "weighted" in edges else bool(weighs) or None,
        )

    def _graph_class(self, constructor: Declared) -> str:
        node = self._last.get("class")
        if node and not node.is_null:
            return _identifier(node, "the name of a class")
        if constructor.call:
            return "Graph"
        raise (node or self._root).error(
            "A course's own assignment needs 'class'. Write 'class: Graph', "
            "or for plain functions a line such as 'graph: sets'."
        )

    def _settings(self, key: str, known: tuple[str, ...]) -> dict[str, Node]:
        merged: dict[str, Node] = {}
        for layer in self._layers:
            if key in layer:
                merged |= layer[key].fields(f"the settings of {key!r}", known)
        self._places |= {f"{key}.{name}": node for name, node in merged.items()}
        return merged

    def _entries(self, key: str, wanted: str) -> list[tuple[Node, Node]]:
        pairs = [
            pair for layer in self._layers if key in layer for pair in layer[key].pairs(wanted)
        ]
        return list({name.name(): (name, value) for name, value in pairs}.values())

    def _labels_like(self, node: Node | None) -> str:
        if node and (are := self._vertices_are) != "labels":
            raise node.error(f"Vertices that are {are} have no names. Remove 'like'.")
        return self._named(node, LABELS_LIKE, "kind of label")

    def _constructor(self) -> Declared:
        settings = self._settings("constructor", CONSTRUCTOR_KEYS)
        listed = [settings[key] for key in ("takes", "may_take") if key in settings]
        for node in (kind for kinds in listed for kind in kinds.one_or_more()):
            if node.value in KINDS and node.value not in VALUE_KINDS:
                raise node.error(
                    f"A graph that is not made yet has no {node.value}. "
                    f"Write one of {', '.join(VALUE_KINDS)}, or a strategy as FILE.py:NAME."
                )
        takes, may_take = self._kinds(settings.get("takes")), self._kinds(settings.get("may_take"))
        call = _call(settings.get("call"), len(takes) + len(may_take))
        if call_text.GRAPH in call_text.names_in(call):
            raise settings["call"].error("This call makes the graph, so it cannot use g.")
        return Declared(takes, may_take, call=call)

    def _operations(self, taken: list[str]) -> dict[str, Declared]:
        operations: dict[str, Declared] = {}
        for key, node in self._entries("operations", "operations, each with how to call it"):
            name = _identifier(key, "the name of a method")
            if name in (taken[0], "__init__") and not self._form:
                raise key.error("The constructor has a key of its own. Move this to 'constructor'.")
            if name in (REPRESENTATION, SEQUENCES, *STEP_KEYS, *taken):
                raise key.error(
                    f"The word {name!r} is taken. Rename the method, and use 'aliases'."
                )
            if twin := next((n for n in operations if spelling(n) == spelling(name)), ""):
                raise key.error(
                    f"Names match with case and underscores ignored, so {name!r} and {twin!r} "
                    "are one operation. Remove one."
                )
            self._places[name] = key
            self._places[f"{name}.call"] = node.get("call") or key
            operations[name] = self._operation(node)
        if not operations:
            raise self._last["operations"].error(f"Name one, as in '{_NEEDED['operations']}'.")
        return operations

    def _operation(self, node: Node) -> Declared:
        given = node.fields("an operation, such as {takes: [vertex]}", OPERATION_KEYS)
        returns = self._comparison(given["returns"], RESULTS) if "returns" in given else "exact"
        if "check" in given and returns == "ignored":
            raise given["check"].error("An ignored answer is not checked. Remove 'returns'.")
        if "raises" in given and given["raises"].value not in ("graded", "any"):
            fix = "Write 'raises: graded' for the solution's class of exception, or 'raises: any'."
            raise given["raises"].unexpected("the word graded or any", fix)
        takes, may_take = self._kinds(given.get("takes")), self._kinds(given.get("may_take"))
        return Declared(
            takes,
            may_take,
            returns,
            self._named(given.get("when"), PRECONDITIONS, "precondition"),
            self._named(given.get("check"), CHECKS, "check"),
            "raises" in given,
            _call(given.get("call"), len(takes) + len(may_take)),
            "raises" in given and given["raises"].value == "any",
        )

    def _fields(self) -> dict[str, str]:
        fields = {}
        for key, node in self._entries("fields", "fields, each with how to compare it"):
            name = _identifier(key, "the name of a field")
            self._places[f"fields.{name}"] = key
            fields[name] = "exact" if node.is_null else self._comparison(node, COMPARISONS)
        return {name: how for name, how in fields.items() if how != "ignored"}

    def _comparison(self, node: Node, known: tuple[str, ...]) -> str:
        comparison = node.choice(known, "way to compare")
        if comparison == "edges" and not self._knows_direction:
            raise node.error(
                "To compare edges, the grader must know whether they are directed. "
                "Add the line 'edges: {directed: true}', or false."
            )
        return comparison

    def _kinds(self, node: Node | None) -> tuple[str, ...]:
        return tuple(map(self._kind, node.one_or_more())) if node and not node.is_null else ()

    def _kind(self, node: Node) -> str:
        name = self._named(node, KINDS, "kind of argument")
        if name == "new_vertex" and self._vertices_are == "objects":
            raise node.error("The graph makes its own vertex objects. Write 'element' here.")
        return name

    def _named(self, node: Node | None, names: tuple[str, ...], what: str) -> str:
        """Return one of the names, or the course's own `FILE.py:NAME`."""
        if node and isinstance(node.value, dict):
            raise node.unexpected(f"a {what}", "Write FILE.py:NAME without a space.")
        if node is None or (name := node.name(f"a {what}")) in names:
            return name if node else ""
        if ":" not in name and not name.endswith(".py"):
            own = f"One of your own is written like checks.py:{name}."
            raise node.error(f"Unknown {what} {name!r}. {suggest(name, names)} {own}")
        file, _, name = map(str.strip, name.replace("\\", "/").rpartition(":"))
        if not file.endswith(".py") or not name.isidentifier():
            raise node.unexpected("a file and a name in it", "Write it like checks.py:is_shortest.")
        self._places[f"{file}:{name}"] = node
        return f"{file}:{name}"


def _identifier(node: Node, wanted: str) -> str:
    name = node.name(wanted)
    if not name.isidentifier() or keyword.iskeyword(name):
        raise node.unexpected(wanted, "Write the name alone, as it stands in the solution.")
    return name


def _call(node: Node | None, count: int) -> str:
    """Check what needs no language. The solution's worker reads the rest."""
    if node is None:
        return ""
    text = " ".join(map(str.strip, node.text("a call").strip().splitlines()))
    numbers = call_text.argument_numbers(text)
    if not call_text.split_last(text)[1]:
        raise node.unexpected("a call that ends in an expression", 'Write, say, "search(g, $1)".')
    if call_text.quotes_an_argument(text):
        raise node.error("An argument cannot stand inside quotes. Write it as str($1).")
    if beyond := [number for number in numbers if not 1 <= number <= count]:
        raise node.error(
            f"There is no ${beyond[0]}: arguments count from $1, and this has "
            f"{plural(count, 'argument')}. List each one's kind under 'takes'."
        )
    if unused := [number for number in range(1, count + 1) if number not in numbers]:
        raise node.error(f"This call does not use ${unused[0]}. Use it, or remove it from 'takes'.")
    if taken := _TAKEN_VARIABLE.search(text):
        raise node.error(f"The steps of a report use the name {taken[1]}. Choose another.")
    return text


def _member(node: Node | None) -> str:
    """Return the name of a method or field, or an expression in `g`."""
    if node and call_text.GRAPH in call_text.names_in(node.text("a name, or a call")):
        return _call(node, 0)
    return _identifier(node, "the name of a method or field") if node else ""


def _directed(node: Node | None) -> bool | str | None:
    if node is None:
        return None
    return node.flag() if node.is_flag else _identifier(node, "true, false or the name of a query")
