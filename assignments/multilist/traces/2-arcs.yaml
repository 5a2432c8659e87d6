# Trailers: an arc lives in the trail of its origin, and is counted in the nPred of its target.

- name: an arc joins its origin's trail and raises its target's nPred
  item: insert_edge
  steps:
    - create_graph: 1
    - insert_node: 2
    - insert_edge: [1, 2]
    - expect: {successors: {1: [2], 2: []}, n_pred: {1: 0, 2: 1}}

- name: missing ends are added, prec before succ
  item: insert_edge
  steps:
    - create_graph: 1
    - insert_edge: [1, 2]
    - insert_edge: [3, 1]
    - insert_edge: [5, 4]
    - expect: {successors: {1: [2], 3: [1], 5: [4]}, n_pred: {1: 1, 2: 1, 3: 0, 4: 1, 5: 0}}

- name: the same arc twice is one arc
  item: insert_edge
  steps:
    - create_graph: 1
    - insert_edge: [1, 2]
    - insert_edge: [1, 2]
    - expect: {successors: {1: [2]}, n_pred: {2: 1}}

- name: a repeated arc is noticed at either end of the trail
  item: insert_edge
  steps:
    - create_graph: 1
    - insert_edge: [1, 2]
    - insert_edge: [1, 3]
    - insert_edge: [1, 2]
    - insert_edge: [1, 3]
    - expect: {successors: {1: [2, 3]}, n_pred: {2: 1, 3: 1}}

- name: an arc and its reverse are two arcs
  item: insert_edge
  steps:
    - create_graph: 1
    - insert_edge: [1, 2]
    - insert_edge: [2, 1]
    - expect: {successors: {1: [2], 2: [1]}, n_pred: {1: 1, 2: 1}}

# Looking up both ends before inserting either one makes two leaders here.
- name: a self-loop on a new id adds one node
  item: insert_edge
  steps:
    - create_graph: 1
    - insert_edge: [2, 2]
    - expect: {successors: {2: [2]}, n_pred: {2: 1}}

- name: a search finds each trailer of a trail
  item: search_edge
  steps:
    - create_graph: 1
    - insert_node: 2
    - insert_node: 3
    - insert_edge: [1, 2]
    - insert_edge: [1, 1]
    - insert_edge: [1, 3]
    - {search_edge: [1, 2], returns: 2}
    - {search_edge: [1, 1], returns: 1}
    - {search_edge: [1, 3], returns: 3}

- name: a search against the arc, or for an absent end, gives NIL
  item: search_edge
  steps:
    - create_graph: 1
    - insert_node: 2
    - insert_edge: [1, 2]
    - {search_edge: [2, 1], returns: null}
    - {search_edge: [7, 2], returns: null}
    - {search_edge: [1, 7], returns: null}
