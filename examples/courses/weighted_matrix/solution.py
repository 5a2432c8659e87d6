"""A directed graph with positive weights, stored as a matrix."""

import heapq
import math
from collections import deque
from itertools import pairwise


class DirectedGraph:
    def __init__(self, start_edges=None):
        self.v_count = 0
        self.adj_matrix = []
        for src, dst, weight in start_edges or []:
            while self.v_count <= max(src, dst):
                self.add_vertex()
            self.add_edge(src, dst, weight)

    def add_vertex(self):
        """Add a vertex with the next index, and return the number of vertices."""
        self.v_count += 1
        for row in self.adj_matrix:
            row.append(0)
        self.adj_matrix.append([0] * self.v_count)
        return self.v_count

    def add_edge(self, src, dst, weight=1):
        """Set the weight from src to dst. Ignore a loop, an absent end or a weight below 1."""
        if self._has(src) and self._has(dst) and src != dst and weight > 0:
            self.adj_matrix[src][dst] = weight

    def remove_edge(self, src, dst):
        """Remove the edge from src to dst, if there is one."""
        if self._has(src) and self._has(dst):
            self.adj_matrix[src][dst] = 0

    def get_vertices(self):
        """List the vertices, in any order."""
        return list(range(self.v_count))

    def get_edges(self):
        """List the edges as (src, dst, weight), in any order."""
        return [
            (src, dst, self.adj_matrix[src][dst])
            for src in range(self.v_count)
            for dst in self._successors(src)
        ]

    def is_valid_path(self, path):
        """Tell whether an edge leads from each vertex of path to the next."""
        return all(dst in self._successors(src) for src, dst in pairwise(path))

    def dfs(self, v_start, v_end=None):
        """List the vertices as a depth-first search visits them, up to v_end."""
        if not self._has(v_start):
            return []
        visited = []
        stack = [v_start]
        while stack and v_end not in visited:
            v = stack.pop()
            if v not in visited:
                visited.append(v)
                stack.extend(reversed(self._successors(v)))
        return visited

    def bfs(self, v_start, v_end=None):
        """List the vertices as a breadth-first search visits them, up to v_end."""
        if not self._has(v_start):
            return []
        visited = []
        queue = deque([v_start])
        while queue and v_end not in visited:
            v = queue.popleft()
            if v not in visited:
                visited.append(v)
                queue.extend(self._successors(v))
        return visited

    def has_cycle(self):
        """Tell whether the graph has a directed cycle."""
        # Peel off the vertices that lead nowhere. Only a cycle can stop the peeling.
        left = set(range(self.v_count))
        while left:
            dead_ends = {v for v in left if left.isdisjoint(self._successors(v))}
            if not dead_ends:
                return True
            left -= dead_ends
        return False

    def dijkstra(self, src):
        """List the least total weight from src to each vertex: infinity if there is no way."""
        distances = [math.inf] * self.v_count
        heap = [(0, src)]
        while heap:
            distance, v = heapq.heappop(heap)
            if distances[v] == math.inf:
                distances[v] = distance
                for successor in self._successors(v):
                    heapq.heappush(heap, (distance + self.adj_matrix[v][successor], successor))
        return distances

    def _has(self, v):
        return v in range(self.v_count)

    def _successors(self, v):
        return [dst for dst, weight in enumerate(self.adj_matrix[v]) if weight > 0]
