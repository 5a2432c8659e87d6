"""A Python multilist in the child: counting what it allocates and frees, or making that fail."""

from collections.abc import Callable
from functools import wraps
from types import ModuleType
from typing import Any

from grader.contract.names import matches
from grader.kinds.builtin.excerpt import definitions_in
from grader.kinds.multilist.python.stand_in import PythonStandIn
from grader.kinds.multilist.reader import MultilistReader
from grader.languages.python.binding import Binding
from grader.languages.python.subject import PythonSubject
from grader.sandbox import wire
from grader.sandbox.child.unchanged import reachable


class MultilistSubject(PythonSubject):
    reader: MultilistReader

    def make_reader(self) -> MultilistReader:
        self._ledger = Ledger(list(self.settings["allocators"]), self.binding, self.modules)
        return MultilistReader(self.fields)

    def stand_in(self, op: str, text: str) -> Callable[[], None]:
        return PythonStandIn(self, op, definitions_in(text)).install()

    def outline(self) -> dict[str, Any]:
        return super().outline() | {"allocators": self._ledger.found}

    def begin(self, mode: str) -> None:
        super().begin(mode)
        self._ledger.begin(wire.LEDGER in mode or wire.SCARCE in mode)

    def failing(self, allocation: int, call: Callable[[], Any]) -> Any:
        self._ledger.countdown = allocation
        try:
            return call()
        finally:
            self._ledger.countdown = 0

    def memory_faults(self, graphs: list[Any]) -> list[list[Any]]:
        return self._ledger.faults(self.reader, graphs)


class Ledger:
    """`found` maps each allocator of the contract to the student's name for it."""

    def __init__(self, allocators: list[str], binding: Binding, modules: list[ModuleType]) -> None:
        self.found: dict[str, str] = {}
        self.countdown = 0
        self._made: dict[int, tuple[Any, str]] = {}
        self._freed: dict[int, Any] = {}
        self._faults: set[tuple[str, str]] = set()
        self._busy: set[str] = set()
        self._swaps: list[tuple[Any, str, Any, Any]] = []
        self._on = False
        classes = [v for m in modules for v in vars(m).values() if isinstance(v, type)]
        homes = {m.__name__ for m in modules}
        owners = [*modules, *dict.fromkeys(c for c in classes if c.__module__ in homes)]
        for allocator in allocators:
            for owner in owners:
                for name in matches(binding.wanted(allocator), vars(owner)):
                    self._prepare(allocator, owner, name)

    def _prepare(self, allocator: str, owner: Any, name: str) -> None:
        member = vars(owner)[name]
        bound = isinstance(member, (staticmethod, classmethod))
        function = member.__func__ if bound else member
        if callable(function):
            counted = wraps(function, updated=())(self._counted(allocator, function))
            self._swaps.append((owner, name, member, type(member)(counted) if bound else counted))
            self.found.setdefault(allocator, name)

    def _counted(self, allocator: str, function: Callable[..., Any]) -> Callable[..., Any]:
        record = "trailer" if "succ" in allocator else "leader"
        note = self._allocate if allocator.startswith("new") else self._free

        def counted(*args: Any, **named: Any) -> Any:
            if allocator in self._busy:  # A method that hands on to the function counts once.
                return function(*args, **named)
            self._busy.add(allocator)
            try:
                return note(record, lambda: function(*args, **named), [*args, *named.values()])
            finally:
                self._busy.discard(allocator)

        return counted

    def _allocate(self, record: str, call: Callable[[], Any], args: list[Any]) -> Any:
        self.countdown -= 1
        if self.countdown == 0:
            return None
        made = call()
        self._made[id(made)] = (made, record)
        self._freed.pop(id(made), None)
        return made

    def _free(self, record: str, call: Callable[[], Any], args: list[Any]) -> Any:
        freed = args[-1] if args else None
        if id(freed) in self._freed:
            self._faults.add(("twice", record))
        elif freed is not None:
            self._freed[id(freed)] = freed
            if (kind := self._made.get(id(freed), (None, record))[1]) != record:
                self._faults.add(("mixed", kind))
        return call()

    def begin(self, on: bool) -> None:
        if on or self._on:
            for owner, name, original, counted in self._swaps:
                setattr(owner, name, counted if on else original)
            self._made, self._freed, self._faults, self._on = {}, {}, set(), on

    def faults(self, reader: MultilistReader, graphs: list[Any]) -> list[list[str]]:
        """Each fault is told once, so that it is charged to one call."""
        live = self._reachable(graphs) if reader.blind else _listed(reader, graphs)
        faults, self._faults = self._faults, set()
        if not live:
            faults.add(("foreign", "leader"))
        for identity in live.keys() & self._freed.keys():
            faults.add(("live", live[identity][1]))
            del self._freed[identity]
        for identity in live.keys() - self._made.keys():
            faults.add(("foreign", live[identity][1]))
            self._made[identity] = live[identity]
        for identity in self._made.keys() - live.keys() - self._freed.keys():
            faults.add(("leaked", self._made.pop(identity)[1]))
        return sorted(map(list, faults))

    def _reachable(self, graphs: list[Any]) -> dict[int, tuple[Any, str]]:
        kinds = {type(made): record for made, record in self._made.values()}
        objects = reachable(graphs) or ()
        return {id(o): (o, kinds[type(o)]) for o in objects if type(o) in kinds}


def _listed(reader: MultilistReader, graphs: list[Any]) -> dict[int, tuple[Any, str]]:
    live = {}
    for graph in graphs:
        for leader, x, _, trail in reader.leaders(graph).values():
            live[id(leader)] = (leader, "leader")
            live.update((id(t), (t, "trailer")) for t, _ in reader.trailers(x, trail))
    return live
