"""A model-written hand-in for examples/courses/weighted_matrix, with one slip."""

import heapq
from collections import deque


class DirectedGraph:
    def __init__(self):
        self.v_count = 0
        self.adj_matrix = []

    def _has(self, v):
        return 0 <= v < self.v_count

    def _after(self, v):
        return [w for w, weight in enumerate(self.adj_matrix[v]) if weight]

    def add_vertex(self):
        self.v_count += 1
        for row in self.adj_matrix:
            row.append(0)
        self.adj_matrix.append([0] * self.v_count)
        return self.v_count

    def add_edge(self, src, dst, weight=1):
        if self._has(src) and self._has(dst) and src != dst and weight > 0:
            self.adj_matrix[src][dst] = weight

    def remove_edge(self, src, dst):
        if self._has(src) and self._has(dst):
            self.adj_matrix[src][dst] = 0

    def get_vertices(self):
        return list(range(self.v_count))

    def get_edges(self):
        return [(v, w, self.adj_matrix[v][w]) for v in range(self.v_count) for w in self._after(v)]

    def is_valid_path(self, path):
        return all(self.adj_matrix[path[i - 1]][path[i]] for i in range(1, len(path)))

    def dfs(self, v_start, v_end=None):
        visited, stack = [], [v_start] if self._has(v_start) else []
        while stack and v_end not in visited:
            v = stack.pop()
            if v not in visited:
                visited.append(v)
                stack.extend(reversed(self._after(v)))
        return visited

    def bfs(self, v_start, v_end=None):
        visited, queue = [], deque([v_start] if self._has(v_start) else [])
        while queue and v_end not in visited:
            v = queue.pop()
            if v not in visited:
                visited.append(v)
                queue.extend(self._after(v))
        return visited

    def has_cycle(self):
        return any(v in self.bfs(w) for v, w, _ in self.get_edges())

    def dijkstra(self, src):
        distance = [float("inf")] * self.v_count
        heap = [(0, src)]
        while heap:
            so_far, v = heapq.heappop(heap)
            if so_far < distance[v]:
                distance[v] = so_far
                for w in self._after(v):
                    heapq.heappush(heap, (so_far + self.adj_matrix[v][w], w))
        return distance
