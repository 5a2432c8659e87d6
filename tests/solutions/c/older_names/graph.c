/* Model-written from the handout alone: the older names, single exits, appended trailers. */

#include "graph.h"

adrNode AlokNode(infotype X) {
    adrNode P = (adrNode)malloc(sizeof(NodeGraph));
    if (P != Nil) {
        Id(P) = X;
        NPred(P) = 0;
        Trail(P) = Nil;
        Next(P) = Nil;
    }
    return P;
}

adrSuccNode AlokSuccNode(adrNode Pn) {
    adrSuccNode P = (adrSuccNode)malloc(sizeof(SuccNode));
    if (P != Nil) {
        Succ(P) = Pn;
        Next(P) = Nil;
    }
    return P;
}

void DealokNode(adrNode P) { free(P); }

void DealokSuccNode(adrSuccNode P) { free(P); }

void CreateGraph(infotype X, Graph *G) {
    /* KAMUS LOKAL */
    adrNode P;
    /* ALGORITMA */
    First(*G) = Nil;
    InsertNode(G, X, &P);
}

adrNode SearchNode(Graph G, infotype X) {
    /* KAMUS LOKAL */
    adrNode P = First(G);
    boolean found = false;
    /* ALGORITMA */
    while (P != Nil && !found) {
        if (Id(P) == X) {
            found = true;
        } else {
            P = Next(P);
        }
    }
    return P;
}

adrSuccNode SearchEdge(Graph G, infotype prec, infotype succ) {
    /* KAMUS LOKAL */
    adrNode P = SearchNode(G, prec), Q = SearchNode(G, succ);
    adrSuccNode T = Nil;
    /* ALGORITMA */
    if (P != Nil && Q != Nil) {
        T = Trail(P);
        while (T != Nil && Succ(T) != Q) {
            T = Next(T);
        }
    }
    return T;
}

void InsertNode(Graph *G, infotype X, adrNode *Pn) {
    /* KAMUS LOKAL */
    adrNode Last = First(*G);
    /* ALGORITMA */
    *Pn = AlokNode(X);
    if (Last == Nil) {
        First(*G) = *Pn;
    } else {
        while (Next(Last) != Nil) {
            Last = Next(Last);
        }
        Next(Last) = *Pn;
    }
}

void InsertEdge(Graph *G, infotype prec, infotype succ) {
    /* KAMUS LOKAL */
    adrNode P, Q;
    adrSuccNode T, Last;
    /* ALGORITMA */
    P = SearchNode(*G, prec);
    if (P == Nil) {
        InsertNode(G, prec, &P);
    }
    if (P != Nil && SearchEdge(*G, prec, succ) == Nil) {
        Q = SearchNode(*G, succ);
        if (Q == Nil) {
            InsertNode(G, succ, &Q);
        }
        T = (Q != Nil) ? AlokSuccNode(Q) : Nil;
        if (T != Nil) {
            if (Trail(P) == Nil) {
                Trail(P) = T;
            } else {
                Last = Trail(P);
                while (Next(Last) != Nil) {
                    Last = Next(Last);
                }
                Next(Last) = T;
            }
            NPred(Q)++;
        }
    }
}

/* Menghapus busur P -> Q jika ada */
void HapusBusur(adrNode P, adrNode Q) {
    /* KAMUS LOKAL */
    adrSuccNode T = Trail(P), Prev = Nil;
    /* ALGORITMA */
    while (T != Nil && Succ(T) != Q) {
        Prev = T;
        T = Next(T);
    }
    if (T != Nil) {
        if (Prev == Nil) {
            Trail(P) = Next(T);
        } else {
            Next(Prev) = Next(T);
        }
        NPred(Q)--;
        DealokSuccNode(T);
    }
}

void DeleteNode(Graph *G, infotype X) {
    /* KAMUS LOKAL */
    adrNode Pdel = SearchNode(*G, X), P;
    /* ALGORITMA */
    if (Pdel != Nil) {
        while (Trail(Pdel) != Nil) {
            HapusBusur(Pdel, Succ(Trail(Pdel)));
        }
        if (First(*G) == Pdel) {
            First(*G) = Next(Pdel);
        }
        for (P = First(*G); P != Nil; P = Next(P)) {
            HapusBusur(P, Pdel);
            if (Next(P) == Pdel) {
                Next(P) = Next(Pdel);
            }
        }
        DealokNode(Pdel);
    }
}
