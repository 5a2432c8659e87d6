# Model-written, model-labelled faults. faults.py loads them and explains the fields.

- name: insert_vertex_returns_nothing
  base: adjacency_list.py
  item: insert_vertex
  edits:
    - old: |2
                self._vertices.add(v)
                return v
      new: |2
                self._vertices.add(v)

- name: insert_vertex_replaces_a_falsy_element
  base: adjacency_list.py
  item: insert_vertex
  edits:
    - old: |2
                v = Vertex(element)
      new: |2
                v = Vertex(element or f"v{len(self._vertices)}")

- name: insert_edge_reaches_only_the_first_end
  base: adjacency_list.py
  item: insert_edge
  edits:
    - old: |2
                first.undirected.add(e)
                second.undirected.add(e)
      new: |2
                first.undirected.add(e)

- name: insert_edge_counts_as_directed
  base: adjacency_list.py
  item: insert_edge
  edits:
    - old: |2
                second.degree += 1
                return e
      new: |2
                second.degree += 1
                first.out_degree += 1
                second.in_degree += 1
                return e

- name: insert_directed_edge_forgets_the_degree
  base: adjacency_list.py
  item: insert_directed_edge
  edits:
    - old: |2
                e.pointers = [first.outgoing, second.incoming]
                first.degree += 1
                second.degree += 1
      new: |2
                e.pointers = [first.outgoing, second.incoming]

- name: insert_directed_edge_refuses_the_way_back
  base: adjacency_list.py
  item: insert_directed_edge
  edits:
    - old: |2
            def insert_directed_edge(self, first, second, element):
      new: |2
            def insert_directed_edge(self, first, second, element):
                if self.are_adjacent(first, second):
                    raise ValueError("the vertices are already adjacent")

# The note's slip.
- name: remove_vertex_iterates_over_shrinking_sets
  base: adjacency_list.py
  item: remove_vertex
  edits:
    - old: |2
                for e in self.incident_edges(v):
      new: |2
                for e in v.incoming:
                    self.remove_edge(e)
                for e in v.outgoing:
                    self.remove_edge(e)
                for e in v.undirected:

- name: remove_vertex_keeps_incoming_edges
  base: adjacency_list.py
  item: remove_vertex
  edits:
    - old: |2
                for e in self.incident_edges(v):
      new: |2
                for e in v.outgoing | v.undirected:

- name: remove_vertex_skips_every_second_edge
  base: adjacency_list.py
  item: remove_vertex
  edits:
    - old: |2
                for e in self.incident_edges(v):
                    self.remove_edge(e)
      new: |2
                edges = self.incident_edges(v)
                for e in edges:
                    self.remove_edge(e)
                    edges.remove(e)

- name: remove_vertex_hangs_on_a_stale_copy
  base: adjacency_list.py
  item: remove_vertex
  edits:
    - old: |2
                for e in self.incident_edges(v):
                    self.remove_edge(e)
      new: |2
                edges = self.incident_edges(v)
                while edges:
                    if edges[0] in self._edges:
                        self.remove_edge(edges[0])

- name: remove_edge_keeps_it_in_the_edge_set
  base: adjacency_list.py
  item: remove_edge
  edits:
    - old: |2
                    incidence.discard(e)
                self._edges.remove(e)
      new: |2
                    incidence.discard(e)

- name: remove_edge_lowers_directed_degrees_always
  base: adjacency_list.py
  item: remove_edge
  edits:
    - old: |2
                if e.directed:
                    e.vertex1.out_degree -= 1
                    e.vertex2.in_degree -= 1
      new: |2
                e.vertex1.out_degree -= 1
                e.vertex2.in_degree -= 1

- name: remove_edge_empties_the_whole_set
  base: adjacency_list.py
  item: remove_edge
  edits:
    - old: |2
                    incidence.discard(e)
      new: |2
                    incidence.clear()

