/* The tree's nodes, its bounds and the phases that build it. */
#include "apps/common/nbody/tree.h"

#include <math.h>
#include <string.h>

struct bounds bounds_of_nothing(void) {
    return (struct bounds){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

static void bounds_widen(struct bounds *bounds, const double low[3], const double high[3]) {
    for (int axis = 0; axis < 3; axis++) {
        if (low[axis] < bounds->low[axis])
            bounds->low[axis] = low[axis];
        if (high[axis] > bounds->high[axis])
            bounds->high[axis] = high[axis];
    }
}

void bounds_include(struct bounds *bounds, const double position[3]) {
    bounds_widen(bounds, position, position);
}

struct cube cube_around(const struct bounds *bounds) {
    struct cube cube = {.side = 0};
    for (int axis = 0; axis < 3; axis++) {
        cube.centre[axis] = (bounds->low[axis] + bounds->high[axis]) / 2;
        if (bounds->high[axis] - bounds->low[axis] > cube.side)
            cube.side = bounds->high[axis] - bounds->low[axis];
    }
    if (cube.side == 0)
        cube.side = 1;
    return cube;
}

void tree_cover(struct tree *tree, struct sync_range mine, int64_t step) {
    struct bounds own = bounds_of_nothing();
    for (int64_t i = mine.begin; i < mine.end; i++)
        bounds_include(&own, tree->order[i]->state[~step & 1].position);
    struct bounds *shared = &tree->next.bounds;
    if (sync_form() == SYNC_FORM_REGION) {
        SYNC_BEGIN(&tree->next.lock, SYNC_LIKELY_IMMUTABLE)
            bounds_widen(shared, own.low, own.high);
        SYNC_END()
        return;
    }
    sync_operation_begin_unguarded();
    for (int axis = 0; axis < tree->dimensions; axis++) {
        sync_min(&tree->next.lock, &shared->low[axis], own.low[axis]);
        sync_max(&tree->next.lock, &shared->high[axis], own.high[axis]);
    }
    sync_operation_end();
}

/* An odd number of cache lines. With a power of two, the line that a walk reads of each node would
 * fall into only a few of the cache's sets. */
static size_t node_stride(const struct tree *tree) {
    const size_t line = 64;
    const size_t bytes = tree->node_bytes + (size_t)tree->leaf_capacity * sizeof(struct body *);
    return ((bytes + line - 1) / line | 1) * line;
}

static void join_pool(const struct tree *tree, struct tree_pool *pool, struct tree_node *node,
                      struct tree_node *last) {
    void *after_node = (char *)node + tree->node_bytes;
    node->member = after_node;
    node->older = last;
    node->newer = NULL;
    *(last ? &last->newer : &pool->oldest) = node;
}

void tree_create(struct tree *tree) {
    const int threads = tree->threads = sync_thread_count();
    const size_t count = (size_t)tree->bodies.count;
    tree->locks = sync_alloc((size_t)tree->lock_count, sizeof *tree->locks);
    tree->order = sync_alloc(count, sizeof *tree->order);
    tree->next.bounds = bounds_of_nothing();
    for (size_t i = 0; i < count; i++) {
        tree->order[i] = &tree->bodies.all[i];
        bounds_include(&tree->next.bounds, tree->bodies.all[i].state[0].position);
    }

    /* About what a thread needs. A pool that runs out grows. */
    const size_t stock = 6 * count / (size_t)(tree->leaf_capacity * threads) + 16;
    tree->pools = sync_alloc((size_t)threads, sizeof *tree->pools);
    for (int thread = 0; thread < threads; thread++) {
        struct tree_pool *pool = &tree->pools[thread];
        struct tree_node *last = NULL;
        char *memory = sync_alloc(stock, node_stride(tree));
        for (size_t i = 0; i < stock; i++) {
            void *node = memory + i * node_stride(tree);
            join_pool(tree, pool, node, last);
            last = node;
        }
    }
    tree->root = tree->pools[0].oldest;
}

static struct tree_node *take_node(const struct tree *tree, struct tree_pool *pool,
                                   struct tree_node *parent, int branch, bool is_leaf) {
    struct tree_node *node = pool->newest ? pool->newest->newer : pool->oldest;
    if (!node) {
        node = memset(sync_new(node_stride(tree)), 0, node_stride(tree));
        join_pool(tree, pool, node, pool->newest);
    }
    pool->newest = node;
    for (int i = 0; is_leaf && i < tree->leaf_capacity; i++)
        node->member[i] = NULL;
    for (int i = 0; i < tree_branches(tree); i++)
        node->child[i] = NULL;
    if (!is_leaf) {
        node->lock = &tree->locks[pool->next_lock];
        pool->next_lock = pool->next_lock + 1 < tree->lock_count ? pool->next_lock + 1 : 0;
    }
    node->parent = parent;
    node->ready = (sync_flag){0};
    node->branch = (uint8_t)branch;
    node->is_leaf = is_leaf;
    node->settled = 0;
    node->depth = parent ? parent->depth + 1 : 0;
    node->cube =
        parent ? cube_part(&parent->cube, parent->depth, branch) : cube_around(&tree->next.bounds);
    return node;
}

SYNC_SAFE struct tree_node *tree_new_leaf(const struct tree *tree, struct tree_pool *pool,
                                          struct tree_node *parent, int branch, struct body *body) {
    struct tree_node *leaf = take_node(tree, pool, parent, branch, true);
    leaf->member[0] = body;
    return leaf;
}

SYNC_SAFE struct tree_node *tree_split(const struct tree *tree, struct tree_pool *pool,
                                       struct tree_node *parent, int branch,
                                       struct body *const *members, int64_t step) {
    struct tree_node *cell = take_node(tree, pool, parent, branch, false);
    int filled[TREE_MAX_BRANCHES] = {0};
    struct tree_node *leaves[TREE_MAX_BRANCHES] = {0};
    for (int i = 0; i < tree->leaf_capacity; i++) {
        struct body *body = members[i];
        if (!body) /* only in a run without barriers */
            break;
        const int part = tree_branch_of(tree, &cell->cube, cell->depth, body, step);
        if (leaves[part])
            leaves[part]->member[++filled[part]] = body;
        else
            cell->child[part] = leaves[part] = tree_new_leaf(tree, pool, cell, part, body);
    }
    return cell;
}

static void empty_pool(struct tree *tree, int thread) {
    struct tree_pool *pool = &tree->pools[thread];
    const int64_t numbers = tree->cell_numbers ? tree->cell_numbers : tree->lock_count;
    pool->newest = NULL;
    pool->next_lock = numbers / tree->threads * thread % tree->lock_count;
    if (thread == 0) {
        take_node(tree, pool, NULL, 0, false);
        for (int axis = 0; axis < tree->dimensions; axis++) {
            tree->next.bounds.low[axis] = INFINITY;
            tree->next.bounds.high[axis] = -INFINITY;
        }
    }
}

static void insert_all(struct tree *tree, int thread, struct sync_range ranks, int64_t step) {
    for (int64_t i = ranks.begin; i < ranks.end; i++)
        tree_insert(tree, &tree->pools[thread], tree->order[i], step);
}

void tree_build(struct tree *tree, int thread, struct sync_range mine, int64_t step) {
    empty_pool(tree, thread);
    sync_barrier_speculative();
    insert_all(tree, thread, mine, step);
    sync_barrier_speculative();
}

void tree_build_alone(struct tree *tree, int64_t step) {
    empty_pool(tree, 0);
    insert_all(tree, 0, (struct sync_range){0, tree->bodies.count}, step);
}
