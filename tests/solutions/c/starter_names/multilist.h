/* Model-written from the handout alone: the starter's header. */

#ifndef MULTILIST_H
#define MULTILIST_H

#include <stddef.h>

#define NIL NULL

typedef struct Node *AdrNode;
typedef struct SuccNode *AdrSuccNode;

/* A leader: one node. */
typedef struct Node {
    int id;
    int nPred;         /* the number of arcs into this node */
    AdrSuccNode trail; /* the arcs out of it */
    AdrNode next;
} Node;

/* A trailer: one arc. */
typedef struct SuccNode {
    AdrNode succ; /* the leader that the arc points at */
    AdrSuccNode next;
} SuccNode;

typedef struct Graph {
    AdrNode first;
} Graph;

/* Memory: ready in multilist.c. An allocator returns NIL if allocation fails. */
AdrNode newGraphNode(int x);
void deallocGraphNode(AdrNode p);
AdrSuccNode newSuccNode(AdrNode pn);
void deallocSuccNode(AdrSuccNode p);

/* Operations: described in multilist.c, where you write them. */
void CreateGraph(int x, Graph *g);
AdrNode searchNode(Graph g, int x);
AdrSuccNode searchEdge(Graph g, int prec, int succ);
void insertNode(Graph *g, int x, AdrNode *pn);
void insertEdge(Graph *g, int prec, int succ);
void deleteNode(Graph *g, int x);

#endif
