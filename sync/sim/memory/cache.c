#include "sync/sim/memory/cache.h"

#define PADDING UINT32_MAX

static struct cache create(uint64_t entries, uint64_t ways, bool has_arrivals) {
    const size_t sets = entries / ways;
    const size_t stride = (ways + TAG_GROUP - 1) / TAG_GROUP * TAG_GROUP;
    struct cache cache = {
        .tags = table_alloc(sets * stride * sizeof(line_id)),
        .set_mask = (uint32_t)(sets - 1),
        .ways = (uint16_t)ways,
        .stride = (uint16_t)stride,
    };
    cache.ages = table_alloc((sets * stride + (has_arrivals ? cache_age_to_arrival(&cache) : 0)) *
                             sizeof *cache.ages);
    for (size_t set = 0; ways < stride && set < sets; set++)
        for (size_t way = ways; way < stride; way++)
            cache.tags[set * stride + way] = PADDING;
    return cache;
}

struct cache cache_create(uint64_t entries, uint64_t ways) {
    return create(entries, ways, false);
}

struct cache cache_create_with_arrivals(uint64_t entries, uint64_t ways) {
    const struct cache cache = create(entries, ways, true);
    for (size_t way = 0; way < cache_size(&cache); way++)
        *cache_arrival(&cache, &cache.ages[way]) = EARLIEST_ARRIVAL;
    return cache;
}

int cache_victim(const struct cache *cache, line_id line) {
    const int first = cache_first_way(cache, line);
    const int empty = cache_search(cache, first, NO_LINE);
    if (empty != NO_WAY)
        return empty;
    /* The way rides in the low bits, so that the minimum needs no branch. */
    enum { WAY_BITS = 8 };
    uint64_t oldest = UINT64_MAX;
    for (int way = 0; way < cache->ways; way++) {
        const uint64_t age = cache->ages[first + way] << WAY_BITS | (uint64_t)way;
        oldest = age < oldest ? age : oldest;
    }
    return first + (int)(oldest % (1 << WAY_BITS));
}

bool cache_use(struct cache *cache, line_id line) {
    const int way = cache_find(cache, line);
    cache_place(cache, way != NO_WAY ? way : cache_victim(cache, line), line);
    return way != NO_WAY;
}

line_id cache_next_line(const struct cache *cache, int *way) {
    while (*way < (int)cache_size(cache)) {
        const line_id line = cache->tags[(*way)++];
        if (line != NO_LINE && line != PADDING)
            return line;
    }
    return NO_LINE;
}
