"""Two right, model-written solutions that are as far from the handout as the rules allow."""

# The graph is a pointer that the constructor returns, and has an index that is no record. Some
# functions are static, one takes succ first, freeing is a macro, and a link's name has a suffix.
# It works for two graphs only, unless its globals start afresh in every case.
HANDLE = """
#include <stdlib.h>
typedef struct arc { struct arc *nextArc; struct vertex *succ; } *Arc;
typedef struct vertex { double x; struct { long id; short n_pred; }; Arc trail; struct vertex *next; } *V;
typedef struct { char name[9]; V first; int *scratch; } *Graph;
#define drop(p) free(p)
int graphs = 0, table[1 << 20];

static V search_node(const Graph g, long x) {
    V p = g->first;
    while (p && p->id != x) p = p->next;
    return p;
}
static inline Arc search_edge(long succ, long prec, Graph g) {
    V p = search_node(g, prec);
    Arc t = p ? p->trail : 0;
    while (t && t->succ->id != succ) t = t->nextArc;
    return t;
}
V insert_node(Graph g, long x) {
    V *link = &g->first;
    while (*link) link = &(*link)->next;
    if ((*link = calloc(1, sizeof **link))) (*link)->id = x;
    return *link;
}
Graph create_graph(long x) {
    Graph g = calloc(1, sizeof *g);
    g->scratch = realloc(malloc(4), 16);
    insert_node(g, x + (table[99999]++ | graphs++) / 2);
    return g;
}
int insert_edge(Graph g, long prec, long succ) {
    V p, q;
    Arc t;
    if (!(p = search_node(g, prec)) && !(p = insert_node(g, prec))) return 0;
    if (!(q = search_node(g, succ)) && !(q = insert_node(g, succ))) return 0;
    for (t = p->trail; t; t = t->nextArc) if (t->succ == q) return 1;
    if (!(t = malloc(sizeof *t))) return 0;
    *t = (struct arc){p->trail, q};
    p->trail = t;
    return ++q->n_pred;
}
void delete_node(Graph *g, long x) {
    V gone = search_node(*g, x), *link = &(*g)->first;
    for (V p = *link; p; p = p->next)
        for (Arc *at = &p->trail, t; (t = *at);)
            if (p != gone && t->succ != gone) at = &t->nextArc;
            else *at = t->nextArc, t->succ->n_pred--, drop(t);
    while (*link != gone) link = &(*link)->next;
    *link = gone->next;
    drop(gone);
}
"""  # noqa: E501


# C23. The graph is its list, no field has the handout's name, the functions carry their type's
# name, one operation is a macro, and another is a second name.
BARE_LIST = """
#include <stdlib.h>
typedef struct road { int length; struct town *to; struct road *link; } Road;
typedef struct town { int in_degree, number; struct town *after; Road *roads; } *Map;
#define searchEdge(m, a, b) (searchNodeG(m, a) ? *road_to(searchNodeG(m, a), b) : nullptr)
#define deleteNode demolish

Map searchNodeG(Map m, int x) { return !m || m->number == x ? m : searchNodeG(m->after, x); }
static inline Road **road_to(Map from, int x) {
    Road **at = &from->roads;
    while (*at && (*at)->to->number != x) at = &(*at)->link;
    return at;
}
void InsertNodeGraph(Map *m, int x, Map *made) {
    while (*m) m = &(*m)->after;
    if ((*made = *m = calloc(1, sizeof **m))) (*m)->number = x;
}
void CreateGraph(int x, Map *m) { Map made; *m = nullptr; InsertNodeGraph(m, x, &made); }
bool graph_insert_edge(Map *m, int a, int b, Road **made) {
    Map from = searchNodeG(*m, a), to;
    if (!from) InsertNodeGraph(m, a, &from);
    if (!(to = searchNodeG(*m, b)) && from) InsertNodeGraph(m, b, &to);
    Road *road = from && to && !searchEdge(*m, a, b) ? calloc(1, sizeof *road) : nullptr;
    if (road) road->to = to, to->in_degree++, *road_to(from, b) = road;
    return (*made = road);
}
void close_road(Road **at) {
    Road *road = *at;
    if (road) *at = road->link, road->to->in_degree--, free(road);
}
Map demolish(Map m, int x) {
    Map gone = searchNodeG(m, x), *at = &m;
    for (Map town = m; town; town = town->after) close_road(road_to(town, x));
    while (gone->roads) close_road(&gone->roads);
    while (*at != gone) at = &(*at)->after;
    *at = gone->after;
    free(gone);
    return m;
}
"""
