"""A simple graph as an adjacency map: each vertex maps its neighbours to the edges between them."""


class Vertex:
    def __init__(self, element):
        self._element = element

    def element(self):
        return self._element


class Edge:
    def __init__(self, origin, destination, element):
        self._ends = (origin, destination)
        self._element = element

    def endpoints(self):
        return self._ends

    def opposite(self, v):
        origin, destination = self._ends
        return destination if v is origin else origin

    def element(self):
        return self._element


class Graph:
    def __init__(self, directed=False):
        self._directed = directed
        self._leaving = {}
        # An undirected edge leaves both of its ends, so one map serves both ways.
        self._arriving = {} if directed else self._leaving

    def is_directed(self):
        return self._directed

    def vertex_count(self):
        return len(self._leaving)

    def vertices(self):
        return list(self._leaving)

    def edge_count(self):
        return len(self.edges())

    def edges(self):
        return [e for v in self._leaving for e in self.incident_edges(v) if e.endpoints()[0] is v]

    def get_edge(self, u, v):
        return self._leaving[u].get(v)

    def degree(self, v, outgoing=True):
        return len(self.incident_edges(v, outgoing))

    def incident_edges(self, v, outgoing=True):
        side = self._leaving if outgoing else self._arriving
        return list(side[v].values())

    def insert_vertex(self, x=None):
        v = Vertex(x)
        self._leaving[v] = {}
        self._arriving[v] = {}
        return v

    def insert_edge(self, u, v, x=None):
        if u is v:
            raise ValueError("an edge needs two different vertices")
        if v in self._leaving[u]:
            raise ValueError("that edge is already there")
        e = Edge(u, v, x)
        self._leaving[u][v] = e
        self._arriving[v][u] = e
        return e

    def remove_edge(self, e):
        u, v = e.endpoints()
        del self._leaving[u][v]
        del self._arriving[v][u]
        return e.element()

    def remove_vertex(self, v):
        for e in self.incident_edges(v):
            self.remove_edge(e)
        for e in self.incident_edges(v, outgoing=False):
            self.remove_edge(e)
        del self._leaving[v]
        self._arriving.pop(v, None)
        return v.element()

    def topological_order(self):
        if not self._directed:
            raise ValueError("an undirected graph has no topological order")
        waiting_for = {v: self.degree(v, outgoing=False) for v in self._leaving}
        ready = [v for v, count in waiting_for.items() if count == 0]
        order = []
        while ready:
            u = ready.pop()
            order.append(u)
            for e in self.incident_edges(u):
                _, v = e.endpoints()
                waiting_for[v] -= 1
                if waiting_for[v] == 0:
                    ready.append(v)
        if len(order) < self.vertex_count():
            raise ValueError("the graph has a cycle")
        return order

    def minimum_spanning_tree(self):
        cluster = {v: v for v in self._leaving}

        def root(v):
            while cluster[v] is not v:
                v = cluster[v]
            return v

        tree = []
        for e in sorted(self.edges(), key=Edge.element):
            u, v = e.endpoints()
            if root(u) is not root(v):
                cluster[root(u)] = root(v)
                tree.append(e)
        return tree
