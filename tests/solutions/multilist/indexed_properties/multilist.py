"""Model-written from the handout alone: properties, dicts as indexes, a helper module."""

from chain import Chain, Link


class Node(Link):
    def __init__(self, key):
        super().__init__()
        self.key = key
        self.arcs = Chain()
        self.arc_by_target = {}
        self.predecessors = {}  # An ordered set of leaders.

    @property
    def id(self):
        return self.key

    @property
    def n_pred(self):
        return len(self.predecessors)

    @property
    def trail(self):
        return self.arcs.head


class SuccNode(Link):
    def __init__(self, target):
        super().__init__()
        self.target = target

    @property
    def succ(self):
        return self.target


class Graph:
    def __init__(self):
        self.leaders = Chain()
        self.by_id = {}

    @property
    def first(self):
        return self.leaders.head


def new_graph_node(x):
    return Node(x)


def new_succ_node(pn):
    return SuccNode(pn)


def dealloc_graph_node(p):
    """Free a leader."""


def dealloc_succ_node(p):
    """Free a trailer."""


def create_graph(x):
    graph = Graph()
    insert_node(graph, x)
    return graph


def search_node(graph, key):
    return graph.by_id.get(key)


def search_edge(graph, source, target):
    try:
        return graph.by_id[source].arc_by_target[target]
    except KeyError:
        return None


def insert_node(graph, key):
    node = new_graph_node(key)
    if node is not None:
        graph.leaders.append(node)
        graph.by_id[key] = node
    return node


def insert_edge(graph, source, target):
    if not all(key in graph.by_id or insert_node(graph, key) for key in (source, target)):
        return
    start, finish = graph.by_id[source], graph.by_id[target]
    if start in finish.predecessors:
        return
    arc = new_succ_node(finish)
    if arc is not None:
        start.arcs.append(arc)
        start.arc_by_target[target] = arc
        finish.predecessors[start] = None


def _disconnect(start, finish):
    arc = start.arc_by_target.pop(finish.id)
    start.arcs.remove(arc)
    del finish.predecessors[start]
    dealloc_succ_node(arc)


def delete_node(graph, key):
    node = graph.by_id.pop(key)
    for predecessor in list(node.predecessors):
        _disconnect(predecessor, node)
    while node.trail is not None:
        _disconnect(node, node.trail.succ)
    graph.leaders.remove(node)
    dealloc_graph_node(node)
