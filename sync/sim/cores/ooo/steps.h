/* A basic block as the window runs it: a list of steps. All that does not change from one run of
 * the block to the next is worked out beforehand. Times are in ticks. */
#ifndef SYNC_SIM_CORES_OOO_STEPS_H
#define SYNC_SIM_CORES_OOO_STEPS_H

#include "sync/sim/cores/ooo/decode.h"
#include "sync/sim/engine/source_map.h"

/* Ends a list of registers that is not full. */
enum { NO_REGISTER = REGISTERS };

enum step_kind {
    STEP_COMPUTE, /* also an atomic, a prefetch or a pause, whose handler has timed the rest */
    STEP_LOAD,    /* and what the instruction then computes */
    STEP_STORE,
    STEP_DIVIDE,
    STEP_FENCE,
    STEP_GROUP, /* the next few instructions take their entries */
    STEP_END,
};

/* A count of entries has those of the reorder buffer in its low half, and those of the load queue
 * in its high half. */
#define LOAD_ENTRY (UINT64_C(1) << 32)

/* Added to a count of entries, a *margin* sets one of these bits if they exceed its limit. */
#define TOO_MANY_ENTRIES (LOAD_ENTRY << 31 | LOAD_ENTRY >> 1)

static inline uint64_t margin_for(uint64_t entries) {
    return TOO_MANY_ENTRIES - entries - (LOAD_ENTRY + 1);
}

struct step {
    enum step_kind kind;
    enum place place;
    /* From the start of the block: when it is dispatched, and when its unit is free for it. */
    uint64_t dispatch, start;
    uint64_t latency; /* after its load, if it has one */
    union {
        struct {
            uint32_t load_latency, forward_latency;
        };
        uint64_t interval; /* for which it occupies the divider, or a store the cache */
        uint64_t entries;  /* of a group */
    };
    const uint8_t *code;
    int32_t frame_offset; /* from the stack pointer at the block's start */
    uint8_t size, sources[3], results[3], address[2];
};

/* A way that the program has gone from the end of one block to another. */
struct edge {
    const struct block *to;
    const uint8_t *code; /* times the jump, and goes on with that block's first step */
    struct edge *next;
};

/* They lie in the order of their addresses, so one that does not jump is followed by the next. */
struct block {
    struct step *steps, *end;
    /* Its hooks return to so many bytes from this address on. */
    uintptr_t first_return;
    size_t bytes;
    struct edge *edges;
    uint8_t *last_jump;      /* in translated code: the one that is taken if no edge fits */
    uint32_t number;         /* in the order of first runs, whatever the program's layout */
    int32_t depth_at_charge; /* of the stack, from the block's start */
    int choice;              /* see struct decoded */
    bool calls_or_returns;   /* at its end */

    /* By step. */
    const struct step_origin {
        struct part part;
        int32_t depth_at_hook;
        bool is_library;
    } * origins;
};

/* The most entries that a group may take. It always has one instruction. */
uint64_t steps_group_limit(void);

/* All that its instructions decide. */
struct block steps_of(const struct block_listing *listing);

#endif
