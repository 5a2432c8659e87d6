# A vertex or edge is known by its identity. Its element is only what it carries.

- name: replacing an element returns the old one, even a falsy one
  item: replace_element
  steps:
    - &road
      - {insert_vertex: Paris, as: a}
      - {insert_vertex: Oslo, as: b}
      - {insert_edge: [a, b, 0], as: ab}
    - {replace_element: [a, null], returns: Paris}
    - {replace_element: [a, Rome], returns: null}
    - {replace_element: [ab, 2007], returns: 0}

- name: elements swap between vertices and edges, and the edges stay put
  item: swap_elements
  steps:
    - *road
    - swap_elements: [a, b]
    - swap_elements: [b, ab]
    - swap_elements: [a, a]
    - expect: {incident: {a: [ab], b: [ab]}}

- name: two towns of one name are two vertices
  item: equal_elements
  steps:
    - {insert_vertex: Springfield, as: a}
    - {insert_vertex: Springfield, as: b}
    - {insert_vertex: Salem, as: c}
    - {insert_edge: [a, c, 70], as: ac}
    - {are_adjacent: [b, c], returns: false}
    - remove_vertex: b
    - expect: {incident: {a: [ac], c: [ac]}}

- name: two roads of one length are two edges
  item: equal_elements
  steps:
    - {insert_vertex: Paris, as: a}
    - {insert_vertex: Oslo, as: b}
    - {insert_vertex: Rome, as: c}
    - {insert_edge: [a, b, 70], as: ab}
    - {insert_edge: [a, c, 70], as: ac}
    - {elements: [], returns: [Paris, Oslo, Rome, 70, 70]}
    - remove_edge: ac
    - expect: {incident: {a: [ab], c: []}}
