/* Model-written from the handout alone: successor ids, printf debugging, a main in this file. */

#include <stdio.h>
#include <stdlib.h>

#include "../include/multilist.h"

AddrSimpul newGraphNode(int x) {
    AddrSimpul s = malloc(sizeof *s);
    if (s) *s = (Simpul){.id = x};
    return s;
}

AddrBusur newSuccNode(int succId) {
    AddrBusur b = malloc(sizeof *b);
    if (b) *b = (Busur){.succId = succId};
    return b;
}

void deallocGraphNode(AddrSimpul s) { free(s); }

void deallocSuccNode(AddrBusur b) { free(b); }

void CreateGraph(Graph *g, int x) {
    printf("[debug] graf baru: %d\n", x);
    g->first = newGraphNode(x);
}

AddrSimpul searchNode(Graph g, int x) {
    for (AddrSimpul s = g.first; s; s = s->next)
        if (s->id == x) return s;
    return NULL;
}

AddrBusur searchEdge(Graph g, int prec, int succ) {
    AddrSimpul s = searchNode(g, prec);
    if (!s) return NULL;
    for (AddrBusur b = s->trail; b; b = b->next)
        if (b->succId == succ) return b;
    return NULL;
}

void insertNode(Graph *g, int x, AddrSimpul *hasil) {
    AddrSimpul akhir = g->first;
    while (akhir->next) akhir = akhir->next;
    *hasil = akhir->next = newGraphNode(x);
    printf("[debug] simpul %d %s\n", x, *hasil ? "masuk" : "GAGAL");
}

void insertEdge(Graph *g, int prec, int succ) {
    int id[2] = {prec, succ};
    AddrSimpul ujung[2];
    printf("[debug] busur %d -> %d ... ", prec, succ);
    if (searchEdge(*g, prec, succ)) return;
    for (int i = 0; i < 2; i++) {
        ujung[i] = searchNode(*g, id[i]);
        if (!ujung[i]) insertNode(g, id[i], &ujung[i]);
        if (!ujung[i]) return;
    }
    AddrBusur b = newSuccNode(succ);
    if (!b) return;

    /* Trailer mengikuti urutan simpul, seperti yang diandalkan deleteNode. */
    Busur kepala = {.next = ujung[0]->trail};
    AddrBusur sebelum = &kepala;
    for (AddrSimpul s = g->first; s != ujung[1]; s = s->next)
        if (sebelum->next && sebelum->next->succId == s->id) sebelum = sebelum->next;
    b->next = sebelum->next;
    sebelum->next = b;
    ujung[0]->trail = kepala.next;
    ujung[1]->nPred++;
    printf("ok\n");
}

/* Membuang busur ke x dari daftar, dan mengirimkan kepala yang baru. */
AddrBusur buangBusur(AddrBusur b, int x) {
    if (!b) return NULL;
    if (b->succId != x) {
        b->next = buangBusur(b->next, x);
        return b;
    }
    AddrBusur sisa = b->next;
    deallocSuccNode(b);
    return sisa;
}

void deleteNode(Graph *g, int x) {
    AddrSimpul hapus = searchNode(*g, x);
    printf("[debug] hapus %d\n", x);

    /* Busur keluar searah dengan urutan simpul, jadi satu lintasan sudah cukup. */
    for (AddrSimpul s = g->first; s; s = s->next) {
        if (hapus->trail && hapus->trail->succId == s->id) {
            hapus->trail = buangBusur(hapus->trail, s->id);
            s->nPred--;
        }
    }

    if (g->first == hapus) g->first = hapus->next;
    for (AddrSimpul s = g->first; s; s = s->next) {
        if (s->next == hapus) s->next = hapus->next;
        s->trail = buangBusur(s->trail, x);
    }
    deallocGraphNode(hapus);
}

int main(void) {
    Graph g;
    CreateGraph(&g, 1);
    insertEdge(&g, 1, 2);
    insertEdge(&g, 1, 3);
    insertEdge(&g, 3, 3);
    printf("nPred(3) = %d\n", searchNode(g, 3)->nPred);
    deleteNode(&g, 3);
    deleteNode(&g, 1);
    deallocGraphNode(g.first);
    return 0;
}
