/* Locks, flags and barriers on the SSU (sections 3.2 to 3.4 of Martínez and Torrellas). With the
 * unit off they are the paper's conventional baseline: test-and-test-and-set locks and spinning. */
#include "sync/runtime/lock_order.h"
#include "sync/runtime/open_barrier.h"
#include "sync/ssu/ssu.h"

static void take_in_software(uint32_t *word, uint32_t holder, const struct wait *wait) {
    for (;;) {
        uint32_t seen = sync_atomic_load(word);
        if (seen != 0)
            backend_spin_while(word, seen, wait);
        else if (SYNC_UNCOUNTED_CAS(word, &seen, holder))
            return;
    }
}

/* A section counts as speculative if a speculation began in it, and else by its first lock. */
static void acquire(struct thread *self, sync_lock *lock, const struct sync_site *site) {
    const struct wait wait = {WAIT_MUTEX, site, lock};
    const uint32_t holder = (uint32_t)self->id + 1;
    struct ssu_reply reply;
    while ((reply = ssu_request_lock(&lock->holder, holder, &wait)).outcome == SSU_SQUASHED)
        thread_count_abort(self, site, reply.cause);
    /* This comes first, so that the section starts as soon as after a lock taken in software. A few
     * cycles more can cost the holder the line before its release. */
    if (reply.outcome == SSU_SAFE) {
        if (self->lock_mode == COMMIT_PLAIN)
            self->lock_mode = COMMIT_LOCKED;
    } else if (reply.outcome == SSU_SPECULATING) {
        self->speculation.active = true;
        self->lock_mode = COMMIT_SPECULATIVE;
    } else {
        if (reply.outcome == SSU_REJECTED)
            take_in_software(&lock->holder, holder, &wait);
        if (self->lock_mode == COMMIT_PLAIN)
            self->lock_mode = ssu_is_busy() ? COMMIT_ELIDED : COMMIT_LOCKED;
    }
}

static void release(sync_lock *lock) {
    if (!ssu_release_lock(&lock->holder))
        sync_atomic_store(&lock->holder, 0);
}

static void begin(struct thread *self, const struct sync_section *section) {
    if (self->depth++ == 0)
        self->lock_mode = COMMIT_PLAIN;
    trace_event(EVENT_LOCK_WAIT, section->site, 0);
    locks_acquire(self, section, acquire);
    trace_event(EVENT_LOCK_HELD, section->site, 0);
}

static void end(struct thread *self, const struct sync_section *section) {
    locks_release(section, release);
    if (--self->depth == 0)
        thread_count_section(self, section->site, self->lock_mode);
}

const struct section_method ssu_sections = {
    .protection = PROTECTION_SSU,
    .begin = begin,
    .end = end,
};

static void settle(struct thread *self) {
    ssu_expose();
    self->speculation.active = false;
}

/* What is counted after the checkpoint is rolled back with it, so a speculation counts as committed
 * from its start. */
static void pass(struct thread *self, const uint32_t *word, uint32_t count,
                 const struct wait *wait) {
    struct ssu_reply reply;
    while ((reply = ssu_request_flag(word, count, wait)).outcome == SSU_SQUASHED) {
        self->counters.speculations++;
        trace_event(EVENT_SPECULATION_ABORT, wait->site, reply.cause);
    }
    if (reply.outcome == SSU_SPECULATING) {
        self->speculation.active = true;
        self->counters.speculations++;
        self->counters.speculation_commits++;
    }
}

/* The paper's Table 1: the count has a conventional lock, which the unit leaves alone. */
static bool count_under_lock(const struct sync_site *site) {
    static struct {
        alignas(SYNC_LINE) uint32_t lock;
        int arrived;
    } counter;
    take_in_software(&counter.lock, 1, &(struct wait){WAIT_BARRIER, site, NULL});
    const bool is_last = ++counter.arrived == run_config.threads;
    if (is_last)
        counter.arrived = 0;
    sync_atomic_store(&counter.lock, 0);
    return is_last;
}

static void cross(struct thread *self, const struct sync_site *site) {
    const enum arrival arrival = open_barrier_arrive(self, site);
    if (arrival == SHOULD_SPECULATE)
        pass(self, &open_barrier.order, self->speculation.order,
             &(struct wait){WAIT_BARRIER, site, NULL});
    else if (arrival == SHOULD_WAIT)
        open_barrier_wait(self);
}

static void pass_flag(struct thread *self, const struct sync_site *site, const uint32_t *flag,
                      uint32_t count) {
    thread_settle(self);
    pass(self, flag, count, &(struct wait){WAIT_FLAG, site, NULL});
}

const struct speculation_method ssu_speculation = {
    .count_arrival = count_under_lock,
    .cross = cross,
    .settle = settle,
    .pass_flag = pass_flag,
};
