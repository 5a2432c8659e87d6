version: 1
name: undirected_graph
module: ud_graph.py
solution: solution.py
class: UndirectedGraph
vertices: {are: labels, listed_by: get_vertices}
edges: {directed: false, listed_by: get_edges}
fields: {adj_list: any_order}
operations:
  add_vertex: {takes: [any_vertex], returns: ignored}
  add_edge: {takes: [any_vertex, any_vertex], returns: ignored, when: checks.py:is_settled}
  remove_edge: {takes: [any_vertex, any_vertex], returns: ignored}
  remove_vertex: {takes: [any_vertex], returns: ignored}
  get_vertices: {returns: any_order}
  get_edges: {returns: edges}
  is_valid_path: {takes: [any_path]}
  dfs: {takes: [any_vertex], may_take: [any_vertex]}
  bfs: {takes: [any_vertex], may_take: [any_vertex]}
  count_connected_components: {}
  has_cycle: {}
