#include "apps/yada/refine.h"

#include <math.h>

/* The first bounds a walk. A segment can be halved only some 50 times
 * before doubles give out, so the second leaves room for many segments. */
enum { MAX_STEPS = 20000, MAX_SPLITS = 1000 };

/* An insertion under way. */
struct insertion {
    struct refiner *refiner;
    struct point point;
    bool refines;            /* whether it spares segments and lists bad triangles */
    struct element *split;   /* the segment that the point is on, or NULL */
    struct element *blocker; /* a segment that must be split first */
    struct item_list cavity; /* the elements that the point replaces */
    struct item_list rim;    /* the edges of the elements around them */
    struct plain_avl map;    /* see mesh_insert */
};

SYNC_SAFE bool assess(const struct refiner *refiner, struct element *triangle) {
    triangle->encroaches =
        triangle->obtuse != NO_EDGE &&
        segments_include(&refiner->mesh->segments, &triangle->edges[triangle->obtuse]);
    return triangle->encroaches || triangle->least_angle < refiner->least_angle;
}

/* Whether the thread may go on from an element to its neighbours. */
static bool may_leave(const struct refiner *refiner, const struct element *element) {
    return !refiner->claims || claims_take_neighbours(refiner->claims, element);
}

/* Follows the straight line from the middle of the triangle to the point. Returns the triangle
 * that holds the point, a segment that is in the way, or NULL. */
static struct element *locate(const struct refiner *refiner, struct element *at,
                              struct point point) {
    const struct point origin = midpoint(at->corners[0], midpoint(at->corners[1], at->corners[2]));
    for (int steps = 0; at && at->edge_count == TRIANGLE && steps < MAX_STEPS; steps++) {
        int exit = NO_EDGE;
        for (int edge = 0; edge < TRIANGLE; edge++) {
            const struct point from = *at->edges[edge].from;
            const struct point to = *at->edges[edge].to;
            if (turn(point, from, to) < 0 && (exit == NO_EDGE || (turn(origin, from, point) >= 0 &&
                                                                  turn(origin, to, point) <= 0)))
                exit = edge;
        }
        if (exit == NO_EDGE)
            return at;
        at = may_leave(refiner, at) ? neighbour_across(at, exit) : NULL;
    }
    return at && at->edge_count == SEGMENT ? at : NULL;
}

/* Sorts the neighbours of an element of the cavity into the cavity and the rim. */
static bool grow_from(struct insertion *insertion, const struct element *inside) {
    if (inside->dead || !may_leave(insertion->refiner, inside))
        return false;
    for (const struct item_node *node = inside->neighbours->first; node; node = node->next) {
        struct element *outside = node->item;
        if (item_list_holds(&insertion->cavity, outside, compare_elements))
            continue;
        if (outside->edge_count == TRIANGLE &&
            (inside == insertion->split || in_circumcircle(outside, insertion->point))) {
            item_list_insert(&insertion->cavity, outside, compare_elements);
            plain_queue_push(&insertion->refiner->frontier, outside);
            continue;
        }
        struct edge *edge = edge_facing(outside, inside);
        if (!edge)
            return false;
        item_list_insert(&insertion->rim, edge, compare_edges);
        if (outside->edge_count == SEGMENT && insertion->refines && !insertion->split &&
            !insertion->blocker &&
            spread(insertion->point, outside->corners[0], outside->corners[1]) < 0)
            insertion->blocker = outside;
    }
    return true;
}

/* Grows the cavity breadth first, from the triangle or the segment that holds the point. */
static bool find_cavity(struct insertion *insertion, struct element *holder) {
    item_list_insert(&insertion->cavity, holder, compare_elements);
    bool whole = true;
    for (const struct element *inside = holder; inside;
         inside = plain_queue_pop(&insertion->refiner->frontier))
        whole = whole && grow_from(insertion, inside);
    return whole;
}

/* Whether a fan from the point fills the cavity, and has that many triangles more. If not, the
 * cavity would swallow a vertex. */
static bool fan_fits(const struct insertion *insertion, int64_t more_triangles) {
    for (const struct item_node *node = insertion->rim.first; node; node = node->next) {
        const struct edge *edge = node->item;
        if (!(turn(insertion->point, *edge->to, *edge->from) > 0 &&
              squared_distance(insertion->point, *edge->to) >
                  insertion->refiner->least_length_squared))
            return false;
    }
    const int64_t triangles = insertion->cavity.count - (insertion->split != NULL);
    return insertion->rim.count == triangles + more_triangles;
}

/* Under claims, elements are deleted when they are released. */
static void empty_cavity(const struct insertion *insertion) {
    for (const struct item_node *node = insertion->cavity.first; node; node = node->next) {
        struct element *old = node->item;
        mesh_remove(insertion->refiner->mesh, old);
        if (!old->referenced && !insertion->refiner->claims)
            element_delete(old);
    }
}

