/* A linked sequence that grows and shrinks at its ends: a stack, a queue or a deque. As in the
 * mcas-benchmarks, one doubly linked list serves all three in the region and multi-word forms, and
 * each has a lock-free algorithm of its own. */
#ifndef DATASTRUCTS_COMMON_CONCURRENT_DEQUE_H
#define DATASTRUCTS_COMMON_CONCURRENT_DEQUE_H

#include "sync/sync.h"

enum deque_end { DEQUE_FRONT, DEQUE_BACK, DEQUE_ENDS };

/* A stack uses only the front. A queue pushes at the back and pops at the front. */
enum deque_use { DEQUE_AS_STACK, DEQUE_AS_QUEUE, DEQUE_AT_BOTH_ENDS };

struct deque_node {
    int64_t value;
    struct deque_node *toward[DEQUE_ENDS];
};

struct concurrent_deque {
    struct {
        alignas(SYNC_LINE) union {
            struct deque_node sentinel; /* region form */
            struct deque_node *node;    /* lock-free stack and queue */
        };
    } ends[DEQUE_ENDS];
    alignas(SYNC_LINE) union {
        sync_lock lock;   /* region and multi-word forms */
        uintptr_t anchor; /* lock-free deque */
    };
    /* The multi-word form. Both pointers are null while it is empty. */
    alignas(SYNC_LINE) struct deque_node *outermost[DEQUE_ENDS];
    int64_t pops[DEQUE_ENDS];
};

struct deque_form {
    /* The deque must be zeroed. */
    void (*init)(struct concurrent_deque *deque);
    void (*push)(struct concurrent_deque *deque, enum deque_end end, int64_t value);
    /* False if it is empty. */
    bool (*pop)(struct concurrent_deque *deque, enum deque_end end, int64_t *value);
};

extern const struct deque_form deque_in_regions, deque_multi_word;
extern const struct deque_form stack_lock_free, queue_lock_free, deque_lock_free;

/* The form that the linked variant offers. */
const struct deque_form *deque_form(enum deque_use use);

static inline enum deque_end deque_opposite(enum deque_end end) {
    return end == DEQUE_FRONT ? DEQUE_BACK : DEQUE_FRONT;
}

/* The end for an operation. `coin` decides where the use allows either. */
static inline enum deque_end deque_end_for(enum deque_use use, bool pushes, bool coin) {
    const bool back = use == DEQUE_AT_BOTH_ENDS ? coin : use == DEQUE_AS_QUEUE && pushes;
    return back ? DEQUE_BACK : DEQUE_FRONT;
}

/* Both links start as `link`. */
static inline struct deque_node *deque_node_create(int64_t value, struct deque_node *link) {
    struct deque_node *node = sync_new(sizeof *node);
    *node = (struct deque_node){value, {link, link}};
    return node;
}

#endif
