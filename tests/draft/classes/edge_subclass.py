"""The caller makes nodes, and edges of a subclass. A function has a limit, and raises."""


class Node:
    def __init__(self, name):
        self.name = str(name)

    def get_name(self):
        return self.name

    def __eq__(self, other):
        return self.name == other.name

    def __hash__(self):
        return hash(self.name)


class Edge:
    def __init__(self, first, second):
        self.first, self.second = first, second

    def get_source(self):
        return self.first

    def get_destination(self):
        return self.second


class TollEdge(Edge):
    def __init__(self, first, second, minutes, toll):
        super().__init__(first, second)
        self.minutes, self.toll = minutes, toll

    def get_minutes(self):
        return self.minutes

    def get_toll(self):
        return self.toll


class Roads:
    def __init__(self):
        self.nodes, self.edges = set(), {}

    def has_node(self, node):
        return node in self.nodes

    def add_node(self, node):
        if self.has_node(node):
            raise ValueError("it is there")
        self.nodes.add(node)
        self.edges[node] = []

    def add_edge(self, edge):
        if not (self.has_node(edge.get_source()) and self.has_node(edge.get_destination())):
            raise ValueError("an end is absent")
        self.edges[edge.get_source()].append(edge)

    def leaving(self, node):
        return self.edges[node]


def extend(graph, path, goal, minutes, toll_left, found):
    if path[-1] == goal:
        found.append((minutes, path))
    for edge in graph.leaving(Node(path[-1])):
        name = edge.get_destination().get_name()
        if name not in path and edge.get_toll() <= toll_left:
            later, left = minutes + edge.get_minutes(), toll_left - edge.get_toll()
            extend(graph, [*path, name], goal, later, left, found)


def quickest(graph, start, end, max_toll):
    found = []
    extend(graph, [start], end, 0, max_toll, found)
    if not found:
        raise ValueError("there is no way")
    return min(found)[1]
