/* The out-of-order core's instruction window. It changes only time: instructions have run, in
 * order, before it sees them. Each gets the times at which it is dispatched, is done and retires,
 * from those of the instructions before it. The core's clock is the time of the next dispatch. */
#ifndef SYNC_SIM_CORES_OOO_WINDOW_H
#define SYNC_SIM_CORES_OOO_WINDOW_H

#include "sync/sim/cores/ooo/blocks.h"
#include "sync/sim/cores/ooo/predictor.h"
#include "sync/sim/engine/core.h"

/* Instructions that retire together. */
struct group {
    uint64_t retired_at;
    uint64_t entries_before; /* that have ever been taken */
};

struct buffered_store {
    uint64_t written_at; /* to the cache, in order; that frees its entry */
    uint64_t known_at;   /* its address and its data */
    uintptr_t start, end;
    const struct buffered_store *older; /* in its bucket */
    struct buffered_store *next;        /* in the ring */
};

/* The stores to some grains of memory. A grain is as large as this. */
struct bucket {
    uint64_t written_at; /* no sooner than any of them */
    const struct buffered_store *newest;
};

enum { BUCKETS = 256 };

struct window {
    /* Translated code reads these. */
    uintptr_t frame;       /* the stack pointer at the block's start */
    uint64_t open_entries; /* of the newest group, with the margin for a group */
    uint64_t too_many_entries, bucket_mask;
    uint64_t divider_taken_until, jumps_taken_until, stores_written_at;
    struct buffered_store *oldest_store;
    const struct block *block;
    const struct logged_block *blocks_end;
    uint64_t ready_at[REGISTERS];
    struct predictor predictor;
    struct bucket buckets[BUCKETS];

    /* The first step that has no times yet. Its block's hook may be still to come. */
    const struct step *next;
    const uint8_t *code; /* the step's, or that of the edge before it */
    bool is_charged, is_watched;
    struct logged_access *log;
    const struct logged_access *log_next;

    uint64_t retired_at;
    struct group *groups; /* a ring */
    uint64_t oldest_group, newest_group;
    struct buffered_store *stores, *stores_end;
};

/* By core. */
extern struct window *windows;

extern struct window_limits {
    uint64_t slot, jump_interval, call_interval, misprediction; /* ticks */
    uint64_t overrun;                                           /* see OVERRUN_TICKS */
    uint64_t group_mask, group_margin, queue_margin;
} window_limits;

static inline uintptr_t window_slot_of(const struct window *window, const struct step *step) {
    return window->frame + (uintptr_t)(intptr_t)step->frame_offset;
}

/* These are for the running core. */

/* The first logged block that has not been begun. */
extern const struct logged_block *window_next_block;

/* Times steps as far as the log has their accesses, and goes on through the logged blocks up to
 * `end`. It stops where a block has no edge to the next yet. */
void window_run(struct window *window, const struct logged_block *end);
/* The sim_block_handler. It leaves to the simulator a new edge, a watched core, and a turn that
 * has long been over. */
bool window_run_logged_blocks(void);

/* When the next step, an access, could be sent to the caches. */
uint64_t window_issue_time(const struct window *window);

/* The rest is between this and translated code. */

struct progress {
    uint64_t block_start; /* as if the block had not stalled */
    uint64_t retired_at;
};

struct position {
    struct progress progress;
    const struct logged_access *access;
    const struct logged_block *next_block;
};

/* Returns the step at which the code has stopped. */
const struct step *window_enter(struct window *window, struct position *position,
                                const uint8_t *code);

struct progress window_begin_group(struct window *window, const struct step *step,
                                   struct progress progress);

/* Returns when the value is there. */
uint64_t window_load(const struct window *window, const struct step *step, uint64_t issued_at,
                     struct logged_access load);

#endif
