"""The adjacency matrix: a cell for each pair of vertices."""
