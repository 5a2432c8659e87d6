version: 1
name: week-11
extends: adjacency_list
module: graph.py
seed: 7
limits: {seconds: 2, memory_mb: 256}
random: {sequences: 10, steps: 30}
aliases: {remove_vertex: [delete_vertex]}
rubric:
  remove_vertex: {points: 20, hint: Draw the three sets before and after.}
  swap_elements: 0
traces:
  - name: removing a vertex lowers its neighbours' degrees
    item: remove_vertex
    hidden: true
    steps:
      - {insert_vertex: Paris, as: a}
      - {insert_vertex: Oslo, as: b}
      - {insert_directed_edge: [a, b, 1343], as: ab}
      - {out_degree: a, returns: 1}
      - remove_vertex: b
      - expect: {degree: {a: 0}, incident: {a: []}}
