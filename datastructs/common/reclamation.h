/* What the multi-word forms do with a node that they have unlinked. They free it by epochs, which
 * costs each operation an atomic swap, or leave it for good, as the mcas-benchmarks do. */
#ifndef DATASTRUCTS_COMMON_RECLAMATION_H
#define DATASTRUCTS_COMMON_RECLAMATION_H

#include "sync/sync.h"

extern bool never_frees_nodes;

/* A row for the workload's table of options. */
#define RECLAMATION_OPTION                                                  \
    {                                                                       \
        SWITCH_OPTION("-g", &never_frees_nodes,                             \
                      "the multi-word form frees no node, as the original") \
    }

static inline void begin_following_links(void) {
    if (never_frees_nodes)
        sync_operation_begin_unguarded();
    else
        sync_operation_begin();
}

static inline void dispose_of_node(void *node) {
    if (!never_frees_nodes)
        sync_retire(node);
}

#endif
