#include "sync/compat/guest/waits.h"

#include <limits.h>

#include "support/fail.h"
#include "sync/compat/host/machine.h"
#include "sync/runtime/barrier.h"
#include "sync/runtime/open_barrier.h"

_Thread_local const struct sync_site *open_section;

void waits_for_change(sync_flag *flag, uint32_t count, const struct wait *wait) {
    if (!machine_is_running())
        fail(EXIT_STUCK, "%s:%d: deadlock: main waits outside a parallel phase", wait->site->file,
             wait->site->line);
    /* The thread that it waits for may need to see its writes. */
    thread_settle(this_thread());
    machine_become_irrevocable();
    if (this_thread()->sleeps_at_flags || wait->kind == WAIT_THREAD) {
        sync_atomic_add(&flag->sleepers, 1);
        backend_sleep_while(&flag->count, count, wait);
        sync_atomic_add(&flag->sleepers, UINT32_MAX);
    } else {
        backend_spin_while(&flag->count, count, wait);
    }
}

void waits_wake(sync_flag *flag, int most) {
    if (sync_atomic_load(&flag->sleepers) > 0)
        backend_wake(&flag->count, most);
}

static bool is_in_transaction(const struct thread *self) {
    return self->depth > 0 && self->sections->protection == PROTECTION_TRANSACTION;
}

void waits_require_no_transaction(const struct sync_site *site) {
    if (is_in_transaction(this_thread()))
        fail(EXIT_USAGE,
             "%s:%d: this wait is inside the section of %s:%d, a transaction in SYNC=%s",
             site->file, site->line, open_section->file, open_section->line, variant.name);
}

/* The counts may wrap around. */
static bool covers(uint32_t released, uint32_t ticket) {
    return (int32_t)(released - ticket) > 0;
}

static bool runs_past_flags(void) {
    return threads_run_past_flags() && machine_is_running();
}

/* ---- Conditions ---- */

uint32_t condition_draw_ticket(struct classic_condition *condition) {
    return sync_atomic_add(&condition->queue.tickets, 1);
}

/* It does not speculate, since the write that it waits for would squash it. */
void condition_await(struct classic_condition *condition, uint32_t ticket,
                     const struct sync_site *site) {
    sync_flag *released = &condition->queue.released;
    for (uint32_t seen = sync_flag_count(released); !covers(seen, ticket) && !variant.racy;) {
        const uint32_t before = seen;
        waits_for_change(released, before, &(struct wait){WAIT_CONDITION, site, NULL});
        seen = sync_flag_count(released);
        /* Threads may fall asleep out of turn, so a signal's wake-up may be another's. */
        if (seen != before && !covers(seen, ticket))
            waits_wake(released, 1);
    }
    sync_atomic_add(&condition->returned, 1);
}

/* The caller need not hold the lock, so signals may race. */
static void release_waiters(struct classic_condition *condition, bool all) {
    if (sync_atomic_load(&condition->timed_waiters) > 0)
        sync_atomic_add(&condition->signals.count, 1);
    sync_flag *flag = &condition->queue.released;
    uint32_t released = sync_flag_count(flag);
    uint32_t tickets;
    do {
        tickets = sync_atomic_load(&condition->queue.tickets);
        if (released == tickets)
            return;
    } while (!SYNC_UNCOUNTED_CAS(&flag->count, &released, all ? tickets : released + 1));
    waits_wake(flag, all ? INT_MAX : 1);
}

void classic_condition_signal(struct classic_condition *condition) {
    release_waiters(condition, false);
}

void classic_condition_broadcast(struct classic_condition *condition) {
    release_waiters(condition, true);
}

/* ---- Semaphores ---- */

bool semaphore_try(struct classic_queue *semaphore) {
    uint32_t ticket = sync_atomic_load(&semaphore->tickets);
    while (covers(sync_flag_count(&semaphore->released), ticket))
        if (SYNC_UNCOUNTED_CAS(&semaphore->tickets, &ticket, ticket + 1))
            return true;
    return false;
}

/* As in glibc, a newcomer may overtake a waiter. To speculate, it must know its turn. */
void semaphore_await(struct classic_queue *semaphore, const struct sync_site *site) {
    sync_flag *released = &semaphore->released;
    if (runs_past_flags()) {
        sync_flag_wait_at(site, released, sync_atomic_add(&semaphore->tickets, 1) + 1);
        return;
    }
    for (uint32_t seen = sync_flag_count(released); !semaphore_try(semaphore) && !variant.racy;
         seen = sync_flag_count(released))
        waits_for_change(released, seen, &(struct wait){WAIT_SEMAPHORE, site, NULL});
}

void classic_semaphore_post(struct classic_queue *semaphore) {
    sync_atomic_add(&semaphore->released.count, 1);
    waits_wake(&semaphore->released, 1);
}

/* ---- Barriers ---- */

static bool cross_counter(struct classic_queue *queue, uint32_t threads, const struct wait *wait) {
    sync_flag *released = &queue->released;
    const uint32_t start = sync_flag_count(released);
    const uint32_t ticket = sync_atomic_add(&queue->tickets, 1);
    if ((ticket + 1 - start) % threads == 0) {
        this_thread()->counters.barriers++;
        sync_atomic_add(&released->count, threads);
        waits_wake(released, INT_MAX);
        return true;
    }
    if (runs_past_flags())
        sync_flag_wait_at(wait->site, released, ticket + 1);
    else
        for (uint32_t seen; !covers(seen = sync_flag_count(released), ticket) && !variant.racy;)
            waits_for_change(released, seen, wait);
    return false;
}

static void cross_variants(struct thread *self, int place, int threads, const struct wait *wait) {
    if (!variant.speculation)
        self->barrier->cross(place, threads, ++self->barrier_episode, wait);
    else if (!is_in_transaction(self))
        variant.speculation->cross(self, wait->site);
    else if (open_barrier_arrive(self, wait->site) != ARRIVED_LAST)
        open_barrier_wait(self);
}

bool barrier_await(struct classic_barrier *barrier, uint32_t threads,
                   const struct sync_site *site) {
    static _Thread_local bool is_crossing;
    struct thread *self = this_thread();
    const struct wait wait = {WAIT_BARRIER, site, NULL};
    thread_settle(self);
    trace_event(EVENT_BARRIER_ARRIVE, site, 0);
    const int place = self->barrier && machine_is_running()
                          ? machine_place_at_barrier(barrier, threads, site, &is_crossing)
                          : NO_PLACE;
    const bool is_chosen =
        place == NO_PLACE ? cross_counter(&barrier->queue, threads, &wait) : place == 0;
    if (place != NO_PLACE)
        cross_variants(self, place, (int)threads, &wait);
    is_crossing = false;
    trace_event(EVENT_BARRIER_LEAVE, site, 0);
    return is_chosen;
}
