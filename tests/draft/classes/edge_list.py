"""A list of weighted edges, and a method that never ends on a cycle."""


class Graph:
    def __init__(self, n):
        self.n = n
        self.edges = []

    def add_edge(self, u, v, w):
        self.edges.append((u, v, w))

    def find(self, parent, i):
        return i if parent[i] == i else self.find(parent, parent[i])

    def kruskal(self):
        parent, tree = list(range(self.n)), []
        for u, v, w in sorted(self.edges, key=lambda edge: edge[2]):
            if self.find(parent, u) != self.find(parent, v):
                parent[self.find(parent, u)] = self.find(parent, v)
                tree.append((u, v, w))
        return tree

    def last_stop(self, v):
        while onward := [end for start, end, _ in self.edges if start == v]:
            v = onward[0]
        return v
