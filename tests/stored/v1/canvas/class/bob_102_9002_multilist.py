def search_node(g, x):
    return None
