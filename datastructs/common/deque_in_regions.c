/* The deque as plain code in regions. Nodes are made and freed outside them. */
#include "datastructs/common/concurrent_deque.h"

static void init(struct concurrent_deque *deque) {
    deque->ends[DEQUE_FRONT].sentinel.toward[DEQUE_BACK] = &deque->ends[DEQUE_BACK].sentinel;
    deque->ends[DEQUE_BACK].sentinel.toward[DEQUE_FRONT] = &deque->ends[DEQUE_FRONT].sentinel;
}

static void push(struct concurrent_deque *deque, enum deque_end end, int64_t value) {
    const enum deque_end inward = deque_opposite(end);
    struct deque_node *sentinel = &deque->ends[end].sentinel;
    /* Not null links, which an unprotected run could follow. */
    struct deque_node *fresh = deque_node_create(value, sentinel);
    SYNC_BEGIN(&deque->lock, SYNC_LIKELY_IMMUTABLE)
        struct deque_node *outermost = sentinel->toward[inward];
        fresh->toward[inward] = outermost;
        outermost->toward[end] = fresh;
        sentinel->toward[inward] = fresh;
    SYNC_END()
}

static bool pop(struct concurrent_deque *deque, enum deque_end end, int64_t *value) {
    const enum deque_end inward = deque_opposite(end);
    struct deque_node *sentinel = &deque->ends[end].sentinel;
    const struct deque_node *far_sentinel = &deque->ends[inward].sentinel;
    struct deque_node *node;
    SYNC_BEGIN(&deque->lock, SYNC_MUTABLE)
        node = sentinel->toward[inward];
        if (node != far_sentinel) {
            struct deque_node *next = node->toward[inward];
            sentinel->toward[inward] = next;
            next->toward[end] = sentinel;
        }
    SYNC_END()
    if (node == far_sentinel)
        return false;
    *value = node->value;
    sync_delete(node);
    return true;
}

const struct deque_form deque_in_regions = {init, push, pop};
