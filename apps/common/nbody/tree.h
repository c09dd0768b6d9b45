/* An octree or quadtree of bodies that all threads build together, anew in each step.
 *
 * The root is a cell. Any other node is a leaf exactly if its bodies fit in one, so the shape does
 * not depend on the order of insertion. A node comes from the pool of the thread that makes it, and
 * is always younger than its parent. */
#ifndef APPS_COMMON_NBODY_TREE_H
#define APPS_COMMON_NBODY_TREE_H

#include "apps/common/nbody/bodies.h"
#include "sync/sync.h"

enum {
    TREE_MAX_BRANCHES = 8,
    TREE_MAX_MEMBERS = 40,
    TREE_MAX_LOCKS = 1 << 20,
    /* From here down, bodies count as coincident and are told apart by their index. */
    TREE_FINEST_DEPTH = 40,
};

struct cube {
    double centre[3], side;
};

/* The first field of a workload's own node. What a walk reads of every node that it meets comes
 * last, from the cube's side on, and so shares a cache line with the workload's first fields. */
struct tree_node {
    struct tree_node *child[TREE_MAX_BRANCHES];
    struct tree_node *older, *newer; /* in its pool */
    struct tree_node *parent;
    sync_lock *lock; /* of a cell */
    sync_flag ready; /* for the workload; lowered in a new node */
    struct cube cube;
    struct body **member; /* of a leaf, up to the first NULL; they follow the workload's node */
    int32_t depth;
    uint8_t branch; /* of its parent */
    bool is_leaf;
    uint8_t settled; /* a bit for each child that is a cell, under DESCENT_UNLOCKED */
};

/* Whether an insertion in regions passes through cells under their locks. */
enum tree_descent { DESCENT_LOCKED, DESCENT_UNLOCKED };

struct tree_pool {
    alignas(SYNC_LINE) struct tree_node *oldest;
    struct tree_node *newest; /* in use, or NULL */
    int64_t next_lock;        /* for its next cell */
};

struct bounds {
    double low[3], high[3];
};

struct tree {
    /* The workload sets these. */
    struct bodies bodies;
    int dimensions, leaf_capacity;
    size_t node_bytes; /* without the members */
    int64_t lock_count;
    /* Optional. Each thread has an equal range of these, and a cell's number chooses its lock. */
    int64_t cell_numbers;
    int descent; /* an enum tree_descent */

    int threads;
    struct tree_node *root;
    struct tree_pool *pools;
    sync_lock *locks;
    /* The bodies in the order of the threads that own them. */
    struct body **order;
    struct {
        alignas(SYNC_LINE) struct bounds bounds;
        sync_lock lock;
    } next;
};

void tree_create(struct tree *tree);

/* Every thread calls it, with its part of `order`. It has a barrier before and after the
 * insertions, and needs one between it and the last use of the old tree. */
void tree_build(struct tree *tree, int thread, struct sync_range mine, int64_t step);
/* The same for set-up. All nodes come from thread 0's pool. */
void tree_build_alone(struct tree *tree, int64_t step);

/* The next tree will cover these bodies, at the positions that `step` gave them. */
void tree_cover(struct tree *tree, struct sync_range mine, int64_t step);

struct bounds bounds_of_nothing(void);
void bounds_include(struct bounds *bounds, const double position[3]);
struct cube cube_around(const struct bounds *bounds);

/* These two are for the ways of inserting. */
SYNC_SAFE struct tree_node *tree_new_leaf(const struct tree *tree, struct tree_pool *pool,
                                          struct tree_node *parent, int branch, struct body *body);
/* A cell to replace a full leaf with these members. */
SYNC_SAFE struct tree_node *tree_split(const struct tree *tree, struct tree_pool *pool,
                                       struct tree_node *parent, int branch,
                                       struct body *const *members, int64_t step);
void tree_insert(const struct tree *tree, struct tree_pool *pool, struct body *body, int64_t step);

static inline int tree_branches(const struct tree *tree) {
    return 1 << tree->dimensions;
}

static inline int tree_branch_of(const struct tree *tree, const struct cube *cube, int depth,
                                 const struct body *body, int64_t step) {
    if (depth >= TREE_FINEST_DEPTH) {
        const int shift = tree->dimensions * (depth - TREE_FINEST_DEPTH) & 63;
        return (int)((body - tree->bodies.all) >> shift) & (tree_branches(tree) - 1);
    }
    int branch = 0;
    for (int axis = 0; axis < tree->dimensions; axis++)
        branch |= (body->state[step & 1].position[axis] >= cube->centre[axis]) << axis;
    return branch;
}

static inline struct cube cube_part(const struct cube *whole, int depth, int branch) {
    struct cube part = *whole;
    if (depth < TREE_FINEST_DEPTH) {
        part.side /= 2;
        for (int axis = 0; axis < 3; axis++)
            part.centre[axis] += (branch >> axis & 1 ? part.side : -part.side) / 2;
    }
    return part;
}

/* NULL if there is none. Only a run without barriers fails the test of depth, which ends its walks
 * through recycled nodes. */
static inline struct tree_node *tree_child(const struct tree_node *node, int branch) {
    struct tree_node *child = node->child[branch];
    return child && child->depth > node->depth ? child : NULL;
}

/* Branches in this order are adjacent, which keeps a zone of the tree compact. */
static inline int tree_branch_in_turn(int turn) {
    return turn ^ turn >> 1;
}

/* A leaf that was split stays in its pool until the next step. */
static inline bool tree_holds(const struct tree_node *node) {
    return !node->parent || node->parent->child[node->branch] == node;
}

static inline int tree_member_count(const struct tree *tree, const struct tree_node *leaf) {
    int count = 0;
    while (count < tree->leaf_capacity && leaf->member[count])
        count++;
    return count;
}

#endif
