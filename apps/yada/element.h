/* A triangle or a segment of the mesh. As in STAMP, it keeps all that was worked out when it was
 * made, and its neighbours are a list of separate blocks. That sets the size of a transaction. */
#ifndef APPS_YADA_ELEMENT_H
#define APPS_YADA_ELEMENT_H

#include "apps/yada/geometry.h"
#include "datastructs/common/containers/item_list.h"

enum { SEGMENT = 2, TRIANGLE = 3, NO_EDGE = -1 };

struct edge {
    struct element *element;
    const struct point *from, *to;
    struct point middle;
    double length;
};

/* Edge i runs from corner i to the next corner, and a neighbour has it the other way round. A
 * triangle's corners run anticlockwise. A segment has no neighbour on a side that is outside. */
struct element {
    struct point corners[3];
    int8_t edge_count;      /* SEGMENT or TRIANGLE */
    int8_t obtuse;          /* the edge that faces an obtuse angle, or NO_EDGE */
    bool encroaches;        /* whether that edge is a segment */
    bool sharp[2];          /* whether a segment meets another at under 60 degrees at this end */
    struct point to_centre; /* from corner 0 to the centre of the circumcircle */
    double least_angle;     /* in radians */
    struct edge edges[3];

    /* Only these change once it is in the mesh. */
    struct item_list *neighbours; /* by compare_elements */
    bool dead;
    bool referenced; /* by the heap or a thread, which then deletes it once it is dead */
    int64_t owner;   /* see claims.h */
};

SYNC_SAFE struct element *element_create(const struct point *corners, int count);
/* It must have no neighbours left. */
SYNC_SAFE void element_delete(struct element *element);

/* The neighbour's edge that is this one the other way round, or NULL. */
SYNC_SAFE struct edge *edge_across(const struct edge *edge);
/* The neighbour's side of the edge that the two share, likewise. */
SYNC_SAFE struct edge *edge_facing(struct element *neighbour, const struct element *element);

/* Both are by coordinates, and not addresses, so that the order is the same in every build. */
item_order compare_edges, compare_elements;

static inline int number_of(const struct edge *edge) {
    return (int)(edge - edge->element->edges);
}

static inline struct element *neighbour_across(const struct element *element, int edge) {
    const struct edge *back = edge_across(&element->edges[edge]);
    return back ? back->element : NULL;
}

/* The corner of a triangle that faces an edge. */
static inline struct point apex_of(const struct element *triangle, int edge) {
    return triangle->corners[(edge + 2) % 3];
}

static inline struct point circumcentre(const struct element *triangle) {
    return (struct point){triangle->corners[0].x + triangle->to_centre.x,
                          triangle->corners[0].y + triangle->to_centre.y};
}

/* It measures from a corner, since a sliver's radius is too great to compare distances with. */
static inline bool in_circumcircle(const struct element *triangle, struct point point) {
    const double x = point.x - triangle->corners[0].x;
    const double y = point.y - triangle->corners[0].y;
    return x * x + y * y < 2 * (x * triangle->to_centre.x + y * triangle->to_centre.y);
}

#endif
