"""Model-written from the handout alone: PascalCase, lazy clearing, debug prints left in.

A removal leaves stale cells in the spare capacity. The next insert wipes those that it takes.
"""

CHUNK = 10


class Vertex:
    Degree = 0
    InDegree = 0
    OutDegree = 0

    def __init__(self, Element, Index):
        self.Element = Element
        self.Index = Index


class Edge:
    def __init__(self, Element, Vertex1, Vertex2):
        self.Element = Element
        self.Vertex1 = Vertex1
        self.Vertex2 = Vertex2
        self.Directed = True


class Graph:
    def __init__(self):
        self._NumVertices = 0
        self._NumEdges = 0
        self._Vertex = []
        self._Edge = []

    def InsertVertex(self, Element):
        N = self._NumVertices
        print("DEBUG InsertVertex", repr(Element), "at", N)
        if len(self._Vertex) == N:
            print("growing to", N + CHUNK)
            self._Vertex += [None] * CHUNK
            for Row in self._Edge:
                Row += [None] * CHUNK
            self._Edge += [[None] * (N + CHUNK) for _ in range(CHUNK)]
        for K in range(N + 1):
            self._Edge[N][K] = self._Edge[K][N] = None
        self._Vertex[N] = Vertex(Element, N)
        self._NumVertices += 1
        return self._Vertex[N]

    def InsertEdge(self, First, Second, Element):
        E = self.InsertDirectedEdge(First, Second, Element)
        self.MakeUndirected(E)
        return E

    def InsertDirectedEdge(self, First, Second, Element):
        print("DEBUG edge", First.Index, Second.Index)
        E = self._Edge[First.Index][Second.Index] = Edge(Element, First, Second)
        First.Degree += 1
        First.OutDegree += 1
        Second.Degree += 1
        Second.InDegree += 1
        self._NumEdges += 1
        return E

    def RemoveVertex(self, V):
        Hole, Last = V.Index, self._NumVertices - 1
        print("DEBUG RemoveVertex", Hole, "<-", Last)
        for K in range(Last + 1):
            if self._Edge[Hole][K]:
                self.RemoveEdge(self._Edge[Hole][K])
            if self._Edge[K][Hole]:
                self.RemoveEdge(self._Edge[K][Hole])
        for K in range(Last):
            self._Edge[Hole][K] = self._Edge[Last][K]
            self._Edge[K][Hole] = self._Edge[K][Last]
        self._Vertex[Hole] = self._Vertex[Last]
        self._Vertex[Hole].Index = Hole
        self._NumVertices = Last
        return True

    def RemoveEdge(self, E):
        A, B = E.Vertex1, E.Vertex2
        print("  dropping", E.Element)
        if E.Directed:
            A.OutDegree -= 1
            B.InDegree -= 1
        else:
            self._Edge[B.Index][A.Index] = None
        self._Edge[A.Index][B.Index] = None
        A.Degree -= 1
        B.Degree -= 1
        self._NumEdges -= 1
        return True

    def MakeUndirected(self, E):
        if E.Directed:
            E.Directed = False
            E.Vertex1.OutDegree -= 1
            E.Vertex2.InDegree -= 1
            self._Edge[E.Vertex2.Index][E.Vertex1.Index] = E

    def ReverseDirection(self, E):
        A, B = E.Vertex1, E.Vertex2
        self._Edge[A.Index][B.Index] = None
        self._Edge[B.Index][A.Index] = E
        A.OutDegree -= 1
        A.InDegree += 1
        B.OutDegree += 1
        B.InDegree -= 1
        E.Vertex1, E.Vertex2 = B, A

    def SetDirectionFrom(self, E, V):
        if E.Vertex1.Index != V.Index:
            self.ReverseDirection(E)

    def SetDirectionTo(self, E, V):
        if E.Vertex2.Index != V.Index:
            self.ReverseDirection(E)

    def ReplaceElement(self, P, Element):
        Old = P.Element
        P.Element = Element
        return Old

    def SwapElements(self, P, Q):
        P.Element, Q.Element = Q.Element, P.Element

    def NumVertices(self):
        return self._NumVertices

    def NumEdges(self):
        return self._NumEdges

    def Size(self):
        return self.NumEdges() + self.NumVertices()

    def IsEmpty(self):
        return self.NumVertices() < 1

    def Vertices(self):
        return [self._Vertex[K] for K in range(self._NumVertices)]

    def Edges(self):
        return self.DirectedEdges() + self.UndirectedEdges()

    def DirectedEdges(self):
        return [E for V in self.Vertices() for E in self.OutIncidentEdges(V)]

    def UndirectedEdges(self):
        Lower = [E for K in range(self._NumVertices) for E in self._Edge[K][:K]]
        return [E for E in Lower if E and not E.Directed]

    def Elements(self):
        return [P.Element for P in self.Positions()]

    def Positions(self):
        return self.Edges() + self.Vertices()

    def AVertex(self):
        return self._Vertex[self._NumVertices - 1]

    def Degree(self, V):
        return V.Degree

    def InDegree(self, V):
        return V.InDegree

    def OutDegree(self, V):
        return V.OutDegree

    def IncidentEdges(self, V):
        Found = []
        for K in range(self._NumVertices):
            Out, In = self._Edge[V.Index][K], self._Edge[K][V.Index]
            if Out:
                Found.append(Out)
            if In and In is not Out:
                Found.append(In)
        return Found

    def InIncidentEdges(self, V):
        return [E for E in self.IncidentEdges(V) if E.Directed and E.Vertex2 is V]

    def OutIncidentEdges(self, V):
        return [E for E in self.IncidentEdges(V) if E.Directed and E.Vertex1 is V]

    def AdjacentVertices(self, V):
        return [self.Opposite(V, E) for E in self.IncidentEdges(V)]

    def InAdjacentVertices(self, V):
        return [E.Vertex1 for E in self.InIncidentEdges(V)]

    def OutAdjacentVertices(self, V):
        return [E.Vertex2 for E in self.OutIncidentEdges(V)]

    def AreAdjacent(self, First, Second):
        print("adjacent?", First.Index, Second.Index, end=" ")
        if self._Edge[First.Index][Second.Index]:
            return True
        return self._Edge[Second.Index][First.Index] is not None

    def EndVertices(self, E):
        return E.Vertex1, E.Vertex2

    def Opposite(self, V, E):
        return E.Vertex2 if V is E.Vertex1 else E.Vertex1

    def Origin(self, E):
        return E.Vertex1

    def Destination(self, E):
        return E.Vertex2

    def IsDirected(self, E):
        return E.Directed


if __name__ == "__main__":
    G = Graph()
    G.InsertEdge(G.InsertVertex("a"), G.InsertVertex("b"), "ab")
    print(G.Elements())
