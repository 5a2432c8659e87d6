/* Model-written from the handout alone: the starter's names, prepended trailers. */

#include "multilist.h"

#include <stdlib.h>

/* The four memory functions are ready. Make and free every leader and trailer through them. */

AdrNode newGraphNode(int x)
{
    AdrNode p = malloc(sizeof(Node));
    if (p != NIL) {
        p->id = x;
        p->nPred = 0;
        p->trail = NIL;
        p->next = NIL;
    }
    return p;
}

void deallocGraphNode(AdrNode p)
{
    free(p);
}

AdrSuccNode newSuccNode(AdrNode pn)
{
    AdrSuccNode p = malloc(sizeof(SuccNode));
    if (p != NIL) {
        p->succ = pn;
        p->next = NIL;
    }
    return p;
}

void deallocSuccNode(AdrSuccNode p)
{
    free(p);
}

void CreateGraph(int x, Graph *g)
{
    g->first = newGraphNode(x);
}

AdrNode searchNode(Graph g, int x)
{
    AdrNode p = g.first;
    while (p != NIL && p->id != x) {
        p = p->next;
    }
    return p;
}

AdrSuccNode searchEdge(Graph g, int prec, int succ)
{
    AdrNode p = searchNode(g, prec);
    AdrSuccNode t = p == NIL ? NIL : p->trail;
    while (t != NIL && t->succ->id != succ) {
        t = t->next;
    }
    return t;
}

void insertNode(Graph *g, int x, AdrNode *pn)
{
    *pn = newGraphNode(x);
    if (*pn != NIL) {
        AdrNode last = g->first;
        while (last->next != NIL) {
            last = last->next;
        }
        last->next = *pn;
    }
}

void insertEdge(Graph *g, int prec, int succ)
{
    if (searchEdge(*g, prec, succ) != NIL) {
        return;
    }
    AdrNode pPrec = searchNode(*g, prec);
    if (pPrec == NIL) {
        insertNode(g, prec, &pPrec);
        if (pPrec == NIL) {
            return;
        }
    }
    AdrNode pSucc = searchNode(*g, succ);
    if (pSucc == NIL) {
        insertNode(g, succ, &pSucc);
        if (pSucc == NIL) {
            return;
        }
    }
    AdrSuccNode t = newSuccNode(pSucc);
    if (t != NIL) {
        t->next = pPrec->trail;
        pPrec->trail = t;
        pSucc->nPred++;
    }
}

void deleteNode(Graph *g, int x)
{
    AdrNode del = searchNode(*g, x);
    AdrNode before = NIL;
    for (AdrNode p = g->first; p != NIL; p = p->next) {
        if (p->next == del) {
            before = p;
        }
        AdrSuccNode prev = NIL;
        AdrSuccNode t = p->trail;
        while (t != NIL) {
            AdrSuccNode after = t->next;
            if (p == del || t->succ == del) {
                if (prev == NIL) {
                    p->trail = after;
                } else {
                    prev->next = after;
                }
                t->succ->nPred--;
                deallocSuccNode(t);
            } else {
                prev = t;
            }
            t = after;
        }
    }
    if (before == NIL) {
        g->first = del->next;
    } else {
        before->next = del->next;
    }
    deallocGraphNode(del);
}
