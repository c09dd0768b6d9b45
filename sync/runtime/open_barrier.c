#include "sync/runtime/open_barrier.h"

#include "sync/backend.h"
#include "sync/runtime/site_history.h"

struct open_barrier open_barrier;

struct stalls {
    double mean;
    bool measured, holds;
};

void open_barrier_configure(void) {
    history_reserve(sizeof(struct stalls));
}

static struct stalls *stalls_at(const struct thread *self, const struct sync_site *site) {
    return site_history(self->id, site);
}

/* The scheme that Pedrero et al. propose under "Implications". A barrier's stall is the time from a
 * thread's arrival until it opens, averaged over the last few episodes. Speculation stops below the
 * threshold and resumes above twice that. */
static void learn_from_last_barrier(struct thread *self) {
    const struct speculation_state *speculation = &self->speculation;
    struct stalls *stalls = stalls_at(self, speculation->barrier);
    const uint64_t opened_at = sync_atomic_load(&open_barrier.opened_at);
    const double stall =
        opened_at > speculation->arrived_at ? (double)(opened_at - speculation->arrived_at) : 0;
    stalls->mean += (stall - stalls->mean) / (stalls->measured ? 4 : 1);
    stalls->measured = true;
    stalls->holds = stalls->mean < (double)run_config.stall_threshold * (stalls->holds + 1);
}

enum arrival open_barrier_arrive(struct thread *self, const struct sync_site *site) {
    struct speculation_state *speculation = &self->speculation;
    const bool adapts = run_config.stall_threshold > 0;
    if (adapts) {
        if (speculation->barrier)
            learn_from_last_barrier(self);
        speculation->arrived_at = backend_cycles();
    }
    speculation->barrier = site;
    speculation->order++;
    if (!variant.speculation->count_arrival(site))
        return adapts && stalls_at(self, site)->holds ? SHOULD_WAIT : SHOULD_SPECULATE;
    if (adapts)
        sync_atomic_store(&open_barrier.opened_at, backend_cycles());
    sync_atomic_store(&open_barrier.order, speculation->order);
    return ARRIVED_LAST;
}

void open_barrier_wait(const struct thread *self) {
    backend_spin_while(&open_barrier.order, self->speculation.order - 1,
                       &(struct wait){WAIT_BARRIER, self->speculation.barrier, NULL});
}
