# Removing vertices and edges, by their age and by the edges that touch them.

- name: removing the first vertex keeps the edge between the others
  item: remove_vertex
  steps:
    - &three-cities
      - {insert_vertex: Paris, as: a}
      - {insert_vertex: Oslo, as: b}
      - {insert_vertex: Rome, as: c}
    - insert_edge: [a, b, 1343]
    - {insert_edge: [b, c, 2007], as: bc}
    - remove_vertex: a
    - expect: {incident: {b: [bc], c: [bc]}}

- name: removing the middle of a path leaves its ends apart
  item: remove_vertex
  steps:
    - *three-cities
    - insert_directed_edge: [a, b, 1343]
    - insert_directed_edge: [b, c, 2007]
    - remove_vertex: b
    - expect: {degree: {a: 0, c: 0}}

- name: removing the last vertex keeps the edge between the others
  item: remove_vertex
  steps:
    - *three-cities
    - {insert_edge: [a, b, 1343], as: ab}
    - insert_edge: [b, c, 2007]
    - remove_vertex: c
    - expect: {incident: {a: [ab], b: [ab]}}

- name: removing an isolated vertex leaves the edges alone
  item: remove_vertex
  steps:
    - *three-cities
    - {insert_directed_edge: [a, c, 1106], as: ac}
    - remove_vertex: b
    - expect: {incident: {a: [ac], c: [ac]}}

# The course note's removeVertex removes from the sets that it loops over. With two edges in
# one set, as in the next three traces, such a loop skips an edge or raises an error.
- name: removing a source lowers the in-degree of each successor
  item: remove_vertex
  steps:
    - *three-cities
    - insert_directed_edge: [a, b, 1343]
    - insert_directed_edge: [a, c, 1106]
    - remove_vertex: a
    - expect: {in_degree: {b: 0, c: 0}, incident: {b: [], c: []}}

- name: removing a sink lowers the out-degree of each predecessor
  item: remove_vertex
  steps:
    - *three-cities
    - insert_directed_edge: [a, b, 1343]
    - insert_directed_edge: [c, b, 2007]
    - remove_vertex: b
    - expect: {out_degree: {a: 0, c: 0}, incident: {a: [], c: []}}

- name: removing a hub takes every undirected edge with it
  item: remove_vertex
  steps:
    - *three-cities
    - insert_edge: [a, b, 1343]
    - insert_edge: [c, a, 1106]
    - remove_vertex: a
    - expect: {degree: {b: 0, c: 0}}

- name: a directed edge and its reverse both go with their vertex
  item: remove_vertex
  steps:
    - &there-and-back
      - {insert_vertex: Paris, as: a}
      - {insert_vertex: Oslo, as: b}
      - {insert_directed_edge: [a, b, out], as: ab}
      - {insert_directed_edge: [b, a, back], as: ba}
    - remove_vertex: b
    - expect: {degree: {a: 0}, in_degree: {a: 0}, out_degree: {a: 0}}

- name: an emptied graph can be filled again
  item: remove_vertex
  steps:
    - *there-and-back
    - remove_vertex: a
    - remove_vertex: b
    - {insert_vertex: Paris, as: c}
    - {insert_vertex: Oslo, as: d}
    - expect: {incident: {c: [], d: []}}

- name: removing a directed edge keeps its reverse
  item: remove_edge
  steps:
    - *there-and-back
    - remove_edge: ab
    - expect: {incident: {a: [ba], b: [ba]}, in_degree: {a: 1, b: 0}, out_degree: {a: 0, b: 1}}

- name: an undirected edge goes from both ends, and can be inserted again
  item: remove_edge
  steps:
    - *three-cities
    - {insert_edge: [a, b, 1343], as: ab}
    - {insert_edge: [a, c, 1106], as: ac}
    - remove_edge: ab
    - expect: {incident: {a: [ac], b: []}, in_degree: {b: 0}, out_degree: {a: 0}}
    - {insert_edge: [b, a, 1343], as: ba}
    - expect: {incident: {a: [ac, ba], b: [ba]}}
