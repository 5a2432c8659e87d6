# Records come from the allocators and go back to them, and an allocator may return NIL.

- name: a deleted node's leader and every trailer that touches it are freed once
  item: memory
  steps:
    - create_graph: 1
    - insert_node: 2
    - insert_edge: [1, 2]
    - insert_edge: [2, 1]
    - insert_edge: [2, 2]
    - delete_node: 2
    - expect: {successors: {1: []}, n_pred: {1: 0}}

- name: a repeated arc leaves no spare trailer behind
  item: memory
  steps:
    - create_graph: 1
    - insert_edge: [1, 2]
    - insert_edge: [1, 2]
    - expect: {successors: {1: [2]}}

- name: without memory for a leader, insert_node changes nothing
  item: allocation_failure
  steps:
    - create_graph: 1
    - {insert_node: 2, failing_allocation: 1}

# In the next two, the course note's insertEdge goes on with a NIL end and follows it.
- name: without memory for prec, no arc is added
  item: allocation_failure
  steps:
    - create_graph: 1
    - {insert_edge: [2, 1], failing_allocation: 1}

- name: without memory for succ, no arc is added, and prec may stay
  item: allocation_failure
  steps:
    - create_graph: 1
    - {insert_edge: [2, 3], failing_allocation: 2}

- name: without memory for the trailer, nPred stays as it was
  item: allocation_failure
  steps:
    - create_graph: 1
    - insert_node: 2
    - {insert_edge: [1, 2], failing_allocation: 1}
