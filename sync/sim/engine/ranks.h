/* The order in which cores and timers run. A rank is a time, and below that an id that settles
 * ties. */
#ifndef SYNC_SIM_ENGINE_RANKS_H
#define SYNC_SIM_ENGINE_RANKS_H

#include <stddef.h>
#include <stdint.h>

enum { RANK_ID_BITS = 12 };

/* Far in the future. */
#define NO_RANK (UINT64_MAX >> 2)

/* One that is `acting` may be about to disturb another core. */
struct ranks {
    uint64_t computing, acting;
};

#define NO_RANKS ((struct ranks){NO_RANK, NO_RANK})

/* ready_queue.h changes it. That needs x86-64, and tests include this on any processor. */
struct ready_queue {
    struct ranks earliest;
    void *nodes;          /* from index 1; the leaves are the second half */
    uint16_t *leaf_by_id; /* in `nodes` */
};

static inline uint64_t rank_at(uint64_t time, uint32_t id) {
    return time << RANK_ID_BITS | id;
}

static inline uint64_t time_of(uint64_t rank) {
    return rank >> RANK_ID_BITS;
}

static inline size_t id_of(uint64_t rank) {
    return rank % (1 << RANK_ID_BITS);
}

#endif
