# The course note's removeVertex moves the last vertex into the gap, with three slips.

# It moves a cell only where the removed vertex had an edge.
- name: the last vertex takes its row and column with it when it moves
  item: remove_vertex
  steps:
    - &three-cities
      - {insert_vertex: Paris, as: a}
      - {insert_vertex: Oslo, as: b}
      - {insert_vertex: Rome, as: c}
    - {insert_directed_edge: [b, c, out], as: bc}
    - {insert_directed_edge: [c, b, back], as: cb}
    - remove_vertex: a
    - expect: {incident: {b: [bc, cb], c: [bc, cb]}}

# It leaves the last row and column filled, for the next vertex to find.
- name: a vertex inserted after a removal finds no stale cells
  item: remove_vertex
  steps:
    - *three-cities
    - insert_edge: [a, b, 1343]
    - {insert_edge: [b, c, 2007], as: bc}
    - remove_vertex: a
    - {insert_vertex: Malta, as: d}
    - expect: {incident: {b: [bc], d: []}}

# It never lowers numEdges.
- name: the edge count falls with the removed vertex's edges
  item: remove_vertex
  steps:
    - {insert_vertex: Paris, as: a}
    - {insert_vertex: Oslo, as: b}
    - insert_edge: [a, b, 1343]
    - remove_vertex: b
    - expect: {degree: {a: 0}}

- name: a moved vertex is found at its new index
  item: remove_vertex
  steps:
    - *three-cities
    - remove_vertex: a
    - insert_directed_edge: [c, b, 2007]
    - remove_vertex: c
    - expect: {degree: {b: 0}}

- name: the matrix keeps its edges when it grows
  item: insert_vertex
  steps:
    - {insert_vertex: Paris, as: a}
    - {insert_vertex: Oslo, as: b}
    - {insert_directed_edge: [b, a, 1343], as: ba}
    - insert_vertex: Rome
    - insert_vertex: Malta
    - {insert_vertex: Riga, as: e}
    - expect: {incident: {a: [ba], e: []}}
