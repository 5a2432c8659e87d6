from grader.course.batch.class_page import counterexample_key


def key(*steps):
    return counterexample_key(steps, {"addarc": "insertedge"})


def test_functions_methods_aliases_and_c_spell_one_counterexample():
    assert (
        key("g = create_graph(1)", "insert_edge(g, 1, -2)")
        == key("g = Graph(1)", "g.insertEdge(1, -2)")
        == key("g = createGraph(1)", "addArc(g, 1, -2)")
        == key("Graph g;", "CreateGraph(&g, 1);", "InsertEdge(&g, 1, -2);")
    )


def test_other_arguments_or_a_failing_allocation_make_another():
    calls = ["(g, 1, 2)", "(g, 2, 1)", "(g, 1, -2)", "(g, 1, 2)  # allocation 1 fails"]
    assert len({key("g = Graph(1)", f"insert_edge{call}") for call in calls}) == len(calls)
    steps = ("g.insert_edge(a, b, 1)", "g.insertEdge(a, b, 1)", "g.insert_edge(b, a, 1)")
    assert key(steps[0]) == key(steps[1]) != key(steps[2])
