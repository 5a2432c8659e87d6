version: 1
name: matrix-with-numpy
extends: adjacency_matrix
imports: [numpy]
