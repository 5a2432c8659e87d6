# Model-written, model-labelled faults. faults.py loads them and explains the fields.

- name: insert_vertex_numbers_from_one
  base: adjacency_matrix.py
  item: insert_vertex
  edits:
    - old: |2
                v = Vertex(element, self._num_vertices)
                self._vertex[v.index] = v
      new: |2
                v = Vertex(element, self._num_vertices + 1)
                self._vertex[self._num_vertices] = v

# Shows at the 9th vertex.
- name: insert_vertex_never_grows
  base: adjacency_matrix.py
  item: insert_vertex
  edits:
    - old: |2
            def insert_vertex(self, element):
                if self._num_vertices == len(self._vertex):
                    self._grow()
      new: |2
            def insert_vertex(self, element):

# Shows at the 17th vertex.
- name: insert_vertex_grows_only_once
  base: adjacency_matrix.py
  item: insert_vertex
  edits:
    - old: |2
                if self._num_vertices == len(self._vertex):
      new: |2
                if self._num_vertices == CAPACITY:

# Shows at the 33rd vertex.
- name: insert_vertex_has_a_fixed_capacity
  base: adjacency_matrix.py
  item: insert_vertex
  edits:
    - old: |2
        CAPACITY = 8
      new: |2
        CAPACITY = 32
    - old: |2
                    self._grow()
      new: |2
                    raise OverflowError("the graph is full")

# Shows only if the last row holds an edge when the matrix grows.
- name: insert_vertex_loses_a_row_in_growing
  base: adjacency_matrix.py
  item: insert_vertex
  edits:
    - old: |2
                for i in range(old):
      new: |2
                for i in range(old - 1):

- name: insert_vertex_loses_the_edges_in_growing
  base: adjacency_matrix.py
  item: insert_vertex
  edits:
    - old: |2
                bigger = [[None] * new for _ in range(new)]
                for i in range(old):
                    bigger[i][:old] = self._edge[i]
      new: |2
                bigger = [[None] * new for _ in range(new)]

- name: insert_vertex_leaves_old_rows_short
  base: adjacency_matrix.py
  item: insert_vertex
  edits:
    - old: |2
                    bigger[i][:old] = self._edge[i]
      new: |2
                    bigger[i] = self._edge[i]

- name: insert_edge_fills_one_cell
  base: adjacency_matrix.py
  item: insert_edge
  edits:
    - old: |2
                self._edge[first.index][second.index] = e
                self._edge[second.index][first.index] = e
      new: |2
                self._edge[first.index][second.index] = e

- name: insert_edge_counts_each_cell
  base: adjacency_matrix.py
  item: insert_edge
  edits:
    - old: |2
                second.degree += 1
                self._num_edges += 1
      new: |2
                second.degree += 1
                self._num_edges += 2

- name: insert_edge_returns_a_second_edge
  base: adjacency_matrix.py
  item: insert_edge
  edits:
    - old: |2
                second.degree += 1
                self._num_edges += 1
                return e
      new: |2
                second.degree += 1
                self._num_edges += 1
                return Edge(element, False, first, second)

- name: insert_directed_edge_swaps_the_degrees
  base: adjacency_matrix.py
  item: insert_directed_edge
  edits:
    - old: |2
                first.out_degree += 1
                second.in_degree += 1
      new: |2
                first.in_degree += 1
                second.out_degree += 1

# Shows only with both a → b and b → a.
- name: insert_directed_edge_clears_the_way_back
  base: adjacency_matrix.py
  item: insert_directed_edge
  edits:
    - old: |2
                e = Edge(element, True, first, second)
                self._edge[first.index][second.index] = e
      new: |2
                e = Edge(element, True, first, second)
                self._edge[first.index][second.index] = e
                self._edge[second.index][first.index] = None

# All three of the note's slips; the next three faults have one each.
- name: remove_vertex_follows_the_note
  base: adjacency_matrix.py
  item: remove_vertex
  edits:
    - old: |2
                for e in self.incident_edges(v):
                    self.remove_edge(e)
                i, last = v.index, self._num_vertices - 1
                for j in range(last):
                    self._edge[i][j] = self._edge[last][j]
                    self._edge[j][i] = self._edge[j][last]
                for j in range(last):
                    self._edge[last][j] = None
                    self._edge[j][last] = None
                self._vertex[i] = self._vertex[last]
                self._vertex[i].index = i
                self._vertex[last] = None
      new: |2
                i = v.index
                for j in range(self._num_vertices):
                    if self._edge[i][j] is not None:
                        self._update_degrees(self._edge[i][j])
                        self._edge[i][j] = self._edge[self._num_vertices - 1][j]
                for j in range(self._num_vertices):
                    if self._edge[j][i] is not None and self._edge[j][i].directed:
                        self._update_degrees(self._edge[j][i])
                        self._edge[j][i] = self._edge[j][self._num_vertices - 1]
                self._vertex[i] = self._vertex[self._num_vertices - 1]
                self._vertex[i].index = i

