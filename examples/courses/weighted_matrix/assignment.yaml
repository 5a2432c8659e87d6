version: 1
name: weighted_matrix
module: d_graph.py
solution: solution.py
class: DirectedGraph
vertices: {are: indices, listed_by: get_vertices}
edges: {directed: true, listed_by: get_edges}
fields: {adj_matrix: exact, v_count: exact}
operations:
  add_vertex: {}
  add_edge: {takes: [any_vertex, any_vertex], may_take: [any_weight], returns: ignored}
  remove_edge: {takes: [any_vertex, any_vertex], returns: ignored}
  get_vertices: {returns: any_order}
  get_edges: {returns: edges}
  is_valid_path: {takes: [path]}
  dfs: {takes: [any_vertex], may_take: [any_vertex]}
  bfs: {takes: [any_vertex], may_take: [any_vertex]}
  has_cycle: {}
  dijkstra: {takes: [vertex]}
