/* Model-written from the handout alone: driver ADT graf. */

#include "graph.h"
#include <stdio.h>

void TulisGraph(Graph G) {
    adrNode P;
    adrSuccNode T;
    for (P = First(G); P != Nil; P = Next(P)) {
        printf("%d (%d):", Id(P), NPred(P));
        for (T = Trail(P); T != Nil; T = Next(T)) {
            printf(" %d", Id(Succ(T)));
        }
        printf("\n");
    }
}

int main() {
    Graph G;
    int a, b;

    printf("Simpul pertama: ");
    if (scanf("%d", &a) != 1) {
        return 1;
    }
    CreateGraph(a, &G);
    printf("Busur (prec succ), akhiri dengan EOF:\n");
    while (scanf("%d %d", &a, &b) == 2) {
        InsertEdge(&G, a, b);
    }
    TulisGraph(G);
    while (First(G) != Nil) {
        DeleteNode(&G, Id(First(G)));
    }
    return 0;
}
