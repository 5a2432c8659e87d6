"""A vertex count in the constructor, public helpers, a search that prints, and a demo."""

from collections import defaultdict


class Graph:
    def __init__(self, vertices):
        self.V = vertices
        self.graph = defaultdict(list)

    def addEdge(self, u, v):
        self.graph[u].append(v)

    def hasEdge(self, v, w):
        return w in self.graph.get(v, ())

    def visit(self, v, visited, stack):
        visited.add(v)
        for w in self.graph[v]:
            if w not in visited:
                self.visit(w, visited, stack)
        stack.insert(0, v)

    def topologicalSort(self):
        visited, stack = set(), []
        for v in range(self.V):
            if v not in visited:
                self.visit(v, visited, stack)
        return stack

    def BFS(self, s):
        queue = [s]
        for u in queue:
            print(u, end=" ")
            queue += [v for v in dict.fromkeys(self.graph[u]) if v not in queue]

    def printGraph(self):
        print(dict(self.graph))


g = Graph(int(input("How many vertices? ")))
g.BFS(0)
