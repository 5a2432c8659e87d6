"""A right multilist in a student's style, model-written. The corpus edits this text."""


class Node:
    def __init__(self, x):
        self.id = x
        self.n_pred = 0
        self.trail = None
        self.next = None


class SuccNode:
    def __init__(self, succ):
        self.succ = succ
        self.next = None


class Graph:
    def __init__(self):
        self.first = None


def new_graph_node(x):
    return Node(x)


def new_succ_node(pn):
    return SuccNode(pn)


def dealloc_graph_node(p):
    pass


def dealloc_succ_node(p):
    pass


def create_graph(x):
    g = Graph()
    g.first = new_graph_node(x)
    return g


def search_node(g, x):
    p = g.first
    while p is not None and p.id != x:
        p = p.next
    return p


def search_edge(g, prec, succ):
    p = search_node(g, prec)
    if p is None:
        return None
    t = p.trail
    while t is not None and t.succ.id != succ:
        t = t.next
    return t


def insert_node(g, x):
    pn = new_graph_node(x)
    if pn is None:
        return None
    last = g.first
    while last.next is not None:
        last = last.next
    last.next = pn
    return pn


def insert_edge(g, prec, succ):
    source = search_node(g, prec)
    if source is None:
        source = insert_node(g, prec)
    target = search_node(g, succ)
    if target is None:
        target = insert_node(g, succ)
    if source is None or target is None:
        return
    if search_edge(g, prec, succ) is not None:
        return
    t = new_succ_node(target)
    if t is not None:
        t.next = source.trail
        source.trail = t
        target.n_pred += 1


def delete_node(g, x):
    node = search_node(g, x)

    # arcs into the node
    p = g.first
    while p is not None:
        prev = None
        t = p.trail
        while t is not None and t.succ is not node:
            prev = t
            t = t.next
        if t is not None:
            if prev is None:
                p.trail = t.next
            else:
                prev.next = t.next
            dealloc_succ_node(t)
        p = p.next

    # arcs out of the node
    while node.trail is not None:
        arc = node.trail
        node.trail = arc.next
        arc.succ.n_pred -= 1
        dealloc_succ_node(arc)

    if g.first is node:
        g.first = node.next
    else:
        before = g.first
        while before.next is not node:
            before = before.next
        before.next = node.next
    dealloc_graph_node(node)
