"""Model-written from the handout alone: nested classes, name-mangled fields, accessors."""


class Graph:
    class Leader:
        def __init__(self, key):
            self.__id = key
            self.__nPred = 0
            self.__trail = None
            self.__next = None

        def has_id(self, key):
            return self.__id == key

        def get_next(self):
            return self.__next

        def set_next(self, leader):
            self.__next = leader

        def arc_to(self, key):
            arc = self.__trail
            while arc is not None:
                if arc.get_succ().has_id(key):
                    break
                arc = arc.get_next()
            return arc

        def push(self, arc):
            arc.set_next(self.__trail)
            self.__trail = arc
            arc.get_succ().__nPred += 1

        def drop_arcs_touching(self, leader):
            """Pop every trailer, and push back those that stay. That reverses them."""
            pending, self.__trail = self.__trail, None
            while pending is not None:
                arc, pending = pending, pending.get_next()
                arc.get_succ().__nPred -= 1
                if self is leader or arc.get_succ() is leader:
                    dealloc_succ_node(arc)
                else:
                    self.push(arc)

    class Trailer:
        def __init__(self, leader):
            self.__succ = leader
            self.__next = None

        def get_succ(self):
            return self.__succ

        def get_next(self):
            return self.__next

        def set_next(self, trailer):
            self.__next = trailer

    def __init__(self, x):
        self.__first = new_graph_node(x)

    def __locate(self, key):
        """Return the leader before key's and key's own; the last and None if it is absent."""
        previous, current = None, self.__first
        while current is not None and not current.has_id(key):
            previous, current = current, current.get_next()
        return previous, current

    def __obtain(self, key):
        previous, current = self.__locate(key)
        if current is None:
            current = new_graph_node(key)
            previous.set_next(current)
        return current

    def search_node(self, x):
        return self.__locate(x)[1]

    def search_edge(self, prec, succ):
        leader = self.search_node(prec)
        return None if leader is None else leader.arc_to(succ)

    def insert_node(self, x):
        return self.__obtain(x)

    def insert_edge(self, prec, succ):
        source = self.__obtain(prec)
        if source is None or source.arc_to(succ) is not None:
            return False
        target = self.__obtain(succ)
        arc = None if target is None else new_succ_node(target)
        if arc is None:
            return False
        source.push(arc)
        return True

    def delete_node(self, x):
        previous, target = self.__locate(x)
        if target is None:
            raise KeyError(x)
        leader = self.__first
        while leader is not None:
            leader.drop_arcs_touching(target)
            leader = leader.get_next()
        if previous is None:
            self.__first = target.get_next()
        else:
            previous.set_next(target.get_next())
        dealloc_graph_node(target)


def new_graph_node(x):
    return Graph.Leader(x)


def new_succ_node(pn):
    return Graph.Trailer(pn)


def dealloc_graph_node(p):
    del p


def dealloc_succ_node(p):
    del p
