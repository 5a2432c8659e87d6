/* Model-written from the handout alone: trailers hold the successor's id, not its address. */

#ifndef GRAF_MULTILIST_H
#define GRAF_MULTILIST_H

typedef struct busur {
    int succId;
    struct busur *next;
} Busur;

typedef struct simpul {
    int id;
    int nPred;
    Busur *trail;
    struct simpul *next;
} Simpul;

typedef Simpul *AddrSimpul;
typedef Busur *AddrBusur;

typedef struct graf {
    AddrSimpul first;
} Graph;

AddrSimpul newGraphNode(int x);
AddrBusur newSuccNode(int succId);
void deallocGraphNode(AddrSimpul s);
void deallocSuccNode(AddrBusur b);

void CreateGraph(Graph *g, int x);
AddrSimpul searchNode(Graph g, int x);
AddrBusur searchEdge(Graph g, int prec, int succ);
void insertNode(Graph *g, int x, AddrSimpul *hasil);
void insertEdge(Graph *g, int prec, int succ);
void deleteNode(Graph *g, int x);

#endif
