/* A thread's private state. It lives on the thread's stack, so hardware rolls it back with a
 * transaction: what an aborted attempt counted is never seen. */
#ifndef SYNC_RUNTIME_THREAD_H
#define SYNC_RUNTIME_THREAD_H

#include "inputs/random.h"
#include "local.h"
#include "sync/runtime/progress.h"
#include "sync/variant.h"

struct transaction_state {
    const struct sync_site *site;
    uint32_t failed_attempts;
    bool queued;                    /* holds the scheduler's ticket */
    bool attempted, entering_inner; /* software TM only */
    struct progress progress;
};

/* The descriptor of Fig. 5 in Pedrero et al. */
struct speculation_state {
    const struct sync_site *barrier;
    uint32_t order, level, max_level;
    uint64_t arrived_at;
    bool active;
};

/* See hold.h. */
struct hold {
    const sync_lock *lock; /* NULL if the hold is free */
    void *node;            /* from hold_new_node at first, and then whatever its last user left */
    void *other;           /* for the algorithm */
    struct hold *next;
};

struct thread {
    int id;
    uint32_t depth; /* of nested sections */
    const struct section_method *sections;
    struct sync_section chunk; /* what a chunk is to that method: a site with no locks */
    bool in_operation;
    enum commit_mode lock_mode; /* of the current section, under the SSU */
    uint32_t barrier_episode;
    bool sleeps_at_flags;
    const struct barrier_algorithm *barrier; /* NULL if barriers hold no thread */
    /* Of the lock algorithm, copied here to save a load. */
    void (*acquire)(struct thread *self, sync_lock *lock, const struct sync_site *site);
    void (*release)(sync_lock *lock);
    struct hold hold;
    struct random random;
    struct transaction_state transaction;
    struct speculation_state speculation;
    struct run_counters counters;
};

_Static_assert(offsetof(struct thread, id) == 0, "thread_id_of relies on it");

/* Fixed before set-up. */
extern struct run_config run_config;

/* Ends any barrier speculation. A thread must not wait while its writes are hidden. */
static inline void thread_settle(struct thread *self) {
    if (self->speculation.active)
        variant.speculation->settle(self);
}

static inline bool threads_run_past_flags(void) {
    return variant.speculation && variant.speculation->pass_flag &&
           run_config.flag_wait == FLAG_WAIT_BARRIER;
}

static inline void thread_count_section(struct thread *self, const struct sync_site *site,
                                        enum commit_mode mode) {
    self->counters.sections++;
    if (mode < COMMIT_MODES)
        self->counters.commits_by_mode[mode]++;
    else if (mode == COMMIT_LOCKED)
        self->counters.locked++;
    trace_event(EVENT_COMMIT, site, mode);
}

static inline void thread_count_abort(struct thread *self, const struct sync_site *site,
                                      enum abort_cause cause) {
    self->counters.aborts++;
    if (cause < ABORT_CAUSES)
        self->counters.aborts_by_cause[cause]++;
    trace_event(EVENT_ABORT, site, cause);
}

/* An update inside a lock-free operation is part of that section. */
static inline void thread_count_update(struct thread *self, const struct sync_site *site) {
    if (!self->in_operation)
        thread_count_section(self, site, COMMIT_PLAIN);
}

#endif
