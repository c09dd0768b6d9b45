/* A constrained Delaunay triangulation, as a graph of triangles and segments. */
#ifndef APPS_YADA_MESH_H
#define APPS_YADA_MESH_H

#include "apps/yada/segments.h"
#include "datastructs/common/containers/avl.h"
#include "datastructs/common/containers/queue.h"

struct mesh {
    alignas(SYNC_LINE) struct plain_tree segments;
    /* In regions, a live triangle at which a walk over the mesh starts. As in STAMP, every
     * insertion and removal reads it. */
    struct element *root;
    alignas(SYNC_LINE) sync_lock lock;
};

SYNC_SAFE struct element *mesh_create_triangle(struct mesh *mesh, struct point a, struct point b,
                                               struct point c);
/* Also enters it in the mesh's tree. */
SYNC_SAFE struct element *mesh_create_segment(struct mesh *mesh, struct point a, struct point b);
/* Makes two elements that share an edge neighbours. */
SYNC_SAFE void mesh_link(struct element *one, struct element *other);
/* Takes it out and marks it dead, but does not delete it. */
SYNC_SAFE void mesh_remove(struct mesh *mesh, struct element *element);

/* The map holds the edges that have asked for a neighbour while a cavity is filled, by
 * compare_edges. This links a new triangle across each of its edges that the map has in reverse,
 * and adds the others. */
SYNC_SAFE void mesh_insert(struct plain_avl *map, struct element *triangle);

/* Sums over a mesh. Refinement keeps the last two. */
struct measures {
    int64_t triangles, segments;
    double area, segment_length;
};

/* Checks that the elements fit together as a Delaunay mesh, and fails through wrong(). Adds them
 * to `measures`, and puts the triangles in the queue as referenced, which none may be before. */
bool mesh_survey(const struct mesh *mesh, struct measures *measures, struct plain_queue *triangles);
/* Whether the angles that face this edge of a triangle add up to at most a straight one. */
bool edge_is_delaunay(const struct element *triangle, int edge, double tolerance);
/* In radians, from 0 to pi. */
double angle_at(struct point apex, struct point a, struct point b);

#endif
