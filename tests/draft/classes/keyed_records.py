"""Labels as keys, a record for each vertex, and ends that are made on demand."""


class Vertex:
    def __init__(self, key):
        self.id = key
        self.connectedTo = {}

    def addNeighbor(self, other, weight=0):
        self.connectedTo[other] = weight

    def getId(self):
        return self.id

    def getConnections(self):
        return self.connectedTo.keys()

    def getWeight(self, nbr):
        return self.connectedTo[nbr]


class Graph:
    def __init__(self):
        self.vertList = {}

    def addVertex(self, key):
        self.vertList[key] = Vertex(key)
        return self.vertList[key]

    def getVertex(self, n):
        return self.vertList.get(n)

    def __contains__(self, n):
        return n in self.vertList

    def addEdge(self, f, t, weight=0):
        for key in (f, t):
            if key not in self:
                self.addVertex(key)
        self.vertList[f].addNeighbor(self.vertList[t], weight)

    def getVertices(self):
        return self.vertList.keys()

    def __iter__(self):
        return iter(self.vertList.values())
