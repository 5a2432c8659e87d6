"""A multilist that follows the course note line by line. Model-written, and wrong on purpose.

It has both of the note's faults: deleteNode leaves the arcs that point at the deleted node, and
insertEdge follows NIL when a node cannot be allocated.
"""


class Node:
    def __init__(self, x):
        self.id = x
        self.nPred = 0
        self.trail = None
        self.next = None


class SuccNode:
    def __init__(self, pn):
        self.succ = pn
        self.next = None


class Graph:
    def __init__(self):
        self.first = None


def createGraph(x):
    g = Graph()
    g.first = newGraphNode(x)
    return g


def newGraphNode(x):
    return Node(x)


def deallocGraphNode(p):
    pass


def newSuccNode(pn):
    return SuccNode(pn)


def deallocSuccNode(p):
    pass


def searchNode(g, x):
    P = g.first
    while P is not None and P.id != x:
        P = P.next
    return P


def searchEdge(g, prec, succ):
    P = searchNode(g, prec)
    if P is not None:
        PT = P.trail
        while PT is not None and PT.succ.id != succ:
            PT = PT.next
    else:
        PT = None
    return PT


def insertNode(g, x):
    pn = newGraphNode(x)
    if pn is not None:
        if g.first is None:
            g.first = pn
        else:
            P = g.first
            while P.next is not None:
                P = P.next
            P.next = pn
    return pn


def insertEdge(g, prec, succ):
    P = searchNode(g, prec)
    if P is None:
        P = insertNode(g, prec)
    PS = searchNode(g, succ)
    if PS is None:
        PS = insertNode(g, succ)
    PT = searchEdge(g, prec, succ)
    if PT is None:
        PT = newSuccNode(PS)
        if PT is not None:
            PT.next = P.trail
            P.trail = PT
            PS.nPred = PS.nPred + 1


def deleteNode(g, x):
    P = g.first
    Pprec = None
    while P is not None and P.id != x:
        Pprec = P
        P = P.next
    if P is not None:
        Pdel = P
        if Pprec is None:
            g.first = P.next
        else:
            Pprec.next = P.next
        PT = P.trail
        while PT is not None:
            PTdel = PT
            PT.succ.nPred = PT.succ.nPred - 1
            PT = PT.next
            deallocSuccNode(PTdel)
        deallocGraphNode(Pdel)
