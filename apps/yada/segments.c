/* Without locks the tree only grows, by a CAS on an empty link, and a removal nulls the node's
 * value. The keys are hashes, so its depth is logarithmic without rebalancing. */
#include "apps/yada/segments.h"

#include "inputs/random.h"

SYNC_PURE static int compare_middles(const void *first, const void *second) {
    const struct edge *one = first;
    const struct edge *other = second;
    return compare_points(&one->middle, &other->middle);
}

/* From the midpoint, and not the address, so that the tree has the same shape in every build. */
SYNC_PURE static int64_t key_at(struct point middle) {
    const union {
        struct point point;
        uint64_t bits[2];
    } view = {middle};
    return (int64_t)(random_mix(random_mix(view.bits[0]) + view.bits[1]) >> 1);
}

/* Moves *link down to the key's node and returns that, or to where it belongs and returns NULL. */
static struct plain_tree_node *descend(struct plain_tree_node ***link, int64_t key) {
    struct plain_tree_node *node;
    while ((node = sync_atomic_load(*link)) && node->key != key)
        *link = &node->child[key > node->key];
    return node;
}

/* No transaction runs this or the next; they are pure only so that GCC allows their atomics. */
SYNC_PURE static void set_lock_free(struct plain_tree *segments, int64_t key, void *value) {
    struct plain_tree_node **link = &segments->root;
    struct plain_tree_node *node;
    while (!(node = descend(&link, key))) {
        struct plain_tree_node *fresh = sync_new(sizeof *fresh);
        *fresh = (struct plain_tree_node){.key = key, .value = value};
        if (sync_atomic_cas(link, &node, fresh))
            return;
        sync_delete(fresh);
    }
    sync_atomic_store(&node->value, value);
}

SYNC_PURE static void *find_lock_free(struct plain_tree *segments, int64_t key) {
    struct plain_tree_node **link = &segments->root;
    const struct plain_tree_node *node = descend(&link, key);
    return node ? sync_atomic_load(&node->value) : NULL;
}

SYNC_SAFE void segments_add(struct plain_tree *segments, struct element *segment) {
    if (sync_form() == SYNC_FORM_REGION)
        item_tree_insert(segments, segment->edges, compare_middles);
    else
        set_lock_free(segments, key_at(segment->edges->middle), segment->edges);
}

SYNC_SAFE void segments_remove(struct plain_tree *segments, const struct element *segment) {
    if (sync_form() == SYNC_FORM_REGION)
        item_tree_remove(segments, segment->edges, compare_middles);
    else
        set_lock_free(segments, key_at(segment->edges->middle), NULL);
}

SYNC_SAFE bool segments_include(struct plain_tree *segments, const struct edge *edge) {
    return sync_form() == SYNC_FORM_REGION ? item_tree_find(segments, edge, compare_middles)
                                           : find_lock_free(segments, key_at(edge->middle));
}

static bool visit_below(const struct plain_tree_node *node, plain_tree_visitor *visit,
                        void *context) {
    return !node || (visit_below(node->child[0], visit, context) &&
                     (!node->value || visit(node->key, node->value, context)) &&
                     visit_below(node->child[1], visit, context));
}

bool segments_verify(const struct plain_tree *segments, plain_tree_visitor *visit, void *context) {
    return sync_form() == SYNC_FORM_REGION
               ? plain_tree_verify_items(segments, compare_middles, visit, context)
               : visit_below(segments->root, visit, context);
}
