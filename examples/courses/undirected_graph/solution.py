"""An undirected graph, stored as a dictionary of neighbour lists."""

from collections import deque
from itertools import pairwise


class UndirectedGraph:
    def __init__(self, start_edges=None):
        self.adj_list = {}
        for u, v in start_edges or []:
            self.add_edge(u, v)

    def add_vertex(self, v):
        """Add the vertex v, unless the graph has it."""
        if v not in self.adj_list:
            self.adj_list[v] = []

    def add_edge(self, u, v):
        """Join u and v, adding either if it is new. Ignore a loop or a repeated edge."""
        if u == v or self._joined(u, v):
            return
        self.add_vertex(u)
        self.add_vertex(v)
        self.adj_list[u].append(v)
        self.adj_list[v].append(u)

    def remove_edge(self, u, v):
        """Remove the edge between u and v, if there is one."""
        if self._joined(u, v):
            self.adj_list[u].remove(v)
            self.adj_list[v].remove(u)

    def remove_vertex(self, v):
        """Remove v with its edges, if the graph has it."""
        for neighbour in self.adj_list.pop(v, []):
            self.adj_list[neighbour].remove(v)

    def get_vertices(self):
        """List the vertices, in any order."""
        return list(self.adj_list)

    def get_edges(self):
        """List each edge once, as a pair, in any order."""
        return [(u, v) for u in self.adj_list for v in self.adj_list[u] if u < v]

    def is_valid_path(self, path):
        """Tell whether path holds only vertices, each joined to the one before it."""
        if any(v not in self.adj_list for v in path):
            return False
        return all(self._joined(u, v) for u, v in pairwise(path))

    def dfs(self, v_start, v_end=None):
        """List the vertices as a depth-first search visits them, up to v_end."""
        if v_start not in self.adj_list:
            return []
        visited = []
        stack = [v_start]
        while stack and v_end not in visited:
            v = stack.pop()
            if v not in visited:
                visited.append(v)
                stack.extend(sorted(self.adj_list[v], reverse=True))
        return visited

    def bfs(self, v_start, v_end=None):
        """List the vertices as a breadth-first search visits them, up to v_end."""
        if v_start not in self.adj_list:
            return []
        visited = []
        queue = deque([v_start])
        while queue and v_end not in visited:
            v = queue.popleft()
            if v not in visited:
                visited.append(v)
                queue.extend(sorted(self.adj_list[v]))
        return visited

    def count_connected_components(self):
        """Count the connected components."""
        count = 0
        reached = set()
        for v in self.adj_list:
            if v not in reached:
                count += 1
                reached.update(self.bfs(v))
        return count

    def has_cycle(self):
        """Tell whether the graph has a cycle."""
        # A forest has one edge fewer than vertices in each of its trees.
        edges_of_a_forest = len(self.adj_list) - self.count_connected_components()
        return len(self.get_edges()) > edges_of_a_forest

    def _joined(self, u, v):
        return v in self.adj_list.get(u, [])
