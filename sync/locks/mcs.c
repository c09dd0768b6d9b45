/* The queue lock of Mellor-Crummey and Scott, "Algorithms for Scalable Synchronization on
 * Shared-Memory Multiprocessors", ACM TOCS 1991. A waiter links its node behind the last, and spins
 * on it until its predecessor hands the lock over. */
#include "sync/runtime/hold.h"
#include "sync/runtime/lock.h"

struct node {
    struct node *next;
    uint32_t waits;
};

static ALWAYS_INLINE void join(struct thread *self, sync_lock *lock, const struct sync_site *site) {
    struct node *node = hold_begin(self, lock)->node;
    node->next = NULL;
    node->waits = true;
    struct node *predecessor = sync_atomic_swap(LOCK_STATE(struct node *, lock), node);
    if (predecessor) {
        sync_atomic_store(&predecessor->next, node);
        lock_spin_while(&node->waits, true, lock, site);
    }
}

HOLDING_FUNCTION(acquire, join)

static bool try_acquire(struct thread *self, sync_lock *lock) {
    struct node **tail = LOCK_STATE(struct node *, lock);
    struct node *last = sync_atomic_load(tail);
    if (last)
        return false;
    struct node *node = hold_begin(self, lock)->node;
    node->next = NULL;
    if (SYNC_UNCOUNTED_CAS(tail, &last, node))
        return true;
    hold_end(self, lock);
    return false;
}

/* A successor has joined the queue, but has yet to link itself. */
static NEVER_INLINE void hand_over_late(const struct node *node) {
    struct node *successor;
    while (!(successor = sync_atomic_load(&node->next)))
        backend_pause();
    sync_atomic_store(&successor->waits, false);
}

static void release(sync_lock *lock) {
    struct node *node = hold_end(this_thread(), lock)->node;
    struct node *successor = sync_atomic_load(&node->next);
    struct node *last = node;
    if (successor)
        sync_atomic_store(&successor->waits, false);
    else if (!SYNC_UNCOUNTED_CAS(LOCK_STATE(struct node *, lock), &last, NULL))
        hand_over_late(node);
}

static const struct lock_algorithm mcs = {
    .component = {.name = "mcs", .summary = "a queue; each spins on its own node"},
    .acquire = acquire,
    .release = release,
    .try_acquire = try_acquire,
};
REGISTER_LOCK(mcs);
