/* The triangles that hold the light. Each rectangle is two patches, and a patch is the root of a
 * quadtree of elements. Neighbours in a rectangle share edges and vertices. */
#ifndef APPS_RADIOSITY_MESH_H
#define APPS_RADIOSITY_MESH_H

#include "apps/radiosity/link_list.h"
#include "apps/radiosity/room.h"

struct vertex {
    struct vector at;
    double totals[4]; /* the summed radiosity of the leaves that meet here, and their number */
    sync_lock lock;
};

struct edge {
    struct vertex *ends[2];
    struct bisection *bisection;
    sync_lock lock;
};

struct bisection {
    struct vertex middle;
    struct edge halves[2]; /* at ends[0] and ends[1] */
};

/* A radiosity, and the iteration that found it. */
struct light {
    struct vector radiosity;
    int iteration;
};

struct element {
    const struct rectangle *surface;
    struct element *parent;
    struct vertex *corners[3];
    struct edge *edges[3]; /* from each corner to the next */
    double area;
    /* An iteration writes one and reads the other. */
    struct light lights[2];

    /* Once the patches are linked, only the tasks that solve this element write these. */
    struct links links;
    const struct link
        *measured;            /* the first link whose visibility is known, as are those after it */
    struct links handed_down; /* too coarse for it, so for each child to make again */
    struct vector irradiance; /* over its own links and its ancestors' */
    struct vector shades[3];  /* smoothed, at the corners */

    sync_lock lock; /* guards the rest, and in regions the lights and the editing of links */
    struct family *family;
    int32_t unmeasured_batches, finished_children;
    double children_total[3];
};

struct family {
    struct element children[4];
    struct edge inner_edges[3];
    int born; /* in this iteration */
};

struct mesh {
    struct element *patches;
    int patch_count;
    double area;
};

struct mesh mesh_create(const struct room *room);

/* The element's children, which it makes unless another thread has. */
struct family *mesh_subdivide(struct element *element, int iteration);

/* Patches included. For when the threads are done. */
int64_t mesh_element_count(void);

/* The point with these weights on corners 1 and 2. */
static inline struct vector element_point(const struct element *element, double u, double v) {
    return vector_along(
        vector_along(vector_scale(element->corners[0]->at, 1 - u - v), element->corners[1]->at, u),
        element->corners[2]->at, v);
}

/* What that iteration found. An element that it did not reach is as bright as its parent. */
static inline struct vector element_radiosity(const struct element *element, int iteration) {
    while (element->lights[iteration & 1].iteration != iteration && element->parent)
        element = element->parent;
    return element->lights[iteration & 1].radiosity;
}

#endif