# Removing an older edge moves the newest, and the fault shows when that one goes too.
- name: remove_edge_keeps_the_moved_edges_slot
  base: adjacency_list.py
  item: remove_edge
  edits:
    - old: |2
                self._edges = set()
      new: |2
                self._edges = []
    - old: |2
                e = Edge(element, False, first, second)
                self._edges.add(e)
      new: |2
                e = Edge(element, False, first, second)
                e.slot = len(self._edges)
                self._edges.append(e)
    - old: |2
                self._edges.add(e)
      new: |2
                e.slot = len(self._edges)
                self._edges.append(e)
    - old: |2
                self._edges.remove(e)
      new: |2
                self._edges[e.slot] = self._edges[-1]
                self._edges.pop()

# The note leaves the rest as an exercise.
- name: make_undirected_only_sets_the_flag
  base: adjacency_list.py
  item: make_undirected
  edits:
    - old: |2
                if not e.directed:
                    return
                a, b = e.vertex1, e.vertex2
                a.outgoing.discard(e)
                b.incoming.discard(e)
                a.out_degree -= 1
                b.in_degree -= 1
                e.directed = False
                a.undirected.add(e)
                b.undirected.add(e)
                e.pointers = [a.undirected, b.undirected]
      new: |2
                e.directed = False

# Shows only at a later removal.
- name: make_undirected_keeps_stale_pointers
  base: adjacency_list.py
  item: make_undirected
  edits:
    - old: |2
                b.undirected.add(e)
                e.pointers = [a.undirected, b.undirected]
      new: |2
                b.undirected.add(e)

# Shows only on an edge that is already undirected.
- name: make_undirected_counts_twice
  base: adjacency_list.py
  item: make_undirected
  edits:
    - old: |2
            def make_undirected(self, e):
                if not e.directed:
                    return
      new: |2
            def make_undirected(self, e):

- name: reverse_direction_only_swaps_the_ends
  base: adjacency_list.py
  item: reverse_direction
  edits:
    - old: |2
                a, b = e.vertex1, e.vertex2
                a.outgoing.remove(e)
                b.incoming.remove(e)
                a.out_degree -= 1
                b.in_degree -= 1
                e.vertex1, e.vertex2 = b, a
                b.outgoing.add(e)
                a.incoming.add(e)
                b.out_degree += 1
                a.in_degree += 1
                e.pointers = [b.outgoing, a.incoming]
      new: |2
                e.vertex1, e.vertex2 = e.vertex2, e.vertex1

# Shows only at a later removal.
- name: reverse_direction_keeps_stale_pointers
  base: adjacency_list.py
  item: reverse_direction
  edits:
    - old: |2
                a.in_degree += 1
                e.pointers = [b.outgoing, a.incoming]
      new: |2
                a.in_degree += 1

- name: reverse_direction_makes_a_new_edge
  base: adjacency_list.py
  item: reverse_direction
  edits:
    - old: |2
                a, b = e.vertex1, e.vertex2
                a.outgoing.remove(e)
                b.incoming.remove(e)
                a.out_degree -= 1
                b.in_degree -= 1
                e.vertex1, e.vertex2 = b, a
                b.outgoing.add(e)
                a.incoming.add(e)
                b.out_degree += 1
                a.in_degree += 1
                e.pointers = [b.outgoing, a.incoming]
      new: |2
                self.remove_edge(e)
                self.insert_directed_edge(e.vertex2, e.vertex1, e.element)

- name: set_direction_from_always_reverses
  base: adjacency_list.py
  item: set_direction_from
  edits:
    - old: |2
                if e.vertex1 is not v:
                    self.reverse_direction(e)
      new: |2
                self.reverse_direction(e)

- name: set_direction_to_tests_the_wrong_end
  base: adjacency_list.py
  item: set_direction_to
  edits:
    - old: |2
                if e.vertex2 is not v:
      new: |2
                if e.vertex1 is not v:

- name: replace_element_returns_the_new_element
  base: adjacency_list.py
  item: replace_element
  edits:
    - old: |2
                return old
      new: |2
                return p.element

