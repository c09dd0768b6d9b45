/* The barrier that speculating variants use: arriving and waiting are separate steps. */
#ifndef SYNC_RUNTIME_OPEN_BARRIER_H
#define SYNC_RUNTIME_OPEN_BARRIER_H

#include "sync/runtime/thread.h"

extern struct open_barrier {
    alignas(SYNC_LINE) uint32_t order; /* barriers opened so far */
    uint64_t opened_at;
} open_barrier;

void open_barrier_configure(void);

enum arrival { ARRIVED_LAST, SHOULD_SPECULATE, SHOULD_WAIT };

/* With a stall threshold, a thread speculates only at barriers where it has been waiting long. */
enum arrival open_barrier_arrive(struct thread *self, const struct sync_site *site);
void open_barrier_wait(const struct thread *self);

/* A thread is never more than one barrier ahead. */
static inline bool open_barrier_has_opened(const struct thread *self) {
    return sync_atomic_load(&open_barrier.order) == self->speculation.order;
}

#endif
