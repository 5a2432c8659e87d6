# Model-written, model-labelled faults. faults.py loads them and explains the fields.

- name: create_graph_returns_nothing
  base: multilist.py
  item: create_graph
  edits:
    - old: |2
            g.first = new_graph_node(x)
            return g
      new: |2
            g.first = new_graph_node(x)

- name: create_graph_takes_zero_for_no_id
  base: multilist.py
  item: create_graph
  edits:
    - old: |2
            g.first = new_graph_node(x)
      new: |2
            if x:
                g.first = new_graph_node(x)

# Shows only on ids outside the small integers that Python shares.
- name: search_node_compares_with_is
  base: multilist.py
  item: search_node
  edits:
    - old: |2
            while p is not None and p.id != x:
      new: |2
            while p is not None and p.id is not x:

- name: search_node_skips_the_last_leader
  base: multilist.py
  item: search_node
  edits:
    - old: |2
            while p is not None and p.id != x:
                p = p.next
            return p
      new: |2
            while p.next is not None:
                if p.id == x:
                    return p
                p = p.next
            return None

- name: search_node_rejects_zero
  base: multilist.py
  item: search_node
  edits:
    - old: |2
        def search_node(g, x):
      new: |2
        def search_node(g, x):
            if not x:
                return None

- name: search_node_assumes_sorted_ids
  base: multilist.py
  item: search_node
  edits:
    - old: |2
            while p is not None and p.id != x:
                p = p.next
            return p
      new: |2
            while p is not None and p.id < x:
                p = p.next
            return p if p is not None and p.id == x else None

- name: search_node_crashes_on_an_absent_id
  base: multilist.py
  item: search_node
  edits:
    - old: |2
            while p is not None and p.id != x:
      new: |2
            while p.id != x and p is not None:

# A query that changes the graph.
- name: search_node_walks_with_first
  base: multilist.py
  item: search_node
  edits:
    - old: |2
            p = g.first
            while p is not None and p.id != x:
                p = p.next
            return p
      new: |2
            while g.first is not None and g.first.id != x:
                g.first = g.first.next
            return g.first

- name: search_edge_skips_the_oldest_of_many
  base: multilist.py
  item: search_edge
  edits:
    - old: |2
            while t is not None and t.succ.id != succ:
                t = t.next
            return t
      new: |2
            if t is None or t.succ.id == succ:
                return t
            while t.next is not None and t.succ.id != succ:
                t = t.next
            return t if t.next is not None else None

- name: search_edge_crashes_on_an_absent_prec
  base: multilist.py
  item: search_edge
  edits:
    - old: |2
            p = search_node(g, prec)
            if p is None:
                return None
      new: |2
            p = search_node(g, prec)

- name: search_edge_compares_with_is
  base: multilist.py
  item: search_edge
  edits:
    - old: |2
            while t is not None and t.succ.id != succ:
      new: |2
            while t is not None and t.succ.id is not succ:

- name: search_edge_returns_the_leader
  base: multilist.py
  item: search_edge
  edits:
    - old: |2
            return t
      new: |2
            return None if t is None else t.succ

- name: search_edge_returns_a_copy
  base: multilist.py
  item: search_edge
  edits:
    - old: |2
        """A right multilist in a student's style, model-written. The corpus edits this text."""
      new: |2
        """A right multilist in a student's style, model-written. The corpus edits this text."""

        import copy
    - old: |2
            return t
      new: |2
            return copy.copy(t)

# Hangs only when the first two trailers both miss.
- name: search_edge_never_advances
  base: multilist.py
  item: search_edge
  edits:
    - old: |2
            while t is not None and t.succ.id != succ:
                t = t.next
      new: |2
            while t is not None and t.succ.id != succ:
                t = p.trail.next

- name: insert_node_returns_nothing
  base: multilist.py
  item: insert_node
  edits:
    - old: |2
            last.next = pn
            return pn
      new: |2
            last.next = pn

- name: insert_node_puts_it_first
  base: multilist.py
  item: insert_node
  edits:
    - old: |2
            last = g.first
            while last.next is not None:
                last = last.next
            last.next = pn
      new: |2
            pn.next = g.first
            g.first = pn

# The fourth node takes the place of the third.
- name: insert_node_steps_only_once
  base: multilist.py
  item: insert_node
  edits:
    - old: |2
            while last.next is not None:
      new: |2
            if last.next is not None:

- name: insert_node_closes_a_cycle
  base: multilist.py
  item: insert_node
  edits:
    - old: |2
                last = last.next
      new: |2
                last = last.next
            pn.next = last