/* Replaces the cavity by a fan of triangles, and returns one of them. */
static struct element *fill_cavity(struct insertion *insertion) {
    struct refiner *refiner = insertion->refiner;
    empty_cavity(insertion);
    for (const struct item_node *node = insertion->rim.first; node; node = node->next)
        plain_avl_insert(&insertion->map, node->item, compare_edges);
    struct element *triangle = NULL;
    for (const struct item_node *node = insertion->rim.first; node; node = node->next) {
        const struct edge *edge = node->item;
        triangle = mesh_create_triangle(refiner->mesh, *edge->to, *edge->from, insertion->point);
        mesh_insert(&insertion->map, triangle);
        if (insertion->refines && assess(refiner, triangle)) {
            triangle->referenced = true;
            plain_queue_push(&refiner->bad, triangle);
        }
    }
    return triangle;
}

static void finish(struct insertion *insertion) {
    item_list_clear(&insertion->cavity);
    item_list_clear(&insertion->rim);
    plain_avl_clear(&insertion->map);
}

/* Returns a new triangle, or else NULL and perhaps a blocker. */
static struct element *insert_near(struct insertion *insertion, struct element *near) {
    struct element *holder = locate(insertion->refiner, near, insertion->point);
    if (!holder || holder->edge_count == SEGMENT) {
        insertion->blocker = holder;
        return NULL;
    }
    struct element *fresh = NULL;
    if (!find_cavity(insertion, holder))
        insertion->blocker = NULL;
    else if (!insertion->blocker && fan_fits(insertion, 2))
        fresh = fill_cavity(insertion);
    finish(insertion);
    return fresh;
}

/* The point between a third and two thirds of the way whose distance from `corner` is a power of
 * two. Midpoints on the two arms of a sharp corner could encroach on each other for ever. */
SYNC_PURE static struct point on_shell(struct point corner, struct point end) {
    double share = 1 / sqrt(squared_distance(corner, end));
    while (share > 2.0 / 3)
        share /= 2;
    while (share < 1.0 / 3 && share > 0)
        share *= 2;
    return (struct point){corner.x + share * (end.x - corner.x),
                          corner.y + share * (end.y - corner.y)};
}

static struct point split_point(const struct element *segment) {
    const struct point *ends = segment->corners;
    const bool *sharp = segment->sharp;
    return sharp[0] == sharp[1] ? segment->edges[0].middle
                                : on_shell(ends[sharp[1]], ends[sharp[0]]);
}

/* Makes the two halves, and maps their edges on the sides where the segment has a triangle. */
static void halve(struct insertion *insertion) {
    const struct element *segment = insertion->split;
    struct mesh *mesh = insertion->refiner->mesh;
    struct element *halves[] = {mesh_create_segment(mesh, segment->corners[0], insertion->point),
                                mesh_create_segment(mesh, insertion->point, segment->corners[1])};
    for (int side = 0; side < SEGMENT; side++) {
        halves[side]->sharp[side] = segment->sharp[side];
        if (neighbour_across(segment, side)) {
            plain_avl_insert(&insertion->map, &halves[0]->edges[side], compare_edges);
            plain_avl_insert(&insertion->map, &halves[1]->edges[side], compare_edges);
        }
    }
}

/* The counts of new triangles come from Euler's formula, which gives the verifier a second route.
 */
static bool split_segment(struct refiner *refiner, struct element *segment) {
    struct insertion insertion = {refiner, split_point(segment), true, .split = segment};
    const int64_t sides = segment->neighbours->count;
    const bool fits = find_cavity(&insertion, segment) && fan_fits(&insertion, sides);
    if (fits) {
        halve(&insertion);
        fill_cavity(&insertion);
        refiner->new_triangles += sides;
        refiner->new_segments++;
    }
    finish(&insertion);
    return fits;
}

SYNC_SAFE bool refine(struct refiner *refiner, struct element *triangle) {
    for (int splits = 0; !triangle->dead && splits < MAX_SPLITS; splits++) {
        struct insertion insertion = {refiner, circumcentre(triangle), .refines = true};
        if (!triangle->encroaches) {
            if (insert_near(&insertion, triangle)) {
                refiner->new_triangles += 2;
                break;
            }
        } else if (may_leave(refiner, triangle)) {
            insertion.blocker = neighbour_across(triangle, triangle->obtuse);
        }
        if (!insertion.blocker || !split_segment(refiner, insertion.blocker))
            return false;
    }
    return triangle->dead;
}

struct element *insert_point(struct refiner *refiner, struct element *near, struct point point) {
    struct element *fresh =
        insert_near(&(struct insertion){refiner, point, .refines = false}, near);
    return fresh ? fresh : near;
}
