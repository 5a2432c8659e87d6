"""Model-written from the handout alone: plain classes, camelCase, textbook pseudocode."""


class Vertex:
    def __init__(self, element):
        self.element = element
        self.degree = 0
        self.inDegree = 0
        self.outDegree = 0
        self.iIn = set()
        self.iOut = set()
        self.iUn = set()


class Edge:
    def __init__(self, vertex1, vertex2, element, directed):
        self.element = element
        self.directed = directed
        self.vertex1 = vertex1
        self.vertex2 = vertex2
        self.pointers = []


class Graph:
    def __init__(self):
        self._vertices = set()
        self._edges = set()

    def _attach(self, e):
        if e.directed:
            e.pointers = [e.vertex1.iOut, e.vertex2.iIn]
            e.vertex1.outDegree += 1
            e.vertex2.inDegree += 1
        else:
            e.pointers = [e.vertex1.iUn, e.vertex2.iUn]
        for incidenceSet in e.pointers:
            incidenceSet.add(e)
        e.vertex1.degree += 1
        e.vertex2.degree += 1
        self._edges.add(e)

    def insertVertex(self, o):
        v = Vertex(o)
        self._vertices.add(v)
        return v

    def insertEdge(self, v, w, o):
        e = Edge(v, w, o, False)
        self._attach(e)
        return e

    def insertDirectedEdge(self, v, w, o):
        e = Edge(v, w, o, True)
        self._attach(e)
        return e

    def removeVertex(self, v):
        for e in self.incidentEdges(v):
            self.removeEdge(e)
        self._vertices.remove(v)
        return v.element

    def removeEdge(self, e):
        for incidenceSet in e.pointers:
            incidenceSet.remove(e)
        if e.directed:
            e.vertex1.outDegree -= 1
            e.vertex2.inDegree -= 1
        e.vertex1.degree -= 1
        e.vertex2.degree -= 1
        self._edges.remove(e)
        return e.element

    def makeUndirected(self, e):
        self.removeEdge(e)
        e.directed = False
        self._attach(e)

    def reverseDirection(self, e):
        self.removeEdge(e)
        temp = e.vertex1
        e.vertex1 = e.vertex2
        e.vertex2 = temp
        self._attach(e)

    def setDirectionFrom(self, e, v):
        if e.vertex1 is not v:
            self.reverseDirection(e)

    def setDirectionTo(self, e, v):
        if e.vertex2 is not v:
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
        return len(self._vertices)

    def numEdges(self):
        return len(self._edges)

    def size(self):
        return self.numVertices() + self.numEdges()

    def isEmpty(self):
        return self.numVertices() == 0

    def vertices(self):
        return list(self._vertices)

    def edges(self):
        return list(self._edges)

    def directedEdges(self):
        return [e for e in self._edges if e.directed]

    def undirectedEdges(self):
        return [e for e in self._edges if not e.directed]

    def elements(self):
        return [p.element for p in self.positions()]

    def positions(self):
        return self.vertices() + self.edges()

    def aVertex(self):
        return next(iter(self._vertices))

    def degree(self, v):
        return v.degree

    def inDegree(self, v):
        return v.inDegree

    def outDegree(self, v):
        return v.outDegree

    def incidentEdges(self, v):
        return list(v.iIn) + list(v.iOut) + list(v.iUn)

    def inIncidentEdges(self, v):
        return list(v.iIn)

    def outIncidentEdges(self, v):
        return list(v.iOut)

    def adjacentVertices(self, v):
        return [self.opposite(v, e) for e in self.incidentEdges(v)]

    def inAdjacentVertices(self, v):
        return [e.vertex1 for e in v.iIn]

    def outAdjacentVertices(self, v):
        return [e.vertex2 for e in v.iOut]

    def areAdjacent(self, v, w):
        if v.degree > w.degree:
            v, w = w, v
        return w in self.adjacentVertices(v)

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
