"""Keeps the one case that the handout leaves open out of the tests."""


def is_settled(graph, u, v):
    """A loop on a new name may add that name or not, so it is never tried."""
    return u != v or u in graph.adj_list
