#include "apps/radiosity/bsp.h"

#include "apps/radiosity/polygon.h"
#include "sync/sync.h"

enum { FRONT, BACK, SIDES };
enum { MOST_CORNERS = 16 };

struct bsp {
    struct vector normal;
    double offset;
    const struct rectangle *rectangle;
    struct bsp *sides[SIDES];
    struct bsp *in_plane; /* a list of nodes that have no sides */
};

/* The part of a rectangle within a node's space. */
struct fragment {
    const struct rectangle *whole;
    int count;
    struct vector corners[MOST_CORNERS];
};

static struct fragment part_on(int side, const struct fragment *fragment,
                               const struct rectangle *plane) {
    struct vector kept[MOST_CORNERS + 1];
    struct fragment part = {.whole = fragment->whole};
    part.count =
        polygon_clip(fragment->corners, fragment->count, plane, side == FRONT ? 1 : -1, kept);
    /* Too large a fragment only costs time. */
    if (part.count > MOST_CORNERS)
        return *fragment;
    for (int i = 0; i < part.count; i++)
        part.corners[i] = kept[i];
    return part;
}

static struct bsp *create_node(const struct rectangle *rectangle, struct bsp *in_plane) {
    struct bsp *node = sync_new(sizeof *node);
    *node = (struct bsp){rectangle->normal, vector_dot(rectangle->normal, rectangle->corner),
                         rectangle, .in_plane = in_plane};
    return node;
}

static void insert(struct bsp **place, const struct fragment *fragment) {
    struct bsp *node = *place;
    if (!node) {
        *place = create_node(fragment->whole, NULL);
        return;
    }
    bool is_in_plane = true;
    for (int side = FRONT; side < SIDES; side++) {
        const struct fragment part = part_on(side, fragment, node->rectangle);
        if (part.count) {
            insert(&node->sides[side], &part);
            is_in_plane = false;
        }
    }
    if (is_in_plane)
        node->in_plane = create_node(fragment->whole, node->in_plane);
}

const struct bsp *bsp_build(const struct room *room) {
    struct bsp *root = NULL;
    for (int i = 0; i < room->count; i++) {
        struct fragment fragment = {.whole = &room->rectangles[i], .count = 4};
        rectangle_corners(fragment.whole, fragment.corners);
        insert(&root, &fragment);
    }
    return root;
}

struct segment {
    struct vector from, to;
};

/* Only the stretch from `begin` to `end`, as shares of the segment, is in the node's space. */
static bool blocks(const struct bsp *node, const struct segment *segment, double begin,
                   double end) {
    while (node) {
        const double start = vector_dot(node->normal, segment->from) - node->offset;
        const double rise = vector_dot(node->normal, segment->to) - node->offset - start;
        const double first = start + begin * rise;
        const double last = start + end * rise;
        if (lesser(first, last) > plane_thickness) {
            node = node->sides[FRONT];
        } else if (greater(first, last) < -plane_thickness) {
            node = node->sides[BACK];
        } else {
            for (const struct bsp *at = node; at; at = at->in_plane)
                if (rectangle_crossing(at->rectangle, segment->from, segment->to) <= 1)
                    return true;
            /* A segment that grazes the plane goes down both sides whole. */
            const bool crosses = fabs(rise) > 1e4 * plane_thickness;
            const double middle = crosses ? lesser(greater(-start / rise, begin), end) : end;
            if (blocks(node->sides[rise < 0 ? FRONT : BACK], segment, begin, middle))
                return true;
            node = node->sides[rise < 0 ? BACK : FRONT];
            begin = crosses ? middle : begin;
        }
    }
    return false;
}

bool bsp_blocks(const struct bsp *bsp, struct vector from, struct vector to) {
    return blocks(bsp, &(struct segment){from, to}, 0, 1);
}
