# Deleting a node, by its place among the leaders and by the arcs that touch it.

- name: deleting the first leader moves the head of the list
  item: delete_node
  steps:
    - &three-nodes
      - create_graph: 1
      - insert_node: 2
      - insert_node: 3
    - delete_node: 1

- name: deleting a middle leader joins its neighbours
  item: delete_node
  steps:
    - *three-nodes
    - delete_node: 2

- name: deleting the last leader ends the list earlier
  item: delete_node
  steps:
    - *three-nodes
    - delete_node: 3

- name: deleting an isolated node leaves the arcs alone
  item: delete_node
  steps:
    - *three-nodes
    - insert_edge: [1, 3]
    - delete_node: 2
    - expect: {successors: {1: [3]}, n_pred: {3: 1}}

- name: deleting a source lowers the nPred of each successor
  item: delete_node
  steps:
    - *three-nodes
    - insert_edge: [1, 2]
    - insert_edge: [1, 3]
    - insert_edge: [2, 3]
    - delete_node: 1
    - expect: {n_pred: {2: 0, 3: 1}}

# The course note's deleteNode never visits the other trails, and so keeps these arcs.
- name: deleting a sink removes the arcs into it, from leaders before and after it
  item: delete_node
  steps:
    - *three-nodes
    - insert_edge: [1, 2]
    - insert_edge: [3, 2]
    - delete_node: 2
    - expect: {successors: {1: [], 3: []}}

- name: an arc goes from the middle of a trail, and the rest of the trail stays
  item: delete_node
  steps:
    - *three-nodes
    - insert_edge: [1, 1]
    - insert_edge: [1, 2]
    - insert_edge: [1, 3]
    - delete_node: 2
    - expect: {successors: {1: [1, 3]}, n_pred: {1: 1, 3: 1}}

- name: an arc and its reverse both go
  item: delete_node
  steps:
    - *three-nodes
    - insert_edge: [1, 2]
    - insert_edge: [2, 1]
    - delete_node: 2
    - expect: {successors: {1: []}, n_pred: {1: 0}}

- name: a self-loop goes with its node
  item: delete_node
  steps:
    - *three-nodes
    - insert_edge: [2, 2]
    - insert_edge: [2, 3]
    - delete_node: 2
    - expect: {n_pred: {3: 0}}

- name: a deleted id comes back as a new last leader without arcs
  item: delete_node
  steps:
    - *three-nodes
    - insert_edge: [1, 2]
    - insert_edge: [3, 1]
    - delete_node: 1
    - {insert_node: 1, returns: 1}
    - expect: {successors: {1: [], 3: []}, n_pred: {1: 0, 2: 0}}
