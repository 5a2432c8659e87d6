"""Model-written from the handout alone: __slots__, methods on Graph, a tail pointer.

insert_edge allocates everything before it links anything, and gives it all back on failure.
"""


class Node:
    __slots__ = ("id", "n_pred", "next", "trail")

    def __init__(self, key):
        self.id, self.n_pred = key, 0
        self.trail = self.next = None


class SuccNode:
    __slots__ = ("next", "succ")

    def __init__(self, leader):
        self.succ, self.next = leader, None


def new_graph_node(x):
    return Node(x)


def new_succ_node(pn):
    return SuccNode(pn)


def dealloc_graph_node(p):
    p.trail = p.next = None


def dealloc_succ_node(p):
    p.succ = p.next = None


class Graph:
    __slots__ = ("first", "last")

    def __init__(self, x):
        self.first = self.last = new_graph_node(x)

    def __iter__(self):
        leader = self.first
        while leader is not None:
            yield leader
            leader = leader.next

    def _append(self, leader):
        self.last.next = leader
        self.last = leader

    def search_node(self, x):
        for leader in self:
            if leader.id == x:
                return leader
        return None

    def search_edge(self, prec, succ):
        source, target = self.search_node(prec), self.search_node(succ)
        if source is None or target is None:
            return None
        arc = source.trail
        while arc is not None and arc.succ is not target:
            arc = arc.next
        return arc

    def insert_node(self, x):
        leader = new_graph_node(x)
        if leader is not None:
            self._append(leader)
        return leader

    def insert_edge(self, prec, succ):
        if self.search_edge(prec, succ) is not None:
            return
        ends = {key: self.search_node(key) for key in (prec, succ)}
        fresh = {key: new_graph_node(key) for key, found in ends.items() if found is None}
        ends.update(fresh)
        arc = None if None in ends.values() else new_succ_node(ends[succ])
        if arc is None:
            for leader in fresh.values():
                if leader is not None:
                    dealloc_graph_node(leader)
            return
        for leader in fresh.values():
            self._append(leader)
        arc.next, ends[prec].trail = ends[prec].trail, arc
        ends[succ].n_pred += 1

    def delete_node(self, x):
        before, doomed = None, self.first
        while doomed.id != x:
            before, doomed = doomed, doomed.next
        if before is None:
            self.first = doomed.next
        else:
            before.next = doomed.next
        if self.last is doomed:
            self.last = before

        while (arc := doomed.trail) is not None:
            doomed.trail = arc.next
            arc.succ.n_pred -= 1
            dealloc_succ_node(arc)

        for leader in self:
            if doomed.n_pred == 0:
                break
            owner, link = leader, "trail"
            while (arc := getattr(owner, link)) is not None:
                if arc.succ is doomed:
                    setattr(owner, link, arc.next)
                    doomed.n_pred -= 1
                    dealloc_succ_node(arc)
                    break
                owner, link = arc, "next"
        dealloc_graph_node(doomed)
