/* The deque with a multi-word CAS. As in the mcas-benchmarks, its two end pointers are adjacent,
 * and an operation locks their line and that of one node.
 *
 * A pop leaves its neighbour alone, so the outward link of an outermost node is stale, and is never
 * followed. A node keeps its inward neighbour as long as there is no pop at the other end, which is
 * why each end counts its pops. */
#include "datastructs/common/concurrent_deque.h"
#include "datastructs/common/reclamation.h"

static void init(struct concurrent_deque *deque) {
    deque->outermost[DEQUE_FRONT] = deque->outermost[DEQUE_BACK] = NULL;
}

/* From empty to one node, or back. */
static bool try_to_replace_both_ends(struct concurrent_deque *deque, struct deque_node *old,
                                     struct deque_node *fresh) {
    return sync_multi_cas(SYNC_CHANGE(&deque->lock, &deque->outermost[DEQUE_FRONT], old, fresh),
                          SYNC_CHANGE(&deque->lock, &deque->outermost[DEQUE_BACK], old, fresh));
}

static bool try_to_link(struct concurrent_deque *deque, enum deque_end end,
                        struct deque_node *fresh) {
    sync_lock *lock = &deque->lock;
    struct deque_node *node = sync_multi_read(lock, &deque->outermost[end]);
    if (!node)
        return try_to_replace_both_ends(deque, NULL, fresh);
    const struct deque_node *stale = sync_multi_read(lock, &node->toward[end]);
    fresh->toward[deque_opposite(end)] = node;
    return sync_multi_cas(SYNC_CHANGE(lock, &deque->outermost[end], node, fresh),
                          SYNC_CHANGE(lock, &node->toward[end], stale, fresh));
}

static void push(struct concurrent_deque *deque, enum deque_end end, int64_t value) {
    struct deque_node *fresh = deque_node_create(value, NULL);
    begin_following_links();
    while (!try_to_link(deque, end, fresh))
        continue;
    sync_operation_end();
}

static bool try_to_unlink(struct concurrent_deque *deque, enum deque_end end,
                          struct deque_node *node) {
    const enum deque_end inward = deque_opposite(end);
    sync_lock *lock = &deque->lock;
    const int64_t far_pops = sync_multi_read(lock, &deque->pops[inward]);
    if (node == sync_multi_read(lock, &deque->outermost[inward]))
        return try_to_replace_both_ends(deque, node, NULL);
    const int64_t pops = sync_multi_read(lock, &deque->pops[end]);
    const struct deque_node *next = sync_multi_read(lock, &node->toward[inward]);
    return sync_multi_cas(SYNC_CHANGE(lock, &deque->outermost[end], node, next),
                          SYNC_CHANGE(lock, &node->toward[inward], next, NULL),
                          SYNC_CHANGE(lock, &deque->pops[end], pops, pops + 1),
                          SYNC_CHANGE(lock, &deque->pops[inward], far_pops, far_pops));
}

static bool pop(struct concurrent_deque *deque, enum deque_end end, int64_t *value) {
    struct deque_node *node;
    begin_following_links();
    do
        node = sync_multi_read(&deque->lock, &deque->outermost[end]);
    while (node && !try_to_unlink(deque, end, node));
    if (node) {
        *value = node->value;
        dispose_of_node(node);
    }
    sync_operation_end();
    return node != NULL;
}

const struct deque_form deque_multi_word = {init, push, pop};
