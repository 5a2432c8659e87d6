/* Model-written from the handout alone: pointers to links, static helpers, a tail pointer. */

#include "multilist.h"

/* The link that holds the arc to id, or the null link at the end of the trail. */
static struct trailer **arc_link(struct leader *node, int id)
{
    struct trailer **link = &node->trail;
    while (*link && (*link)->succ->id != id)
        link = &(*link)->next;
    return link;
}

static void cut(struct trailer **link)
{
    struct trailer *arc = *link;
    if (!arc)
        return;
    *link = arc->next;
    arc->succ->n_pred--;
    dealloc_succ_node(arc);
}

static struct leader *ensure(Graph *graph, int id)
{
    struct leader *node = search_node(graph, id);
    return node ? node : insert_node(graph, id);
}

void create_graph(int id, Graph *graph)
{
    *graph = (Graph){0};
    insert_node(graph, id);
}

struct leader *search_node(const Graph *graph, int id)
{
    struct leader *node = graph->first;
    while (node && node->id != id)
        node = node->next;
    return node;
}

struct trailer *search_edge(const Graph *graph, int from, int to)
{
    struct leader *node = search_node(graph, from);
    return node ? *arc_link(node, to) : NULL;
}

struct leader *insert_node(Graph *graph, int id)
{
    struct leader *node = new_graph_node(id);
    if (!node)
        return NULL;
    if (graph->node_count++)
        graph->last->next = node;
    else
        graph->first = node;
    return graph->last = node;
}

void insert_edge(Graph *graph, int from, int to)
{
    struct leader *source, *target;
    if (!(source = ensure(graph, from)) || !(target = ensure(graph, to)))
        return;
    struct trailer **link = arc_link(source, to);
    if (!*link && (*link = new_succ_node(target)))
        target->n_pred++;
}

void delete_node(Graph *graph, int id)
{
    struct leader *victim = NULL;
    for (struct leader **link = &graph->first; *link;) {
        if ((*link)->id == id) {
            victim = *link;
            *link = victim->next;
        } else {
            cut(arc_link(*link, id));
            graph->last = *link;
            link = &(*link)->next;
        }
    }
    if (!victim)
        return;
    while (victim->trail)
        cut(&victim->trail);
    graph->node_count--;
    dealloc_graph_node(victim);
}
