# Queries that are easy to get wrong, on one graph:   c — a ⇄ b    d

- name: the degree counts every incident edge
  item: degree
  steps:
    - &mixed
      - {insert_vertex: Paris, as: a}
      - {insert_vertex: Oslo, as: b}
      - {insert_vertex: Rome, as: c}
      - {insert_vertex: Malta, as: d}
      - {insert_directed_edge: [a, b, out], as: ab}
      - {insert_directed_edge: [b, a, back], as: ba}
      - {insert_edge: [a, c, 1106], as: ac}
    - {degree: a, returns: 3}
    - {degree: d, returns: 0}

- name: the in-degree counts directed edges only
  item: in_degree
  steps:
    - *mixed
    - {in_degree: a, returns: 1}
    - {in_degree: c, returns: 0}

- name: the out-degree counts directed edges only
  item: out_degree
  steps:
    - *mixed
    - {out_degree: a, returns: 1}
    - {out_degree: c, returns: 0}

- name: an undirected edge is listed once
  item: edges
  steps:
    - *mixed
    - {edges: [], returns: [ab, ba, ac]}

- name: incident edges are the incoming, the outgoing and the undirected ones
  item: incident_edges
  steps:
    - *mixed
    - {incident_edges: a, returns: [ab, ba, ac]}
    - {incident_edges: c, returns: [ac]}

- name: a neighbour joined by two edges is listed twice
  item: adjacent_vertices
  steps:
    - *mixed
    - {adjacent_vertices: a, returns: [b, b, c]}

- name: adjacency ignores direction
  item: are_adjacent
  steps:
    - *mixed
    - {are_adjacent: [a, d], returns: false}
    - insert_directed_edge: [a, d, 1746]
    - {are_adjacent: [a, d], returns: true}
    - {are_adjacent: [d, a], returns: true}

- name: the origin of a directed edge comes first
  item: end_vertices
  steps:
    - *mixed
    - {end_vertices: ba, returns: [b, a]}

- name: the size counts vertices and edges
  item: size
  steps:
    - {size: [], returns: 0}
    - *mixed
    - {size: [], returns: 7}
