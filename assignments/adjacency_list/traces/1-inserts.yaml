# Building a graph. The traces in this folder serve the adjacency matrix too.

- name: a new vertex has no edges
  item: insert_vertex
  steps:
    - {insert_vertex: Paris, as: a}
    - expect: {degree: {a: 0}, in_degree: {a: 0}, out_degree: {a: 0}, incident: {a: []}}

- name: an undirected edge counts in the degree alone
  item: insert_edge
  steps:
    - &two-cities
      - {insert_vertex: Paris, as: a}
      - {insert_vertex: Oslo, as: b}
    - {insert_edge: [a, b, 1343], as: ab}
    - expect:
        degree: {a: 1, b: 1}
        in_degree: {b: 0}
        out_degree: {a: 0}
        incident: {a: [ab], b: [ab]}

- name: a directed edge leaves one end and enters the other
  item: insert_directed_edge
  steps:
    - *two-cities
    - insert_directed_edge: [a, b, 1343]
    - expect: {degree: {a: 1, b: 1}, in_degree: {a: 0, b: 1}, out_degree: {a: 1, b: 0}}

- name: a directed edge and its reverse are two edges
  item: insert_directed_edge
  steps:
    - *two-cities
    - {insert_directed_edge: [a, b, out], as: ab}
    - {insert_directed_edge: [b, a, back], as: ba}
    - expect: {degree: {a: 2}, in_degree: {a: 1}, out_degree: {a: 1}, incident: {b: [ab, ba]}}