- name: insert_edge_adds_a_new_loop_node_twice
  base: multilist.py
  item: insert_edge
  edits:
    - old: |2
            if source is None:
                source = insert_node(g, prec)
            target = search_node(g, succ)
      new: |2
            target = search_node(g, succ)
            if source is None:
                source = insert_node(g, prec)

- name: insert_edge_misses_a_duplicate
  base: multilist.py
  item: insert_edge
  edits:
    - old: |2
                return
            if search_edge(g, prec, succ) is not None:
                return
      new: |2
                return

- name: insert_edge_checks_only_the_newest_arc
  base: multilist.py
  item: insert_edge
  edits:
    - old: |2
            if search_edge(g, prec, succ) is not None:
      new: |2
            if source.trail is not None and source.trail.succ is target:

- name: insert_edge_does_not_create_succ
  base: multilist.py
  item: insert_edge
  edits:
    - old: |2
            target = search_node(g, succ)
            if target is None:
                target = insert_node(g, succ)
      new: |2
            target = search_node(g, succ)

- name: insert_edge_creates_succ_before_prec
  base: multilist.py
  item: insert_edge
  edits:
    - old: |2
        def insert_edge(g, prec, succ):
      new: |2
        def insert_edge(g, prec, succ):
            target = search_node(g, succ)
            if target is None:
                target = insert_node(g, succ)
    - old: |2
                source = insert_node(g, prec)
            target = search_node(g, succ)
            if target is None:
                target = insert_node(g, succ)
      new: |2
                source = insert_node(g, prec)

- name: insert_edge_refuses_self_loops
  base: multilist.py
  item: insert_edge
  edits:
    - old: |2
        def insert_edge(g, prec, succ):
      new: |2
        def insert_edge(g, prec, succ):
            if prec == succ:
                return

- name: insert_edge_counts_on_the_source
  base: multilist.py
  item: insert_edge
  edits:
    - old: |2
                target.n_pred += 1
      new: |2
                source.n_pred += 1

- name: insert_edge_drops_the_older_arcs
  base: multilist.py
  item: insert_edge
  edits:
    - old: |2
            if t is not None:
                t.next = source.trail
      new: |2
            if t is not None:

- name: insert_edge_links_the_trailer_to_itself
  base: multilist.py
  item: insert_edge
  edits:
    - old: |2
                t.next = source.trail
                source.trail = t
      new: |2
                source.trail = t
                t.next = source.trail

- name: insert_edge_exits_on_a_duplicate
  base: multilist.py
  item: insert_edge
  edits:
    - old: |2
            if search_edge(g, prec, succ) is not None:
                return
      new: |2
            if search_edge(g, prec, succ) is not None:
                print("Edge already exists!")
                exit()

# The note's slip.
- name: delete_node_keeps_incoming_arcs
  base: multilist.py
  item: delete_node
  edits:
    - old: |2
            # arcs into the node
            p = g.first
            while p is not None:
                prev = None
                t = p.trail
                while t is not None and t.succ is not node:
                    prev = t
                    t = t.next
                if t is not None:
                    if prev is None:
                        p.trail = t.next
                    else:
                        prev.next = t.next
                    dealloc_succ_node(t)
                p = p.next

            # arcs out of the node
      new: |2
            # arcs out of the node

- name: delete_node_keeps_n_pred
  base: multilist.py
  item: delete_node
  edits:
    - old: |2
                node.trail = arc.next
                arc.succ.n_pred -= 1
      new: |2
                node.trail = arc.next

- name: delete_node_crashes_on_the_first_node
  base: multilist.py
  item: delete_node
  edits:
    - old: |2
            if g.first is node:
                g.first = node.next
            else:
                before = g.first
                while before.next is not node:
                    before = before.next
                before.next = node.next
      new: |2
            before = g.first
            while before.next is not node:
                before = before.next
            before.next = node.next

- name: delete_node_stops_at_one_predecessor
  base: multilist.py
  item: delete_node
  edits:
    - old: |2
                    dealloc_succ_node(t)
      new: |2
                    dealloc_succ_node(t)
                    break

# Shows only when two newer arcs lie before the one that goes.
- name: delete_node_does_not_advance_prev
  base: multilist.py
  item: delete_node
  edits:
    - old: |2
                    prev = t
      new: |2
                    prev = p.trail

- name: delete_node_cuts_off_later_leaders
  base: multilist.py
  item: delete_node
  edits:
    - old: |2
                before.next = node.next
      new: |2
                before.next = None

- name: delete_node_hangs_on_an_outgoing_arc
  base: multilist.py
  item: delete_node
  edits:
    - old: |2
                arc = node.trail
                node.trail = arc.next
      new: |2
                arc = node.trail

