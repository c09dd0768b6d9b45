/* Finds the earliest of each of two sets of ranks. A rank is a time, and below that an id that
 * settles ties.
 *
 * It is a tournament: each id has a leaf of its own, and each node above holds the earlier of its
 * two children. Unlike a heap's, its steps do not depend on the ranks, so the host predicts them
 * all. A node has a rank of each set, so that one walk can take from one set and add to the other.
 */
#ifndef SYNC_SIM_ENGINE_READY_QUEUE_H
#define SYNC_SIM_ENGINE_READY_QUEUE_H

#include <emmintrin.h>
#include <stdint.h>

#include "sync/sim/engine/host_memory.h"

enum { RANK_ID_BITS = 12 };

/* Far in the future. */
#define NO_RANK (UINT64_MAX >> 2)

/* One that is `acting` may be about to disturb another core. */
struct ranks {
    uint64_t computing, acting;
};

#define NO_RANKS ((struct ranks){NO_RANK, NO_RANK})

struct ready_queue {
    struct ranks earliest;
    __m128d *nodes;       /* from index 1; the leaves are the second half */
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

/* SSE2 has a minimum only for doubles. With this added, the bits of a rank are those of a normal
 * positive one, and so in the same order. */
#define RANK_BIAS _mm_set1_epi64x(INT64_C(1) << 61)

static inline __m128d node_of(struct ranks ranks) {
    return _mm_castsi128_pd(
        _mm_add_epi64(_mm_set_epi64x((int64_t)ranks.acting, (int64_t)ranks.computing), RANK_BIAS));
}

/* The caller gives each id one of the leaves, which are a power of two. */
static inline struct ready_queue queue_create(size_t ids, size_t leaves) {
    const struct ready_queue queue = {NO_RANKS, table_alloc(2 * leaves * sizeof(__m128d)),
                                      table_alloc(ids * sizeof(uint16_t))};
    for (size_t node = 0; node < 2 * leaves; node++)
        queue.nodes[node] = node_of(NO_RANKS);
    return queue;
}

/* NO_RANKS takes the id out. */
static inline void queue_set(struct ready_queue *queue, size_t id, struct ranks ranks) {
    char *const nodes = (char *)queue->nodes;
    __m128d earliest = node_of(ranks);
    /* In bytes, which spares the host two shifts at each step. */
    for (size_t at = queue->leaf_by_id[id] * sizeof earliest; at > sizeof earliest;
         at = at / 2 & -sizeof earliest) {
        *(__m128d *)(nodes + at) = earliest;
        earliest = _mm_min_pd(earliest, *(__m128d *)(nodes + (at ^ sizeof earliest)));
    }
    _mm_storeu_si128((__m128i *)&queue->earliest,
                     _mm_sub_epi64(_mm_castpd_si128(earliest), RANK_BIAS));
}

/* Takes `leaving` out and puts `id` in, which was out. The two trade leaves. */
static inline void queue_replace(struct ready_queue *queue, size_t leaving, size_t id,
                                 struct ranks ranks) {
    const uint16_t leaf = queue->leaf_by_id[leaving];
    queue->leaf_by_id[leaving] = queue->leaf_by_id[id];
    queue->leaf_by_id[id] = leaf;
    queue_set(queue, id, ranks);
}

#endif
