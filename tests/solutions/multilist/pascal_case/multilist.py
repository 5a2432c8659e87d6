"""Model-written from the handout alone: PascalCase, dummy heads, debug prints left in.

InsertEdge allocates its trailer first, and frees it if the arc turns out to be there.
"""

from types import SimpleNamespace

Nil = None


class Node:
    def __init__(self, X):
        self.Id = X
        self.NPred = 0
        self.Trail = Nil
        self.Next = Nil


class SuccNode:
    def __init__(self, Pn):
        self.Succ = Pn
        self.Next = Nil


class Graph:
    First = Nil


def NewGraphNode(X):
    print("alloc leader", X)
    return Node(X)


def NewSuccNode(Pn):
    print("alloc trailer ->", Pn.Id)
    return SuccNode(Pn)


def DeallocGraphNode(P):
    print("free leader", P.Id)


def DeallocSuccNode(P):
    print("free trailer")


def CreateGraph(X):
    G = Graph()
    InsertNode(G, X)
    return G


def SearchNode(G, X):
    P = G.First
    Found = False
    while P is not Nil and not Found:
        if P.Id == X:
            Found = True
        else:
            P = P.Next
    print("SearchNode", X, Found)
    return P


def SearchEdge(G, Prec, Succ):
    P = SearchNode(G, Prec)
    T = P.Trail if P else Nil
    while T:
        if T.Succ.Id == Succ:
            return T
        T = T.Next
    return Nil


def InsertNode(G, X):
    Dummy = SimpleNamespace(Next=G.First)
    Last = Dummy
    while Last.Next:
        Last = Last.Next
    Last.Next = NewGraphNode(X)
    G.First = Dummy.Next
    return Last.Next


def InsertEdge(G, Prec, Succ):
    print(f"DEBUG InsertEdge {Prec} -> {Succ}")
    for X in (Prec, Succ):
        if not SearchNode(G, X) and not InsertNode(G, X):
            print("out of memory!")
            return
    New = NewSuccNode(SearchNode(G, Succ))
    if not New:
        print("out of memory!")
        return
    P = SearchNode(G, Prec)
    Dummy = SimpleNamespace(Next=P.Trail)
    Last = Dummy
    while Last.Next:
        Last = Last.Next
        if Last.Succ is New.Succ:
            DeallocSuccNode(New)
            return
    Last.Next = New
    P.Trail = Dummy.Next
    New.Succ.NPred += 1


def DeleteNode(G, X):
    print("DEBUG DeleteNode", X)
    Leaders = SimpleNamespace(Next=G.First)
    Before = P = Leaders
    while P.Next:
        if P.Next.Id == X:
            Before = P
        P = P.Next
        Trailers = T = SimpleNamespace(Next=P.Trail)
        while T.Next:
            Arc = T.Next
            if X in (P.Id, Arc.Succ.Id):
                T.Next = Arc.Next
                Arc.Succ.NPred -= 1
                DeallocSuccNode(Arc)
            else:
                T = Arc
        P.Trail = Trailers.Next
    Gone = Before.Next
    Before.Next = Gone.Next
    G.First = Leaders.Next
    DeallocGraphNode(Gone)


if __name__ == "__main__":
    Demo = CreateGraph(1)
    InsertEdge(Demo, 1, 2)
    DeleteNode(Demo, 1)
