/* Finds the basic block of a hook, and decodes it when it first runs. */
#ifndef SYNC_SIM_CORES_OOO_BLOCKS_H
#define SYNC_SIM_CORES_OOO_BLOCKS_H

#include <stddef.h>

#include "sync/sim/cores/ooo/steps.h"

extern struct block_map {
    const struct block *empty; /* what a core has run before its first block */
    size_t count;              /* of blocks */
    size_t most_hooks;         /* in one */
} block_map;

void blocks_create(void);

/* The edge from a block to the one that has the hook which returns to `pc`. */
const struct edge *block_edge_to(const struct block *from, const void *pc);

#endif
