"""An edge is one argument, and no method adds a vertex."""


class Graph:
    def __init__(self, graph_dict=None):
        self.graph_dict = graph_dict or {}

    def add_edge(self, edge):
        first, second = edge
        self.graph_dict.setdefault(first, set()).add(second)
        self.graph_dict.setdefault(second, set()).add(first)

    def all_vertices(self):
        return list(self.graph_dict)

    def find_all_paths(self, start, end, path=()):
        path = [*path, start]
        if start == end:
            return [path]
        onward = [v for v in self.graph_dict[start] if v not in path]
        return [found for v in onward for found in self.find_all_paths(v, end, path)]