- name: first_is_a_class_attribute
  base: multilist.py
  item: sequences
  edits:
    - old: |2
            def __init__(self):
                self.first = None
      new: |2
            first = None
    - old: |2
            g = Graph()
            g.first = new_graph_node(x)
            return g
      new: |2
            Graph.first = new_graph_node(x)
            return Graph()

- name: last_leader_is_a_global
  base: multilist.py
  item: sequences
  edits:
    - old: |2
            g = Graph()
            g.first = new_graph_node(x)
      new: |2
            global last
            g = Graph()
            g.first = last = new_graph_node(x)
    - old: |2
        def insert_node(g, x):
      new: |2
        def insert_node(g, x):
            global last
    - old: |2
            last = g.first
            while last.next is not None:
                last = last.next
            last.next = pn
      new: |2
            last.next = pn
            last = pn
    - old: |2
        def delete_node(g, x):
      new: |2
        def delete_node(g, x):
            global last
    - old: |2
                before.next = node.next
      new: |2
                before.next = node.next
                if last is node:
                    last = before

- name: incoming_trailers_leak
  base: multilist.py
  item: memory
  edits:
    - old: |2
                        prev.next = t.next
                    dealloc_succ_node(t)
      new: |2
                        prev.next = t.next

- name: the_leader_leaks
  base: multilist.py
  item: memory
  edits:
    - old: |2
                before.next = node.next
            dealloc_graph_node(node)
      new: |2
                before.next = node.next

- name: a_duplicate_arc_leaks_its_trailer
  base: multilist.py
  item: memory
  edits:
    - old: |2
            if search_edge(g, prec, succ) is not None:
                return
            t = new_succ_node(target)
      new: |2
            t = new_succ_node(target)
            if search_edge(g, prec, succ) is not None:
                return

- name: the_leader_is_freed_twice
  base: multilist.py
  item: memory
  edits:
    - old: |2
                g.first = node.next
      new: |2
                g.first = node.next
                dealloc_graph_node(node)

- name: a_live_successor_is_freed
  base: multilist.py
  item: memory
  edits:
    - old: |2
                arc.succ.n_pred -= 1
      new: |2
                arc.succ.n_pred -= 1
                if arc.succ.n_pred == 0:
                    dealloc_graph_node(arc.succ)

- name: trailers_bypass_the_allocator
  base: multilist.py
  item: memory
  edits:
    - old: |2
            t = new_succ_node(target)
      new: |2
            t = SuccNode(target)

# The note's slip.
- name: insert_edge_follows_a_nil_leader
  base: multilist.py
  item: allocation_failure
  edits:
    - old: |2
                target = insert_node(g, succ)
            if source is None or target is None:
                return
      new: |2
                target = insert_node(g, succ)

- name: n_pred_rises_without_a_trailer
  base: multilist.py
  item: allocation_failure
  edits:
    - old: |2
                target.n_pred += 1
      new: |2
            target.n_pred += 1

- name: insert_node_follows_nil
  base: multilist.py
  item: allocation_failure
  edits:
    - old: |2
            pn = new_graph_node(x)
      new: |2
            pn = new_graph_node(x)
            pn.next = None

- name: trailers_hold_ids
  base: multilist.py
  item: representation
  edits:
    - old: |2
                self.succ = succ
      new: |2
                self.target_id = succ
    - old: |2
            while t is not None and t.succ.id != succ:
      new: |2
            while t is not None and t.target_id != succ:
    - old: |2
            t = new_succ_node(target)
      new: |2
            t = new_succ_node(succ)
    - old: |2
                while t is not None and t.succ is not node:
      new: |2
                while t is not None and t.target_id != x:
    - old: |2
                arc.succ.n_pred -= 1
      new: |2
                search_node(g, arc.target_id).n_pred -= 1

- name: trails_are_python_lists
  base: multilist.py
  item: representation
  edits:
    - old: |2
                self.trail = None
      new: |2
                self.trail = []
    - old: |2
            t = p.trail
            while t is not None and t.succ.id != succ:
                t = t.next
            return t
      new: |2
            return next((t for t in p.trail if t.succ.id == succ), None)
    - old: |2
                t.next = source.trail
                source.trail = t
      new: |2
                source.trail.append(t)
    - old: |2
                prev = None
                t = p.trail
                while t is not None and t.succ is not node:
                    prev = t
                    t = t.next
                if t is not None:
                    if prev is None:
                        p.trail = t.next
                    else:
                        prev.next = t.next
      new: |2
                for t in [t for t in p.trail if t.succ is node]:
                    p.trail.remove(t)
    - old: |2
            while node.trail is not None:
                arc = node.trail
                node.trail = arc.next
      new: |2
            for arc in node.trail:
