/* Model-written from the handout alone: the older names, with selector macros. */
/* ADT graf berarah dengan representasi multilist */

#ifndef GRAPH_H
#define GRAPH_H

#include "boolean.h"
#include <stdlib.h>

#define Nil NULL

typedef int infotype;
typedef struct tNodeGraph *adrNode;
typedef struct tSuccNode *adrSuccNode;

typedef struct tNodeGraph {
    infotype Id;
    int NPred; /* banyaknya busur masuk */
    adrSuccNode Trail;
    adrNode Next;
} NodeGraph;

typedef struct tSuccNode {
    adrNode Succ;
    adrSuccNode Next;
} SuccNode;

typedef struct {
    adrNode First;
} Graph;

/* *** Selektor *** */
#define First(G) (G).First
#define Id(Pn) (Pn)->Id
#define NPred(Pn) (Pn)->NPred
#define Trail(Pn) (Pn)->Trail
#define Succ(Pt) (Pt)->Succ
#define Next(P) (P)->Next

/* *** Manajemen memori: mengirimkan Nil jika alokasi gagal *** */
adrNode AlokNode(infotype X);
adrSuccNode AlokSuccNode(adrNode Pn);
void DealokNode(adrNode P);
void DealokSuccNode(adrSuccNode P);

/* I.S. G sembarang. F.S. G hanya berisi simpul X */
void CreateGraph(infotype X, Graph *G);

adrNode SearchNode(Graph G, infotype X);
adrSuccNode SearchEdge(Graph G, infotype prec, infotype succ);

/* I.S. X belum ada. F.S. X menjadi simpul terakhir, Pn alamatnya (Nil jika gagal) */
void InsertNode(Graph *G, infotype X, adrNode *Pn);
/* F.S. Busur prec -> succ ada di G, kecuali jika alokasi gagal */
void InsertEdge(Graph *G, infotype prec, infotype succ);
/* I.S. X ada dan bukan satu-satunya simpul. F.S. X dan semua busurnya dihapus */
void DeleteNode(Graph *G, infotype X);

#endif
