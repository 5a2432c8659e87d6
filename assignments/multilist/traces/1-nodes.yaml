# Leaders: making them and finding them.

- name: a new graph has one node and no arcs
  item: create_graph
  steps:
    - create_graph: 1
    - expect: {n_pred: {1: 0}, successors: {1: []}}

- name: zero is an id like any other
  item: create_graph
  steps:
    - create_graph: 0
    - expect: {n_pred: {0: 0}}

- name: a new node goes last, whatever its id
  item: insert_node
  steps:
    - create_graph: 5
    - {insert_node: 9, returns: 9}
    - {insert_node: -3, returns: -3}
    - {insert_node: 0, returns: 0}
    - expect: {n_pred: {0: 0}, successors: {0: []}}

- name: a search finds the first, a middle and the last leader
  item: search_node
  steps:
    - create_graph: 1
    - insert_node: 2
    - insert_node: 3
    - {search_node: 1, returns: 1}
    - {search_node: 2, returns: 2}
    - {search_node: 3, returns: 3}

- name: a search for an absent id gives NIL
  item: search_node
  steps:
    - create_graph: 1
    - {search_node: 2, returns: null}
    - {search_node: 0, returns: null}
