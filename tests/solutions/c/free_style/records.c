/* Model-written from the handout alone: the memory functions, with calloc. */

#include <stdlib.h>

#include "multilist.h"

struct leader *new_graph_node(int id)
{
    struct leader *node = calloc(1, sizeof *node);
    if (node)
        node->id = id;
    return node;
}

struct trailer *new_succ_node(struct leader *target)
{
    struct trailer *arc = calloc(1, sizeof *arc);
    if (arc)
        arc->succ = target;
    return arc;
}

void dealloc_graph_node(struct leader *node)
{
    free(node);
}

void dealloc_succ_node(struct trailer *arc)
{
    free(arc);
}
