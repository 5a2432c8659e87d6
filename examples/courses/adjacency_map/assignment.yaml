version: 1
name: adjacency_map
module: graph.py
solution: solution.py
class: Graph
constructor: {may_take: [flag]}
vertices: {are: objects, listed_by: vertices}
edges: {directed: is_directed, listed_by: edges}
operations:
  insert_vertex: {takes: [element]}
  insert_edge: {takes: [vertex, vertex, weight], raises: graded}
  remove_vertex: {takes: [vertex]}
  remove_edge: {takes: [edge]}
  is_directed: {}
  vertex_count: {}
  vertices: {returns: any_order}
  edge_count: {}
  edges: {returns: any_order}
  get_edge: {takes: [vertex, vertex]}
  degree: {takes: [vertex], may_take: [flag]}
  incident_edges: {takes: [vertex], may_take: [flag], returns: any_order}
  topological_order: {check: checks.py:is_topological_order, raises: graded}
  minimum_spanning_tree:
    when: checks.py:is_connected_and_undirected
    check: checks.py:is_minimum_spanning_tree