- name: remove_vertex_moves_a_cell_only_over_an_edge
  base: adjacency_matrix.py
  item: remove_vertex
  edits:
    - old: |2
            def remove_vertex(self, v):
      new: |2
            def remove_vertex(self, v):
                neighbours = [w.index for w in self.adjacent_vertices(v)]
    - old: |2
                i, last = v.index, self._num_vertices - 1
                for j in range(last):
      new: |2
                i, last = v.index, self._num_vertices - 1
                for j in neighbours:

# Shows only at the next insert_vertex.
- name: remove_vertex_leaves_stale_cells
  base: adjacency_matrix.py
  item: remove_vertex
  edits:
    - old: |2
                    self._edge[j][i] = self._edge[j][last]
                for j in range(last):
                    self._edge[last][j] = None
                    self._edge[j][last] = None
      new: |2
                    self._edge[j][i] = self._edge[j][last]

- name: remove_vertex_keeps_the_edge_count
  base: adjacency_matrix.py
  item: remove_vertex
  edits:
    - old: |2
                    self.remove_edge(e)
      new: |2
                    self._update_degrees(e)
                    self._edge[e.vertex1.index][e.vertex2.index] = None
                    self._edge[e.vertex2.index][e.vertex1.index] = None

- name: remove_vertex_keeps_the_old_index
  base: adjacency_matrix.py
  item: remove_vertex
  edits:
    - old: |2
                self._vertex[i] = self._vertex[last]
                self._vertex[i].index = i
      new: |2
                self._vertex[i] = self._vertex[last]

- name: remove_vertex_moves_only_the_row
  base: adjacency_matrix.py
  item: remove_vertex
  edits:
    - old: |2
                    self._edge[i][j] = self._edge[last][j]
                    self._edge[j][i] = self._edge[j][last]
      new: |2
                    self._edge[i][j] = self._edge[last][j]

# Shows only if an edge joins the first vertex and the last.
- name: remove_vertex_skips_the_oldest_vertex
  base: adjacency_matrix.py
  item: remove_vertex
  edits:
    - old: |2
                i, last = v.index, self._num_vertices - 1
                for j in range(last):
      new: |2
                i, last = v.index, self._num_vertices - 1
                for j in range(1, last):

- name: remove_vertex_crashes_on_the_last_index
  base: adjacency_matrix.py
  item: remove_vertex
  edits:
    - old: |2
                self._vertex[i].index = i
                self._vertex[last] = None
      new: |2
                self._vertex[last] = None
                self._vertex[i].index = i

# Shows only with both a → b and b → a.
- name: remove_edge_clears_both_cells_always
  base: adjacency_matrix.py
  item: remove_edge
  edits:
    - old: |2
                if not e.directed:
                    self._edge[j][i] = None
      new: |2
                self._edge[j][i] = None

- name: remove_edge_clears_one_cell
  base: adjacency_matrix.py
  item: remove_edge
  edits:
    - old: |2
                self._edge[i][j] = None
                if not e.directed:
                    self._edge[j][i] = None
      new: |2
                self._edge[i][j] = None

- name: remove_edge_keeps_the_edge_count
  base: adjacency_matrix.py
  item: remove_edge
  edits:
    - old: |2
                self._update_degrees(e)
                self._num_edges -= 1
      new: |2
                self._update_degrees(e)

- name: make_undirected_fills_no_second_cell
  base: adjacency_matrix.py
  item: make_undirected
  edits:
    - old: |2
                e.directed = False
                self._edge[b.index][a.index] = e
      new: |2
                e.directed = False

- name: make_undirected_exits_if_it_already_is
  base: adjacency_matrix.py
  item: make_undirected
  edits:
    - old: |2
        """A right adjacency matrix in a student's style, model-written. The corpus edits this text."""
      new: |2
        """A right adjacency matrix in a student's style, model-written. The corpus edits this text."""

        import sys
    - old: |2
                    return
      new: |2
                    sys.exit("the edge is already undirected")

- name: reverse_direction_keeps_the_old_cell
  base: adjacency_matrix.py
  item: reverse_direction
  edits:
    - old: |2
                a, b = e.vertex1, e.vertex2
                self._edge[a.index][b.index] = None
      new: |2
                a, b = e.vertex1, e.vertex2

