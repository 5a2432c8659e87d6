"""Model-written from the handout alone: plain classes, camelCase, textbook pseudocode."""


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


def newGraphNode(x):
    return Node(x)


def newSuccNode(pn):
    return SuccNode(pn)


def deallocGraphNode(p):
    pass


def deallocSuccNode(p):
    pass


def createGraph(x):
    g = Graph()
    g.first = newGraphNode(x)
    return g


def searchNode(g, x):
    p = g.first
    while p is not None and p.id != x:
        p = p.next
    return p


def searchEdge(g, prec, succ):
    p = searchNode(g, prec)
    if p is None:
        return None
    t = p.trail
    while t is not None and t.succ.id != succ:
        t = t.next
    return t


def insertNode(g, x):
    pn = newGraphNode(x)
    if pn is not None:
        last = g.first
        while last.next is not None:
            last = last.next
        last.next = pn
    return pn


def insertEdge(g, prec, succ):
    if searchEdge(g, prec, succ) is not None:
        return
    pPrec = searchNode(g, prec)
    if pPrec is None:
        pPrec = insertNode(g, prec)
    if pPrec is None:
        return
    pSucc = searchNode(g, succ)
    if pSucc is None:
        pSucc = insertNode(g, succ)
    if pSucc is None:
        return
    t = newSuccNode(pSucc)
    if t is not None:
        t.next = pPrec.trail
        pPrec.trail = t
        pSucc.nPred = pSucc.nPred + 1


def deleteEdge(p, target):
    prevT = None
    t = p.trail
    while t is not None and t.succ is not target:
        prevT = t
        t = t.next
    if t is not None:
        if prevT is None:
            p.trail = t.next
        else:
            prevT.next = t.next
        target.nPred = target.nPred - 1
        deallocSuccNode(t)


def deleteNode(g, x):
    pDel = searchNode(g, x)
    prevP = None
    p = g.first
    while p is not None:
        deleteEdge(p, pDel)
        if p.next is pDel:
            prevP = p
        p = p.next
    while pDel.trail is not None:
        deleteEdge(pDel, pDel.trail.succ)
    if prevP is None:
        g.first = pDel.next
    else:
        prevP.next = pDel.next
    deallocGraphNode(pDel)
