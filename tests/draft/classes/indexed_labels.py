"""Vertices are added by label and joined by index. The constructor shares its default."""


class Town:
    def __init__(self, label):
        self.label, self.seen = label, False


class Graph:
    def __init__(self, towns=[]):  # noqa: B006
        self.towns, self.matrix = towns, []

    def get_index(self, label):
        return self.labels().index(label)

    def labels(self):
        return [town.label for town in self.towns]

    def add_vertex(self, label):
        """Do nothing if it is already there."""
        if label not in self.labels():
            self.towns.append(Town(label))
            self.matrix = [[*row, 0] for row in self.matrix] + [[0] * len(self.towns)]

    def add_edge(self, start, finish, weight=1):
        self.matrix[start][finish] = weight

    def delete_edge(self, from_label, to_label):
        self.matrix[self.get_index(from_label)][self.get_index(to_label)] = 0

    def successors(self, label):
        row = self.matrix[self.get_index(label)]
        return [town.label for town, weight in zip(self.towns, row, strict=True) if weight]

    def dfs(self, v):
        self.towns[v].seen = True
        order = [self.towns[v].label]
        for other, weight in enumerate(self.matrix[v]):
            order += self.dfs(other) if weight and not self.towns[other].seen else []
        return order
