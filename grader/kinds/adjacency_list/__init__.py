"""The adjacency list: each vertex has three sets of incident edges."""
