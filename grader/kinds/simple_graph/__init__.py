"""What the adjacency list and the adjacency matrix share."""
