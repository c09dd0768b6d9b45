/* Flags and polling. Unless --flag-wait says otherwise, a waiter sleeps where barriers do. */
#include <limits.h>

#include "sync/backend.h"
#include "sync/runtime/thread.h"

void sync_flag_raise(sync_flag *flag) {
    sync_atomic_add(&flag->count, 1);
    if (this_thread()->sleeps_at_flags && sync_atomic_load(&flag->sleepers) > 0)
        backend_wake(&flag->count, INT_MAX);
}

uint32_t sync_flag_count(const sync_flag *flag) {
    return sync_atomic_load(&flag->count);
}

void sync_flag_reset(sync_flag *flag) {
    sync_atomic_store(&flag->count, 0);
}

void sync_flag_wait_at(const struct sync_site *site, sync_flag *flag, uint32_t count) {
    const struct speculation_method *speculation = variant.speculation;
    if (threads_run_past_flags()) {
        speculation->pass_flag(this_thread(), site, &flag->count, count);
        return;
    }
    const struct wait wait = {WAIT_FLAG, site, NULL};
    for (uint32_t seen; (seen = sync_flag_count(flag)) < count && !variant.racy;) {
        if (speculation)
            thread_settle(this_thread());
        if (this_thread()->sleeps_at_flags) {
            sync_atomic_add(&flag->sleepers, 1);
            backend_sleep_while(&flag->count, seen, &wait);
            sync_atomic_add(&flag->sleepers, UINT32_MAX);
        } else {
            backend_spin_while(&flag->count, seen, &wait);
        }
    }
}

void sync_pause(void) {
    thread_settle(this_thread());
    backend_pause();
}
