"""Weighted and undirected, with names that are not English."""

import heapq
from itertools import pairwise


class Peta:
    def __init__(self, nama):
        self.nama = nama
        self.jalan = {}

    def tambah_kota(self, kota):
        self.jalan.setdefault(kota, {})

    def tambah_jalan(self, asal, tujuan, jarak):
        self.jalan[asal][tujuan] = self.jalan[tujuan][asal] = jarak

    def daftar_kota(self):
        return sorted(self.jalan)

    def terpendek(self, asal, tujuan):
        heap, done = [(0, [asal])], set()
        while heap:
            cost, path = heapq.heappop(heap)
            if path[-1] == tujuan:
                return path
            if path[-1] not in done:
                done.add(path[-1])
                for kota, jarak in self.jalan[path[-1]].items():
                    heapq.heappush(heap, (cost + jarak, [*path, kota]))
        return []

    def rute(self, asal, tujuan, lewat=[]):  # noqa: B006
        path = self.terpendek(asal, tujuan)
        return sum(self.jalan[a][b] for a, b in pairwise(path)), path

    def kelompok(self):
        groups = []
        for kota in self.jalan:
            if not any(kota in group for group in groups):
                groups.append([other for other in self.jalan if self.terpendek(kota, other)])
        return groups
