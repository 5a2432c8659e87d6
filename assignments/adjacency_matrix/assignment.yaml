# The matrix has the operations of the list, so it takes over the list's rubric and traces.
version: 1
name: adjacency_matrix
extends: adjacency_list
representation: adjacency_matrix
