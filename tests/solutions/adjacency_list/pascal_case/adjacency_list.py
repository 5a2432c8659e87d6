"""Model-written from the handout alone: PascalCase, a count of neighbours, debug prints."""

from collections import Counter


class Vertex:
    def __init__(self, Element):
        self.Element = Element
        self.Incoming = set()
        self.Outgoing = set()
        self.Undirected = set()
        self.Degree = 0
        self.InDegree = 0
        self.OutDegree = 0
        self.Neighbours = Counter()

    def Meet(self, Other, Change):
        self.Degree += Change
        self.Neighbours[Other] += Change
        if self.Neighbours[Other] == 0:
            del self.Neighbours[Other]


class Edge:
    def __init__(self, Origin, Destination, Element):
        self.Element = Element
        self.Origin = Origin
        self.Destination = Destination
        self.Directed = False


class Graph:
    def __init__(self):
        print("new graph")
        self.__Vertices = set()
        self.__Edges = set()

    def Orient(self, E, From, To):
        """Give the undirected edge E a direction."""
        From.Undirected.remove(E)
        To.Undirected.remove(E)
        From.Outgoing.add(E)
        To.Incoming.add(E)
        From.OutDegree += 1
        To.InDegree += 1
        E.Origin, E.Destination, E.Directed = From, To, True

    def InsertVertex(self, Element):
        print("DEBUG InsertVertex", repr(Element))
        V = Vertex(Element)
        self.__Vertices.add(V)
        return V

    def InsertEdge(self, First, Second, Element):
        print("DEBUG InsertEdge", First.Element, Second.Element)
        E = Edge(First, Second, Element)
        for V, W in ((First, Second), (Second, First)):
            V.Undirected.add(E)
            V.Meet(W, 1)
        self.__Edges.add(E)
        return E

    def InsertDirectedEdge(self, First, Second, Element):
        E = self.InsertEdge(First, Second, Element)
        self.Orient(E, First, Second)
        return E

    def RemoveVertex(self, V):
        print("DEBUG RemoveVertex, degree", V.Degree)
        for E in self.IncidentEdges(V):
            self.RemoveEdge(E)
        self.__Vertices.discard(V)
        return True

    def RemoveEdge(self, E):
        print("  dropping", E.Element)
        self.MakeUndirected(E)
        for V in self.EndVertices(E):
            V.Undirected.discard(E)
            V.Meet(self.Opposite(V, E), -1)
        self.__Edges.discard(E)
        return True

    def MakeUndirected(self, E):
        if not E.Directed:
            return
        E.Origin.Outgoing.remove(E)
        E.Origin.OutDegree -= 1
        E.Origin.Undirected.add(E)
        E.Destination.Incoming.remove(E)
        E.Destination.InDegree -= 1
        E.Destination.Undirected.add(E)
        E.Directed = False

    def ReverseDirection(self, E):
        self.SetDirectionTo(E, E.Origin)

    def SetDirectionFrom(self, E, V):
        self.MakeUndirected(E)
        self.Orient(E, V, self.Opposite(V, E))

    def SetDirectionTo(self, E, V):
        self.MakeUndirected(E)
        self.Orient(E, self.Opposite(V, E), V)

    def ReplaceElement(self, P, Element):
        Old = P.Element
        P.Element = Element
        return Old

    def SwapElements(self, P, Q):
        P.Element, Q.Element = Q.Element, P.Element

    def NumVertices(self):
        return len(self.__Vertices)

    def NumEdges(self):
        return len(self.__Edges)

    def Size(self):
        return self.NumEdges() + self.NumVertices()

    def IsEmpty(self):
        return self.NumVertices() < 1

    def Vertices(self):
        return self.__Vertices

    def Edges(self):
        return self.__Edges

    def DirectedEdges(self):
        return set().union(*(V.Outgoing for V in self.__Vertices))

    def UndirectedEdges(self):
        return set().union(*(V.Undirected for V in self.__Vertices))

    def Elements(self):
        return [P.Element for P in self.Positions()]

    def Positions(self):
        return self.__Vertices.union(self.__Edges)

    def AVertex(self):
        return max(self.__Vertices, key=self.Degree)

    def Degree(self, V):
        return V.Degree

    def InDegree(self, V):
        return V.InDegree

    def OutDegree(self, V):
        return V.OutDegree

    def IncidentEdges(self, V):
        return V.Undirected.union(V.Incoming, V.Outgoing)

    def InIncidentEdges(self, V):
        return V.Incoming

    def OutIncidentEdges(self, V):
        return V.Outgoing

    def AdjacentVertices(self, V):
        return V.Neighbours.elements()

    def InAdjacentVertices(self, V):
        return [E.Origin for E in V.Incoming]

    def OutAdjacentVertices(self, V):
        return [E.Destination for E in V.Outgoing]

    def AreAdjacent(self, First, Second):
        print("adjacent?", First.Neighbours[Second], end=" ")
        return Second in First.Neighbours

    def EndVertices(self, E):
        return E.Origin, E.Destination

    def Opposite(self, V, E):
        return E.Destination if V is E.Origin else E.Origin

    def Origin(self, E):
        return E.Origin

    def Destination(self, E):
        return E.Destination

    def IsDirected(self, E):
        return E.Directed


if __name__ == "__main__":
    G = Graph()
    G.InsertEdge(G.InsertVertex("a"), G.InsertVertex("b"), "ab")
    print(G.Elements())