- name: reverse_direction_swaps_the_ends_in_two_steps
  base: adjacency_matrix.py
  item: reverse_direction
  edits:
    - old: |2
                e.vertex1, e.vertex2 = b, a
      new: |2
                e.vertex1 = e.vertex2
                e.vertex2 = e.vertex1

# Right as long as neither end has another directed edge.
- name: reverse_direction_swaps_whole_degrees
  base: adjacency_matrix.py
  item: reverse_direction
  edits:
    - old: |2
                a.out_degree -= 1
                b.in_degree -= 1
                b.out_degree += 1
                a.in_degree += 1
      new: |2
                a.in_degree, a.out_degree = a.out_degree, a.in_degree
                b.in_degree, b.out_degree = b.out_degree, b.in_degree

- name: set_direction_from_only_sets_the_ends
  base: adjacency_matrix.py
  item: set_direction_from
  edits:
    - old: |2
                if e.vertex1 is not v:
                    self.reverse_direction(e)
      new: |2
                if e.vertex1 is not v:
                    e.vertex1, e.vertex2 = v, e.vertex1

- name: set_direction_to_recurses_for_ever
  base: adjacency_matrix.py
  item: set_direction_to
  edits:
    - old: |2
                if e.vertex2 is not v:
                    self.reverse_direction(e)
      new: |2
                if e.vertex2 is not v:
                    self.set_direction_to(e, v)

- name: replace_element_ignores_a_falsy_element
  base: adjacency_matrix.py
  item: replace_element
  edits:
    - old: |2
                p.element = element
      new: |2
                if element:
                    p.element = element

- name: swap_elements_swaps_the_names
  base: adjacency_matrix.py
  item: swap_elements
  edits:
    - old: |2
                p.element, q.element = q.element, p.element
      new: |2
                p, q = q, p

- name: vertices_includes_the_spare_slots
  base: adjacency_matrix.py
  item: vertices
  edits:
    - old: |2
                return self._vertex[: self._num_vertices]
      new: |2
                return list(self._vertex)

- name: edges_reports_undirected_ones_twice
  base: adjacency_matrix.py
  item: edges
  edits:
    - old: |2
                        if self._edge[j][i] is not None and self._edge[j][i].directed:
      new: |2
                        if self._edge[j][i] is not None:

- name: num_vertices_gives_the_capacity
  base: adjacency_matrix.py
  item: num_vertices
  edits:
    - old: |2
                return self._num_vertices
      new: |2
                return len(self._vertex)

- name: incident_edges_reads_only_the_row
  base: adjacency_matrix.py
  item: incident_edges
  edits:
    - old: |2
                        found.append(leaving)
                    if entering is not None and entering.directed:
                        found.append(entering)
      new: |2
                        found.append(leaving)

# Shows only with both a → b and b → a.
- name: incident_edges_takes_one_edge_per_neighbour
  base: adjacency_matrix.py
  item: incident_edges
  edits:
    - old: |2
                    if entering is not None and entering.directed:
      new: |2
                    elif entering is not None and entering.directed:

- name: in_incident_edges_includes_undirected_ones
  base: adjacency_matrix.py
  item: in_incident_edges
  edits:
    - old: |2
                return [e for e in column if e is not None and e.directed]
      new: |2
                return [e for e in column if e is not None]

- name: are_adjacent_reads_one_cell
  base: adjacency_matrix.py
  item: are_adjacent
  edits:
    - old: |2
                return self._edge[i][j] is not None or self._edge[j][i] is not None
      new: |2
                return self._edge[i][j] is not None

- name: end_vertices_sorts_by_index
  base: adjacency_matrix.py
  item: end_vertices
  edits:
    - old: |2
                return e.vertex1, e.vertex2
      new: |2
                return sorted((e.vertex1, e.vertex2), key=lambda v: v.index)

- name: origin_returns_the_element
  base: adjacency_matrix.py
  item: origin
  edits:
    - old: |2
            def origin(self, e):
                return e.vertex1
      new: |2
            def origin(self, e):
                return e.vertex1.element

- name: num_edges_returns_the_method
  base: adjacency_matrix.py
  item: num_edges
  edits:
    - old: |2
                return self._num_edges
      new: |2
                return self.num_edges

- name: size_leaves_out_the_edges
  base: adjacency_matrix.py
  item: size
  edits:
    - old: |2
                return self.num_vertices() + self.num_edges()
      new: |2
                return self.num_vertices()