- name: swap_elements_overwrites_before_it_reads
  base: adjacency_list.py
  item: swap_elements
  edits:
    - old: |2
                p.element, q.element = q.element, p.element
      new: |2
                p.element = q.element
                q.element = p.element

- name: incident_edges_leaves_out_undirected_edges
  base: adjacency_list.py
  item: incident_edges
  edits:
    - old: |2
                return list(v.incoming | v.outgoing | v.undirected)
      new: |2
                return list(v.incoming | v.outgoing)

# A query that changes the graph.
- name: incident_edges_merges_into_the_incoming_set
  base: adjacency_list.py
  item: incident_edges
  edits:
    - old: |2
                return list(v.incoming | v.outgoing | v.undirected)
      new: |2
                found = v.incoming
                found |= v.outgoing
                found |= v.undirected
                return list(found)

- name: opposite_always_gives_the_second_end
  base: adjacency_list.py
  item: opposite
  edits:
    - old: |2
                if v is e.vertex1:
                    return e.vertex2
                return e.vertex1
      new: |2
                return e.vertex2

# Shows only with both a → b and b → a.
- name: adjacent_vertices_drops_repeats
  base: adjacency_list.py
  item: adjacent_vertices
  edits:
    - old: |2
                return [self.opposite(v, e) for e in self.incident_edges(v)]
      new: |2
                return {self.opposite(v, e) for e in self.incident_edges(v)}

- name: are_adjacent_ignores_incoming_edges
  base: adjacency_list.py
  item: are_adjacent
  edits:
    - old: |2
                return any(self.opposite(first, e) is second for e in self.incident_edges(first))
      new: |2
                return any(self.opposite(first, e) is second for e in first.outgoing | first.undirected)

- name: degree_adds_in_and_out
  base: adjacency_list.py
  item: degree
  edits:
    - old: |2
                return v.degree
      new: |2
                return v.in_degree + v.out_degree

# A query that changes the graph.
- name: a_vertex_pops_it
  base: adjacency_list.py
  item: a_vertex
  edits:
    - old: |2
                return next(iter(self._vertices))
      new: |2
                return self._vertices.pop()

- name: elements_drops_falsy_ones
  base: adjacency_list.py
  item: elements
  edits:
    - old: |2
                return [p.element for p in self.positions()]
      new: |2
                return [p.element for p in self.positions() if p.element]

- name: out_adjacent_vertices_yields_for_ever
  base: adjacency_list.py
  item: out_adjacent_vertices
  edits:
    - old: |2
                return [e.vertex2 for e in self.out_incident_edges(v)]
      new: |2
                edges = self.out_incident_edges(v)
                i = 0
                while i < len(edges):
                    yield edges[i].vertex2

- name: is_empty_counts_the_edges
  base: adjacency_list.py
  item: is_empty
  edits:
    - old: |2
                return self.num_vertices() == 0
      new: |2
                return self.num_edges() == 0

- name: the_sets_are_class_attributes
  base: adjacency_list.py
  item: sequences
  edits:
    - old: |2
            def __init__(self):
                self._vertices = set()
                self._edges = set()
      new: |2
            _vertices = set()
            _edges = set()

- name: the_sets_are_mutable_defaults
  base: adjacency_list.py
  item: sequences
  edits:
    - old: |2
            def __init__(self):
                self._vertices = set()
                self._edges = set()
      new: |2
            def __init__(self, vertices=set(), edges=set()):
                self._vertices = vertices
                self._edges = edges

- name: opposite_compares_elements
  base: adjacency_list.py
  item: equal_elements
  edits:
    - old: |2
                if v is e.vertex1:
      new: |2
                if v.element == e.vertex1.element:

- name: are_adjacent_compares_elements
  base: adjacency_list.py
  item: equal_elements
  edits:
    - old: |2
                return any(self.opposite(first, e) is second for e in self.incident_edges(first))
      new: |2
                return second.element in [v.element for v in self.adjacent_vertices(first)]

