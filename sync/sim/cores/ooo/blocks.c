#include "sync/sim/cores/ooo/blocks.h"

#include "sync/sim/cores/ooo/translate.h"
#include "sync/sim/engine/core.h"

enum { LEAST_HOOK_BYTES = 4 };

struct block_map block_map;

/* Both in the order of addresses. */
static struct block_listing *listings;
static struct block *blocks;
static uint32_t decoded_count;

static size_t bytes_of(size_t index) {
    return (index + 1 < block_map.count ? listings[index + 1].start : source_code_bounds().end) -
           listings[index].start;
}

static void decode(struct block *block, const struct block_listing *listing, size_t bytes) {
    *block = steps_of(listing);
    block->number = ++decoded_count;
    block->first_return = listing->start + 1;
    block->bytes = bytes;
    translate_block(block);
}

void blocks_create(void) {
    listings = source_block_listings(&block_map.count);
    blocks = table_alloc((block_map.count + 1) * sizeof *blocks);
    block_map.empty = &blocks[block_map.count];
    decode(&blocks[block_map.count], &(struct block_listing){.text = ""}, 0);
    for (size_t i = 0; i < block_map.count; i++)
        block_map.most_hooks = later(block_map.most_hooks, bytes_of(i) / LEAST_HOOK_BYTES);
}

static const struct block *block_at(const void *pc) {
    size_t first = 0;
    for (size_t end = block_map.count; end - first > 1;) {
        const size_t middle = first + (end - first) / 2;
        *(listings[middle].start < (uintptr_t)pc ? &first : &end) = middle;
    }
    if (!blocks[first].number)
        decode(&blocks[first], &listings[first], bytes_of(first));
    return &blocks[first];
}

const struct edge *block_edge_to(const struct block *from, const void *pc) {
    struct block *source = &blocks[from - blocks];
    struct edge **link = &source->edges;
    while (*link && (uintptr_t)pc - (*link)->to->first_return >= (*link)->to->bytes)
        link = &(*link)->next;
    if (!*link) {
        *link = table_alloc(sizeof **link);
        (*link)->to = block_at(pc);
        (*link)->code = translate_edge(source, (*link)->to);
    }
    return *link;
}
