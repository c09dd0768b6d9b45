/* What a thread keeps for each queue lock that it holds or waits for. It is private, so that
 * finding a node again costs no miss on a line that others want. The first is in the thread itself,
 * and the rest are searched in turn. */
#ifndef SYNC_RUNTIME_HOLD_H
#define SYNC_RUNTIME_HOLD_H

#include "sync/runtime/thread.h"

/* SYNC_LINE uninitialized bytes, on a line of their own, that last until exit. */
void *hold_new_node(const struct thread *self);
struct hold *hold_find_free(struct thread *self);

static inline bool first_hold_is_ready(const struct thread *self) {
    return __builtin_expect(!self->hold.lock && self->hold.node, true);
}

static inline struct hold *hold_begin(struct thread *self, const sync_lock *lock) {
    struct hold *hold = first_hold_is_ready(self) ? &self->hold : hold_find_free(self);
    hold->lock = lock;
    return hold;
}

/* Defines `name` as a copy of the inline `body`, which calls hold_begin. The rare search has a copy
 * of its own, so that the usual one need save no registers for that call. */
#define HOLDING_FUNCTION(name, body)                                                       \
    static NEVER_INLINE void name##_rarely(struct thread *self, sync_lock *lock,           \
                                           const struct sync_site *site) {                 \
        body(self, lock, site);                                                            \
    }                                                                                      \
    static void name(struct thread *self, sync_lock *lock, const struct sync_site *site) { \
        if (first_hold_is_ready(self))                                                     \
            body(self, lock, site);                                                        \
        else                                                                               \
            name##_rarely(self, lock, site);                                               \
    }

/* The rest of the hold stays as it is until the thread's next hold_begin. */
static inline struct hold *hold_end(struct thread *self, const sync_lock *lock) {
    struct hold *hold = &self->hold;
    while (__builtin_expect(hold->lock != lock, false))
        hold = hold->next;
    hold->lock = NULL;
    return hold;
}

#endif
