/* Speculative barriers: Figs. 5 and 7 of Pedrero, Quislant, Gutierrez, Zapata and Plata,
 * "Speculative Barriers With Transactional Memory", IEEE Transactions on Computers.
 *
 * A thread that is not the last to arrive runs on inside a transaction, which may commit once the
 * barrier has opened. Until then it passes a limited number of checkpoints: the ends of sections
 * and chunks. Their LAST_BARRIER is `settle` followed by an ordinary barrier. */
#include "sync/runtime/open_barrier.h"
#include "sync/tm/fallback_lock.h"
#include "sync/tm/retry.h"
#include "sync/tm/transaction.h"

static void commit(struct thread *self) {
    htm_commit();
    self->sections = variant.sections;
    self->speculation.active = false;
    self->counters.speculation_commits++;
    trace_event(EVENT_SPECULATION_COMMIT, self->speculation.barrier, 0);
}

/* The order is read in an escape action, or the barrier's opening would abort the speculation. */
static void settle(struct thread *self) {
    htm_escape_begin();
    open_barrier_wait(self);
    htm_escape_end();
    commit(self);
}

/* CHECK_SPEC. */
static void check(struct thread *self) {
    htm_escape_begin();
    const bool opened = open_barrier_has_opened(self);
    htm_escape_end();
    if (opened)
        commit(self);
    else if (--self->speculation.level == 0)
        settle(self);
}

static void begin_elided(struct thread *self, const struct sync_section *section) {
    (void)section;
    self->depth++;
}

static void end_elided(struct thread *self, const struct sync_section *section) {
    if (--self->depth > 0)
        return;
    thread_count_section(self, section->site, COMMIT_ELIDED);
    check(self);
}

/* TX_START and TX_STOP during a speculation. The choice of method stands for their test of `spec`,
 * so any other section runs the same instructions as without speculative barriers. */
static const struct section_method elided_sections = {
    .protection = PROTECTION_TRANSACTION,
    .begin = begin_elided,
    .end = end_elided,
    .peek = transaction_peek,
};

static bool count_atomically(const struct sync_site *site) {
    (void)site;
    static struct { alignas(SYNC_LINE) int arrived; } counter;
    if (sync_atomic_add(&counter.arrived, 1) < run_config.threads - 1)
        return false;
    sync_atomic_store(&counter.arrived, 0);
    return true;
}

/* SPEC_BARRIER. */
static void cross(struct thread *self, const struct sync_site *site) {
    struct speculation_state *speculation = &self->speculation;
    const enum arrival arrival = open_barrier_arrive(self, site);
    if (arrival == SHOULD_WAIT)
        open_barrier_wait(self);
    if (arrival != SHOULD_SPECULATE)
        return;
    for (uint32_t retries = 0; !open_barrier_has_opened(self); retries++) {
        if (retries > run_config.retries && speculation->max_level > 1)
            speculation->max_level--;
        speculation->level = speculation->max_level;
        fallback_wait_to_attempt(self, site, retries > 0);
        self->counters.speculations++;
        trace_event(EVENT_SPECULATE, site, 0);
        const struct htm_status status = fallback_begin_attempt(site, retries > 0);
        if (status.started) {
            speculation->active = true;
            if (self->sections == &transaction_sections)
                self->sections = &elided_sections;
            return;
        }
        trace_event(EVENT_SPECULATION_ABORT, site, status.cause);
        /* The paper has no such case: it keeps these barriers non-speculative by hand. */
        if (status.cause == ABORT_IRREVOCABLE || status.cause == ABORT_FAULT)
            open_barrier_wait(self);
    }
}

const struct speculation_method speculative_barriers = {
    .count_arrival = count_atomically, .cross = cross, .check = check, .settle = settle};
