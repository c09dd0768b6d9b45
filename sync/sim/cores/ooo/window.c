/* The hook of a block runs this without saving the vector registers. So it calls no C but the
 * predictor, which is compiled likewise. */
#include "sync/sim/cores/ooo/window.h"

#include "sync/sim/engine/scheduler.h"

struct window *windows;
struct window_limits window_limits;
const struct logged_block *window_next_block = sim_block_log;

static size_t grain_of(uintptr_t address) {
    return address / sizeof(struct bucket);
}

/* A load takes its value from the newest store to its bytes that is still buffered. If that has
 * only some of them, the load waits until it is written. Entries are reused, so a chain ends where
 * its times stop falling. */
uint64_t window_load(const struct window *window, const struct step *step, uint64_t issued_at,
                     struct logged_access load) {
    const uintptr_t end = load.address + step->size;
    uint64_t newer = UINT64_MAX;
    for (const struct buffered_store *store =
             window->buckets[grain_of(load.address) % BUCKETS].newest;
         store->written_at > issued_at && store->written_at < newer; store = store->older) {
        newer = store->written_at;
        if (grain_of(store->start) != grain_of(load.address) || store->end <= load.address ||
            store->start >= end)
            continue;
        if (store->start > load.address || store->end < end)
            return store->written_at + step->load_latency;
        return later(issued_at + step->load_latency, store->known_at + step->forward_latency);
    }
    return later(issued_at, load.arrival) + step->load_latency;
}

/* The newest group is full. It retires no faster than it was dispatched, and the next waits until
 * older ones have left room for its first instructions. */
struct progress window_begin_group(struct window *window, const struct step *step,
                                   struct progress progress) {
    struct group *const groups = window->groups;
    const uint64_t mask = window_limits.group_mask;
    const uint64_t entries = window->open_entries - window_limits.group_margin;
    struct group *last = &groups[window->newest_group];
    const uint64_t before = last->entries_before + entries;
    progress.retired_at = last->retired_at =
        later(progress.retired_at, last->retired_at + entries % LOAD_ENTRY * window_limits.slot);
    window->newest_group = (window->newest_group + 1) & mask;
    groups[window->newest_group] = (struct group){progress.retired_at, before};
    window->open_entries = window_limits.group_margin + step->entries;

    const uint64_t taken = before + step->entries + window_limits.queue_margin;
    uint64_t oldest = window->oldest_group;
    for (; (taken - groups[oldest].entries_before) & TOO_MANY_ENTRIES; oldest = (oldest + 1) & mask)
        progress.block_start =
            later(progress.block_start + step->start, groups[oldest].retired_at) - step->start;
    window->oldest_group = oldest;
    return progress;
}

void window_run(struct window *window, const struct logged_block *end) {
    struct position position = {{sim_core->clock - window->next->dispatch, window->retired_at},
                                window->log_next,
                                window_next_block};
    window->blocks_end = end;
    window->next = window_enter(window, &position, window->code);
    window->code = window->next->code;
    window_next_block = position.next_block;
    sim_core->clock = position.progress.block_start + window->next->dispatch;
    window->retired_at = position.progress.retired_at;
    window->log_next = position.access;
    if (position.access == sim_access_log_end)
        window->log_next = sim_access_log_end = window->log;
}

bool window_run_logged_blocks(void) {
    struct window *window = &windows[sim_core->id];
    if (window->is_watched)
        return false;
    window_next_block += !window->is_charged;
    window->is_charged = true;
    window_run(window, sim_block_log_end);
    if (window_next_block < sim_block_log_end)
        return false;
    window_next_block = sim_block_log_end = sim_block_log;
    sim_logs_within_turn = sim_core->clock <= sim_turn_end;
    return sim_core->clock <= sim_turn_end + window_limits.overrun;
}

uint64_t window_issue_time(const struct window *window) {
    const struct step *step = window->next;
    const bool stores = step->kind == STEP_STORE || step->place == PLACE_NEXT_HOOK;
    uint64_t time = later(sim_core->clock, stores ? window->oldest_store->written_at : 0);
    for (size_t i = 0; i < COUNT_OF(step->address) && step->address[i] != NO_REGISTER; i++)
        time = later(time, window->ready_at[step->address[i]]);
    return time;
}
