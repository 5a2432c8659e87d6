"""Reading a course's own graph: its declared fields, and the results of its operations."""

import gc
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any, TypedDict

from grader.contract.names import Fields, Getters, MissingField, key
from grader.contract.values import RECORD
from grader.kinds.declared.child.encoding import Encoding, arranged
from grader.sandbox.child.errors import raise_if_ours
from grader.sandbox.child.subject import Encoder, Reader
from grader.sandbox.child.values import PLAIN, describe, has_shared, is_collection, members

GRAPH = "Graph"


class Reading(TypedDict):
    """What the child is told of a declaration. `results` and `fields` say how each is compared.

    `listings` has the operations that list the vertices and the edges, where students write any.
    `words` has the pattern for each operation that prints. The rest is as in the declaration.
    """

    results: dict[str, str]
    words: dict[str, str]
    copies: list[str]
    graph_form: str
    checked: list[str]
    fields: dict[str, str]
    layers: dict[str, list[str]]
    listings: dict[str, str]
    made_classes: dict[str, str]
    record_fields: list[str] | None
    always_undirected: bool
    undirected: list[str]


class DeclaredReader(Reader):
    """`undirected` has the id of each living graph that is. The subject keeps it up to date."""

    def __init__(
        self, reading: Reading, fields: Fields, graph_class: Any, calls: dict[str, Any]
    ) -> None:
        super().__init__()
        self.undirected: set[int] = set()
        self.encoding = Encoding(self.held, self.labels, reading["record_fields"])
        self.encoding.special = self._graph_as_answer
        self._reading, self._calls = reading, calls
        self._graph_class = graph_class
        self._graph = Getters(fields, GRAPH)

    def stored(self, graph: Any) -> dict[str, Any]:
        """The value of each declared field."""
        names = self._reading["fields"]
        if not names:
            return {}
        if form := self._reading["graph_form"]:
            return dict.fromkeys(names, graph.adj if form == "networkx" else graph)
        found = self._graph.read(graph)
        return dict(zip(names, found if len(names) > 1 else [found], strict=True))

    def state(self, graph: Any) -> Any:
        state, undirected = [], id(graph) in self.undirected
        for name, value in self.stored(graph).items():
            self._check_container(name, value)
            encoded, comparison = self.encoding.encode(value, True), self._reading["fields"][name]
            state.append(
                encoded if comparison == "exact" else arranged(encoded, comparison, undirected)
            )
        if self.watched:
            values = self.stored(graph).values()
            as_stored = [self.encoding.encode(x, faithful=True) for x in values]
            self.notes.setdefault("stored", []).append(as_stored)
            rows = (x.values() if type(x) is dict else x for x in values if type(x) in (dict, list))
            self.notes["shared_parts"] = any(map(has_shared, rows))
        return state

    def encoders(self) -> dict[str, Encoder]:
        return {f"result of {op}": partial(self.result, op) for op in self._reading["results"]}

    def result(self, op: str, graph: Any, value: Any, arguments: Any = None) -> Any:
        comparison = self._reading["results"][op]
        if comparison == "ignored":
            return None
        if self.watched and op not in self._reading["words"]:
            value = members(value) if isinstance(value, Iterator) else value
            self.notes["returned"] = self.encoding.encode(value, faithful=True)
        if op in self._reading["checked"]:
            return self.encoding.encode(value, faithful=True)
        if comparison == "exact" or op in self._reading["words"]:
            return self.encoding.encode(value)
        return arranged(self.encoding.encode(value, True), comparison, id(graph) in self.undirected)

    def adopt(self, graph: Any, made: Any, label: int, kind: str) -> None:
        """An insert need not return what it made. That is then looked for in the graph."""
        if type(made) in PLAIN or made is graph:
            made = self._new_inside(graph, kind)
        if made is None:
            made = self._newly_listed(graph, kind)
        self.held[label] = made
        if made is not None:
            self.labels.setdefault(id(made), label)

    def _check_container(self, name: str, value: Any) -> None:
        """Another kind of container is another representation, and no fault of one update."""
        outermost = self._reading["layers"].get(name, [])[:1]
        if outermost == ["dict"] and type(value) is not dict and not isinstance(value, Mapping):
            raise MissingField(f"{name} must be a dict, and is {describe(value)}", name)
        if outermost == ["list"] and (isinstance(value, dict) or not is_collection(value)):
            raise MissingField(f"{name} must be a list, and is {describe(value)}", name)

    def _new_inside(self, graph: Any, kind: str) -> Any:
        wanted, home = key(self._reading["made_classes"].get(kind, "")), type(graph).__module__
        package = home.partition(".")[0]
        seen, level = set(self.labels), [graph]
        while level:
            new = {id(o): o for o in level if id(o) not in seen}
            seen.update(new)
            kinds = set(map(type, new.values()))
            own = {k for k in kinds if str(k.__module__).partition(".")[0] == package}
            named = {k for k in own if key(k.__name__) == wanted}
            if named:
                return next(o for o in new.values() if type(o) in named)
            opened = own | {k for k in kinds if issubclass(k, (dict, list, set, tuple))}
            level = gc.get_referents(*(o for o in new.values() if type(o) in opened))
        return None

    def _newly_listed(self, graph: Any, kind: str) -> Any:
        listing = self._calls.get(self._reading["listings"].get(kind, ""))
        try:
            listed = members(listing(graph)) if listing else []
        except Exception as error:
            raise_if_ours(error)
            return None  # The listing's own tests show that.
        return next((o for o in listed if type(o) not in PLAIN and id(o) not in self.labels), None)

    def _graph_as_answer(self, value: Any) -> Any:
        """A graph that an operation returns is known by its listings, or else by its fields."""
        if type(value).__module__.startswith("networkx.") and hasattr(value, "adj"):
            return self.encoding.part(value.adj)
        if not self._graph_class or not isinstance(value, self._graph_class):
            return None
        listings = self._reading["listings"]
        if "edge" not in listings or not all(op in self._calls for op in listings.values()):
            parts = {n: (x, self._reading["fields"][n]) for n, x in self.stored(value).items()}
        else:
            how = {"vertex": "any_order", "edge": "edges"}
            parts = {op: (self._calls[op](value), how[kind]) for kind, op in listings.items()}
        undirected = self._reading["always_undirected"] or bool(self.undirected)
        encoded = {}
        for name, (part, comparison) in parts.items():
            plain = self.encoding.part(part)
            exact = comparison == "exact"
            encoded[key(name)] = plain if exact else arranged(plain, comparison, undirected)
        return {RECORD: encoded} if encoded else None
