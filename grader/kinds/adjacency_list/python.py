"""An adjacency list's counterexamples as Python."""

from grader.kinds.simple_graph.python import SimpleGraphPython


class ListPython(SimpleGraphPython):
    subject = "grader.kinds.adjacency_list.reader:ListSubject"
