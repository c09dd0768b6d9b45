/* Finds the earliest of each of two sets of ranks.
 *
 * It is a tournament: each id has a leaf of its own, and each node above holds the earlier of its
 * two children. Unlike a heap's, its steps do not depend on the ranks, so the host predicts them
 * all. A node has a rank of each set, so that one walk can take from one set and add to the other.
 */
#ifndef SYNC_SIM_ENGINE_READY_QUEUE_H
#define SYNC_SIM_ENGINE_READY_QUEUE_H

#include <emmintrin.h>

#include "sync/sim/engine/host_memory.h"
#include "sync/sim/engine/ranks.h"

/* SSE2 has a minimum only for doubles. With this added, the bits of a rank are those of a normal
 * positive one, and so in the same order. */
#define RANK_BIAS _mm_set1_epi64x(INT64_C(1) << 61)

static inline __m128d node_of(struct ranks ranks) {
    return _mm_castsi128_pd(
        _mm_add_epi64(_mm_set_epi64x((int64_t)ranks.acting, (int64_t)ranks.computing), RANK_BIAS));
}

/* The caller gives each id one of the leaves, which are a power of two. */
static inline struct ready_queue queue_create(size_t ids, size_t leaves) {
    __m128d *nodes = table_alloc(2 * leaves * sizeof *nodes);
    for (size_t node = 0; node < 2 * leaves; node++)
        nodes[node] = node_of(NO_RANKS);
    return (struct ready_queue){NO_RANKS, nodes, table_alloc(ids * sizeof(uint16_t))};
}

/* NO_RANKS takes the id out. */
static inline void queue_set(struct ready_queue *queue, size_t id, struct ranks ranks) {
    char *const nodes = queue->nodes;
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
