#include "apps/yada/element.h"

#include <math.h>

static void measure_angles(struct element *triangle) {
    triangle->least_angle = M_PI;
    for (int edge = 0; edge < TRIANGLE; edge++) {
        const struct edge *facing = &triangle->edges[edge];
        const double cosine = spread(apex_of(triangle, edge), *facing->from, *facing->to) /
                              triangle->edges[(edge + 1) % 3].length /
                              triangle->edges[(edge + 2) % 3].length;
        const double angle = acos(cosine > 1 ? 1 : cosine < -1 ? -1 : cosine);
        if (angle < triangle->least_angle)
            triangle->least_angle = angle;
        if (cosine < 0)
            triangle->obtuse = (int8_t)edge;
    }
}

/* Software TM need not track this: no other thread can reach the element yet. */
SYNC_PURE static void describe(struct element *element, struct point a, struct point b,
                               struct point c, int count) {
    *element =
        (struct element){.corners = {a, b, c}, .edge_count = (int8_t)count, .obtuse = NO_EDGE};
    for (int edge = 0; edge < count; edge++) {
        const struct point *from = &element->corners[edge];
        const struct point *to = &element->corners[(edge + 1) % count];
        element->edges[edge] = (struct edge){element, from, to, midpoint(*from, *to),
                                             sqrt(squared_distance(*from, *to))};
    }
    if (count == TRIANGLE) {
        element->to_centre = to_circumcentre(element->corners);
        measure_angles(element);
    }
}

SYNC_SAFE struct element *element_create(const struct point *corners, int count) {
    struct element *element = sync_new(sizeof *element);
    describe(element, corners[0], corners[1], corners[count - 1], count);
    element->neighbours = item_list_create();
    return element;
}

SYNC_SAFE void element_delete(struct element *element) {
    sync_delete(element->neighbours);
    sync_delete(element);
}

static struct edge *reverse_of(const struct edge *edge, struct element *neighbour) {
    for (struct edge *back = neighbour->edges; back < neighbour->edges + neighbour->edge_count;
         back++)
        if (same_point(*edge->to, *back->from) && same_point(*edge->from, *back->to))
            return back;
    return NULL;
}

SYNC_SAFE struct edge *edge_across(const struct edge *edge) {
    struct edge *back = NULL;
    for (const struct item_node *node = edge->element->neighbours->first; node && !back;
         node = node->next)
        back = reverse_of(edge, node->item);
    return back;
}

SYNC_SAFE struct edge *edge_facing(struct element *neighbour, const struct element *element) {
    struct edge *back = NULL;
    for (int edge = 0; edge < element->edge_count && !back; edge++)
        back = reverse_of(&element->edges[edge], neighbour);
    return back;
}

SYNC_PURE int compare_edges(const void *first, const void *second) {
    const struct edge *one = first;
    const struct edge *other = second;
    const int sign = compare_points(one->from, other->from);
    return sign ? sign : compare_points(one->to, other->to);
}

/* Only a segment and a triangle can have the same edge in the same direction. */
SYNC_PURE int compare_elements(const void *first, const void *second) {
    const struct element *one = first;
    const struct element *other = second;
    const int sign = compare_edges(one->edges, other->edges);
    return sign ? sign : one->edge_count - other->edge_count;
}
