"""Model-written from the handout alone: plain classes, camelCase, textbook pseudocode.

The arrays have spare capacity and double when they are full.
"""


class Vertex:
    def __init__(self, element, index):
        self.element = element
        self.index = index
        self.degree = 0
        self.inDegree = 0
        self.outDegree = 0


class Edge:
    def __init__(self, vertex1, vertex2, element, directed):
        self.element = element
        self.directed = directed
        self.vertex1 = vertex1
        self.vertex2 = vertex2


class Graph:
    def __init__(self):
        self._numVertices = 0
        self._numEdges = 0
        self._vertex = [None] * 4
        self._edge = [[None] * 4 for _ in range(4)]

    def _grow(self):
        n = len(self._vertex)
        self._vertex = self._vertex + [None] * n
        newEdge = [[None] * (2 * n) for _ in range(2 * n)]
        for i in range(n):
            newEdge[i][:n] = self._edge[i]
        self._edge = newEdge

    def _addEdge(self, e):
        v, w = e.vertex1, e.vertex2
        self._edge[v.index][w.index] = e
        if e.directed:
            v.outDegree += 1
            w.inDegree += 1
        else:
            self._edge[w.index][v.index] = e
        v.degree += 1
        w.degree += 1
        self._numEdges += 1
        return e

    def insertVertex(self, o):
        if self._numVertices == len(self._vertex):
            self._grow()
        v = Vertex(o, self._numVertices)
        self._vertex[v.index] = v
        self._numVertices += 1
        return v

    def insertEdge(self, v, w, o):
        return self._addEdge(Edge(v, w, o, False))

    def insertDirectedEdge(self, v, w, o):
        return self._addEdge(Edge(v, w, o, True))

    def removeVertex(self, v):
        for e in self.incidentEdges(v):
            self.removeEdge(e)
        i = v.index
        last = self._numVertices - 1
        if i != last:
            for j in range(last):
                if j != i:
                    self._edge[i][j] = self._edge[last][j]
                    self._edge[j][i] = self._edge[j][last]
                    self._edge[last][j] = None
                    self._edge[j][last] = None
            self._vertex[i] = self._vertex[last]
            self._vertex[i].index = i
        self._vertex[last] = None
        self._numVertices = last
        return v.element

    def removeEdge(self, e):
        v, w = e.vertex1, e.vertex2
        self._edge[v.index][w.index] = None
        if e.directed:
            v.outDegree -= 1
            w.inDegree -= 1
        else:
            self._edge[w.index][v.index] = None
        v.degree -= 1
        w.degree -= 1
        self._numEdges -= 1
        return e.element

    def makeUndirected(self, e):
        self.removeEdge(e)
        e.directed = False
        self._addEdge(e)

    def reverseDirection(self, e):
        self.removeEdge(e)
        e.vertex1, e.vertex2 = e.vertex2, e.vertex1
        self._addEdge(e)

    def setDirectionFrom(self, e, v):
        if e.vertex2 is v:
            self.reverseDirection(e)

    def setDirectionTo(self, e, v):
        if e.vertex1 is v:
            self.reverseDirection(e)

    def replaceElement(self, p, o):
        old = p.element
        p.element = o
        return old

    def swapElements(self, p, q):
        temp = p.element
        p.element = q.element
        q.element = temp

    def numVertices(self):
        return self._numVertices

    def numEdges(self):
        return self._numEdges

    def size(self):
        return self._numVertices + self._numEdges

    def isEmpty(self):
        return self._numVertices == 0

    def vertices(self):
        return self._vertex[: self._numVertices]

    def edges(self):
        result = []
        for i in range(self._numVertices):
            for j in range(self._numVertices):
                e = self._edge[i][j]
                if e is not None and (e.directed or i < j):
                    result.append(e)
        return result

    def directedEdges(self):
        return [e for e in self.edges() if e.directed]

    def undirectedEdges(self):
        return [e for e in self.edges() if not e.directed]

    def elements(self):
        return [p.element for p in self.positions()]

    def positions(self):
        return self.vertices() + self.edges()

    def aVertex(self):
        return self._vertex[0]

    def degree(self, v):
        return v.degree

    def inDegree(self, v):
        return v.inDegree

    def outDegree(self, v):
        return v.outDegree

    def incidentEdges(self, v):
        result = self.inIncidentEdges(v)
        for j in range(self._numVertices):
            if self._edge[v.index][j] is not None:
                result.append(self._edge[v.index][j])
        return result

    def inIncidentEdges(self, v):
        result = []
        for i in range(self._numVertices):
            e = self._edge[i][v.index]
            if e is not None and e.directed:
                result.append(e)
        return result

    def outIncidentEdges(self, v):
        result = []
        for j in range(self._numVertices):
            e = self._edge[v.index][j]
            if e is not None and e.directed:
                result.append(e)
        return result

    def adjacentVertices(self, v):
        return [self.opposite(v, e) for e in self.incidentEdges(v)]

    def inAdjacentVertices(self, v):
        return [e.vertex1 for e in self.inIncidentEdges(v)]

    def outAdjacentVertices(self, v):
        return [e.vertex2 for e in self.outIncidentEdges(v)]

    def areAdjacent(self, v, w):
        return self._edge[v.index][w.index] is not None or self._edge[w.index][v.index] is not None

    def endVertices(self, e):
        return [e.vertex1, e.vertex2]

    def opposite(self, v, e):
        if e.vertex1 is v:
            return e.vertex2
        return e.vertex1

    def origin(self, e):
        return e.vertex1

    def destination(self, e):
        return e.vertex2

    def isDirected(self, e):
        return e.directed
