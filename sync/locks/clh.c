/* The queue lock of Craig (1993) and of Magnusson, Landin and Hagersten (1994). A waiter spins on
 * its predecessor's node, and takes that node away in exchange for its own. A lock thus keeps one
 * node for good, which its first user provides. */
#include "sync/runtime/hold.h"
#include "sync/runtime/lock.h"

struct node {
    uint32_t busy;
};

static NEVER_INLINE void provide_node(const struct thread *self, struct hold *hold) {
    hold->other = hold_new_node(self);
}

static ALWAYS_INLINE void join(struct thread *self, sync_lock *lock, const struct sync_site *site) {
    struct hold *hold = hold_begin(self, lock);
    struct node *node = hold->node;
    node->busy = true;
    struct node *predecessor = sync_atomic_swap(LOCK_STATE(struct node *, lock), node);
    hold->other = predecessor;
    if (__builtin_expect(!predecessor, false))
        provide_node(self, hold);
    else if (sync_atomic_load(&predecessor->busy))
        lock_spin_while(&predecessor->busy, true, lock, site);
}

HOLDING_FUNCTION(acquire, join)

static void release(sync_lock *lock) {
    struct hold *hold = hold_end(this_thread(), lock);
    struct node *node = hold->node;
    sync_atomic_store(&node->busy, false);
    hold->node = hold->other;
}

static const struct lock_algorithm clh = {
    .component = {.name = "clh", .summary = "a queue; each spins on its predecessor's node"},
    .acquire = acquire,
    .release = release,
};
REGISTER_LOCK(clh);
