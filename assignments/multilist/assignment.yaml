version: 1
name: multilist
representation: multilist
rubric:
  create_graph: 4
  search_node: 5
  search_edge: 6
  insert_node: 8
  insert_edge: 16
  delete_node: 20
  representation: 15
  sequences: 9
  memory: 9
  allocation_failure: 8
