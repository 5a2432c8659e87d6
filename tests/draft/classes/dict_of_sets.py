"""Sets of neighbours, a flag for direction, properties and exceptions."""

from collections import deque


class Network:
    def __init__(self, directed: bool = False):
        self._next = {}
        self.directed = directed

    def add_node(self, name):
        if name in self._next:
            raise ValueError(name)
        self._next[name] = set()

    def connect(self, a, b):
        if a not in self._next or b not in self._next:
            raise KeyError("no such node")
        self._next[a].add(b)
        if not self.directed:
            self._next[b].add(a)

    @property
    def nodes(self):
        return set(self._next)

    def __len__(self):
        return len(self._next)

    def neighbours(self, name):
        yield from self._next[name]

    def explore(self, start):
        order, waiting = [start], deque([start])
        while waiting:
            for other in self._next[waiting.popleft()]:
                if other not in order:
                    order.append(other)
                    waiting.append(other)
        return order

    def route(self, start, goal):
        paths = [[start]]
        for path in paths:
            if path[-1] == goal:
                return path
            reached = {known[-1] for known in paths}
            paths += [[*path, other] for other in self._next[path[-1]] - reached]
        return None

    def islands(self):
        found = []
        for name in self._next:
            found += [] if any(name in island for island in found) else [self.explore(name)]
        return found

    def save(self, filename):
        with open(filename, "w") as file:
            file.write(repr(self._next))