- name: elements_is_a_set
  base: adjacency_list.py
  item: equal_elements
  edits:
    - old: |2
                return [p.element for p in self.positions()]
      new: |2
                return {p.element for p in self.positions()}

- name: edges_are_removed_from_a_list
  base: adjacency_list.py
  item: cost
  edits:
    - old: |2
                self._edges = set()
      new: |2
                self._edges = []
    - old: |2
                e = Edge(element, False, first, second)
                self._edges.add(e)
      new: |2
                e = Edge(element, False, first, second)
                self._edges.append(e)
    - old: |2
                self._edges.add(e)
      new: |2
                self._edges.append(e)

- name: insert_vertex_searches_a_list
  base: adjacency_list.py
  item: cost
  edits:
    - old: |2
                self._vertices = set()
      new: |2
                self._vertices = []
    - old: |2
                self._vertices.add(v)
      new: |2
                if v not in self._vertices:
                    self._vertices.append(v)

- name: remove_edge_copies_the_edge_set
  base: adjacency_list.py
  item: cost
  edits:
    - old: |2
                self._edges.remove(e)
      new: |2
                self._edges = self._edges - {e}

- name: are_adjacent_scans_the_larger_degree
  base: adjacency_list.py
  item: cost
  edits:
    - old: |2
                if second.degree < first.degree:
      new: |2
                if second.degree > first.degree:

- name: degree_counts_the_edges
  base: adjacency_list.py
  item: cost
  edits:
    - old: |2
                return v.degree
      new: |2
                return len(self.incident_edges(v))

- name: incident_edges_scans_the_graph
  base: adjacency_list.py
  item: cost
  edits:
    - old: |2
                return list(v.incoming | v.outgoing | v.undirected)
      new: |2
                return [e for e in self._edges if v in (e.vertex1, e.vertex2)]

- name: the_graph_has_no_edge_set
  base: adjacency_list.py
  item: representation
  edits:
    - old: |2
                self._vertices = set()
                self._edges = set()
      new: |2
                self._vertices = set()
    - old: |2
                e = Edge(element, False, first, second)
                self._edges.add(e)
      new: |2
                e = Edge(element, False, first, second)
    - old: |2
                e = Edge(element, True, first, second)
                self._edges.add(e)
      new: |2
                e = Edge(element, True, first, second)
    - old: |2
                    incidence.discard(e)
                self._edges.remove(e)
      new: |2
                    incidence.discard(e)
    - old: |2
                return len(self._edges)
      new: |2
                return sum(v.degree for v in self._vertices) // 2
    - old: |2
                return list(self._edges)
      new: |2
                return list({e for v in self._vertices for e in v.outgoing | v.undirected})

- name: directed_degrees_are_not_stored
  base: adjacency_list.py
  item: representation
  edits:
    - old: |2
                self.degree = 0
                self.in_degree = 0
                self.out_degree = 0
      new: |2
                self.degree = 0
    - old: |2
                second.degree += 1
                first.out_degree += 1
                second.in_degree += 1
      new: |2
                second.degree += 1
    - old: |2
                e.vertex2.degree -= 1
                if e.directed:
                    e.vertex1.out_degree -= 1
                    e.vertex2.in_degree -= 1
      new: |2
                e.vertex2.degree -= 1
    - old: |2
                b.incoming.discard(e)
                a.out_degree -= 1
                b.in_degree -= 1
      new: |2
                b.incoming.discard(e)
    - old: |2
                b.incoming.remove(e)
                a.out_degree -= 1
                b.in_degree -= 1
      new: |2
                b.incoming.remove(e)
    - old: |2
                a.incoming.add(e)
                b.out_degree += 1
                a.in_degree += 1
      new: |2
                a.incoming.add(e)
    - old: |2
                return v.in_degree

            def out_degree(self, v):
                return v.out_degree
      new: |2
                return len(v.incoming)

            def out_degree(self, v):
                return len(v.outgoing)
