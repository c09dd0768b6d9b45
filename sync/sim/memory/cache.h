/* A set-associative array of tags with LRU replacement. It holds no data and no protocol state. */
#ifndef SYNC_SIM_MEMORY_CACHE_H
#define SYNC_SIM_MEMORY_CACHE_H

#include <emmintrin.h>

#include "sync/sim/engine/filter.h"

/* Tags are compared a group at a time: a loop that stops at the match is mispredicted too often. */
enum { TAG_GROUP = 8, NO_WAY = -1 };

struct cache {
    line_id *tags;
    uint64_t *ages;
    uint32_t set_mask;
    uint16_t ways, stride; /* the stride fills whole groups, with tags that match nothing */
};

struct cache cache_create(uint64_t entries, uint64_t ways);
/* One that also knows when the data of each line is there. */
struct cache cache_create_with_arrivals(uint64_t entries, uint64_t ways);

static inline size_t cache_size(const struct cache *cache) {
    return ((size_t)cache->set_mask + 1) * cache->stride;
}

/* In words. A host takes a load to depend on a store that is a multiple of 4096 bytes away. */
static inline size_t cache_age_to_arrival(const struct cache *cache) {
    return cache_size(cache) + HOST_LINE / sizeof(uint64_t);
}

static inline uint64_t *cache_arrival(const struct cache *cache, uint64_t *age) {
    return age + cache_age_to_arrival(cache);
}

static inline int cache_first_way(const struct cache *cache, line_id line) {
    return (int)((line & cache->set_mask) * cache->stride);
}

/* A bit for each of the group's tags that is `tag`. */
static inline uint32_t tags_matching(const line_id *group, line_id tag) {
    const __m128i *halves = (const __m128i *)group;
    const __m128i wanted = _mm_set1_epi32((int)tag);
    const __m128i words =
        _mm_packs_epi32(_mm_cmpeq_epi32(halves[0], wanted), _mm_cmpeq_epi32(halves[1], wanted));
    return (uint32_t)_mm_movemask_epi8(_mm_packs_epi16(words, _mm_setzero_si128()));
}

/* The first way that has `tag` in the set that starts at `first`, or NO_WAY. */
static inline int cache_search(const struct cache *cache, int first, line_id tag) {
    const int end = first + cache->stride;
    for (int way = first; way < end; way += 2 * TAG_GROUP) {
        uint32_t matches = tags_matching(&cache->tags[way], tag);
        if (way + TAG_GROUP < end)
            matches |= tags_matching(&cache->tags[way + TAG_GROUP], tag) << TAG_GROUP;
        if (matches)
            return way + __builtin_ctz(matches);
    }
    return NO_WAY;
}

static inline int cache_find(const struct cache *cache, line_id line) {
    return cache_search(cache, cache_first_way(cache, line), line);
}

static inline void cache_place(struct cache *cache, int way, line_id line) {
    cache->tags[way] = line;
    cache->ages[way] = ++sim_uses;
}

/* The way that `line` would take: an empty one, or the least recently used. */
int cache_victim(const struct cache *cache, line_id line);

/* Makes `line` the most recent of its set, dropping another if need be. True if it was there. */
bool cache_use(struct cache *cache, line_id line);

static inline void cache_remove(struct cache *cache, line_id line) {
    const int way = cache_find(cache, line);
    if (way != NO_WAY)
        cache->tags[way] = NO_LINE;
}

/* For a walk over a whole cache: the next line from *way on, or NO_LINE at the end. */
line_id cache_next_line(const struct cache *cache, int *way);

#endif
