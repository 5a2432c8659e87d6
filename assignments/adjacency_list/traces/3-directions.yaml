# The four changes that the course note leaves as an exercise. The edge stays the same object,
# and the degrees and the places that hold it follow.

- name: an edge made undirected leaves the in- and out-degrees
  item: make_undirected
  steps:
    - &one-way
      - {insert_vertex: Paris, as: a}
      - {insert_vertex: Oslo, as: b}
      - {insert_directed_edge: [a, b, 1343], as: ab}
    - make_undirected: ab
    - expect: {out_degree: {a: 0}, in_degree: {b: 0}, incident: {a: [ab], b: [ab]}}

- name: making an undirected edge undirected changes nothing
  item: make_undirected
  steps:
    - {insert_vertex: Paris, as: a}
    - {insert_vertex: Oslo, as: b}
    - {insert_edge: [a, b, 1343], as: ab}
    - make_undirected: ab
    - expect: {degree: {a: 1, b: 1}, out_degree: {a: 0}, in_degree: {b: 0}}

- name: an edge reversed twice is as it was
  item: reverse_direction
  steps:
    - *one-way
    - reverse_direction: ab
    - expect: &turned {out_degree: {a: 0, b: 1}, in_degree: {a: 1, b: 0}, incident: {a: [ab]}}
    - reverse_direction: ab
    - expect: &as-inserted {out_degree: {a: 1, b: 0}, in_degree: {a: 0, b: 1}}

- name: an edge turns only if it does not yet leave the vertex
  item: set_direction_from
  steps:
    - *one-way
    - set_direction_from: [ab, a]
    - expect: *as-inserted
    - set_direction_from: [ab, b]
    - expect: *turned

- name: an edge turns only if it does not yet point at the vertex
  item: set_direction_to
  steps:
    - *one-way
    - set_direction_to: [ab, b]
    - expect: *as-inserted
    - set_direction_to: [ab, a]
    - expect: *turned

# Turning one of two opposite edges would make them parallel, so it is not allowed.
# A call that changes nothing is.
- name: beside its reverse, an edge may be set to leave its own origin
  item: set_direction_from
  steps:
    - *one-way
    - insert_directed_edge: [b, a, back]
    - set_direction_from: [ab, a]
    - expect: {out_degree: {a: 1, b: 1}}

- name: beside its reverse, an edge may be set to point at its own destination
  item: set_direction_to
  steps:
    - *one-way
    - insert_directed_edge: [b, a, back]
    - set_direction_to: [ab, b]
    - expect: {in_degree: {a: 1, b: 1}}

- name: an edge is removed from where its direction changes put it
  item: sequences
  steps:
    - *one-way
    - reverse_direction: ab
    - make_undirected: ab
    - remove_edge: ab
    - expect: {incident: {a: [], b: []}, in_degree: {a: 0}, out_degree: {b: 0}}
