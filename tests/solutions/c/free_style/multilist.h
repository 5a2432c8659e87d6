/* Model-written from the handout alone: snake_case, the graph always passed by pointer. */

#pragma once

#include <stddef.h>

struct leader;

struct trailer {
    struct trailer *next;
    struct leader *succ;
};

struct leader {
    struct leader *next;
    struct trailer *trail;
    size_t n_pred;
    int id;
};

typedef struct {
    size_t node_count;
    struct leader *last;
    struct leader *first;
} Graph;

struct leader *new_graph_node(int id);
struct trailer *new_succ_node(struct leader *target);
void dealloc_graph_node(struct leader *node);
void dealloc_succ_node(struct trailer *arc);

void create_graph(int id, Graph *graph);
struct leader *search_node(const Graph *graph, int id);
struct trailer *search_edge(const Graph *graph, int from, int to);
struct leader *insert_node(Graph *graph, int id);
void insert_edge(Graph *graph, int from, int to);
void delete_node(Graph *graph, int id);