- name: the_arrays_are_class_attributes
  base: adjacency_matrix.py
  item: sequences
  edits:
    - old: |2
            def __init__(self):
      new: |2
            _vertex = [None] * CAPACITY
            _edge = [[None] * CAPACITY for _ in range(CAPACITY)]

            def __init__(self):
    - old: |2
                self._num_edges = 0
                self._vertex = [None] * CAPACITY
                self._edge = [[None] * CAPACITY for _ in range(CAPACITY)]
      new: |2
                self._num_edges = 0

- name: insert_vertex_reuses_an_equal_vertex
  base: adjacency_matrix.py
  item: equal_elements
  edits:
    - old: |2
            def insert_vertex(self, element):
      new: |2
            def insert_vertex(self, element):
                for v in self._vertex[: self._num_vertices]:
                    if v.element == element:
                        return v

- name: remove_vertex_finds_the_index_by_element
  base: adjacency_matrix.py
  item: equal_elements
  edits:
    - old: |2
                i, last = v.index, self._num_vertices - 1
      new: |2
                i = [w.element for w in self.vertices()].index(v.element)
                last = self._num_vertices - 1

- name: edges_are_told_apart_by_element
  base: adjacency_matrix.py
  item: equal_elements
  edits:
    - old: |2
                found = []
                for i in range(self._num_vertices):
                    for j in range(i):
                        if self._edge[i][j] is not None:
                            found.append(self._edge[i][j])
                        if self._edge[j][i] is not None and self._edge[j][i].directed:
                            found.append(self._edge[j][i])
                return found
      new: |2
                cells = [e for row in self._edge for e in row if e is not None]
                return list({e.element: e for e in cells}.values())

- name: are_adjacent_looks_up_the_indices
  base: adjacency_matrix.py
  item: cost
  edits:
    - old: |2
                i, j = first.index, second.index
      new: |2
                i, j = self._vertex.index(first), self._vertex.index(second)

- name: insert_edge_searches_the_vertices
  base: adjacency_matrix.py
  item: cost
  edits:
    - old: |2
            def insert_edge(self, first, second, element):
      new: |2
            def insert_edge(self, first, second, element):
                if first not in self._vertex or second not in self._vertex:
                    raise ValueError("no such vertex")

- name: degree_counts_the_row
  base: adjacency_matrix.py
  item: cost
  edits:
    - old: |2
                return v.degree
      new: |2
                return len(self.incident_edges(v))

- name: remove_vertex_copies_the_matrix
  base: adjacency_matrix.py
  item: cost
  edits:
    - old: |2
                    self.remove_edge(e)
      new: |2
                    self.remove_edge(e)
                self._edge = [row[:] for row in self._edge]

- name: the_edge_count_is_not_stored
  base: adjacency_matrix.py
  item: representation
  edits:
    - old: |2
                self._num_vertices = 0
                self._num_edges = 0
      new: |2
                self._num_vertices = 0
    - old: |2
                second.degree += 1
                self._num_edges += 1
      new: |2
                second.degree += 1
    - old: |2
                second.in_degree += 1
                self._num_edges += 1
      new: |2
                second.in_degree += 1
    - old: |2
                self._update_degrees(e)
                self._num_edges -= 1
      new: |2
                self._update_degrees(e)
    - old: |2
                return self._num_edges
      new: |2
                return len(self.edges())

- name: directed_degrees_are_not_stored
  base: adjacency_matrix.py
  item: representation
  edits:
    - old: |2
                self.degree = 0
                self.in_degree = 0
                self.out_degree = 0
      new: |2
                self.degree = 0
    - old: |2
                e.vertex2.degree -= 1
                if e.directed:
                    e.vertex1.out_degree -= 1
                    e.vertex2.in_degree -= 1
      new: |2
                e.vertex2.degree -= 1
    - old: |2
                second.degree += 1
                first.out_degree += 1
                second.in_degree += 1
      new: |2
                second.degree += 1
    - old: |2
                self._edge[b.index][a.index] = e
                a.out_degree -= 1
                b.in_degree -= 1
      new: |2
                self._edge[b.index][a.index] = e
    - old: |2
                e.vertex1, e.vertex2 = b, a
                a.out_degree -= 1
                b.in_degree -= 1
                b.out_degree += 1
                a.in_degree += 1
      new: |2
                e.vertex1, e.vertex2 = b, a
    - old: |2
                return v.in_degree

            def out_degree(self, v):
                return v.out_degree
      new: |2
                return len(self.in_incident_edges(v))

            def out_degree(self, v):
                return len(self.out_incident_edges(v))
