/* A binary heap of items, first in order on top, in an array that grows. A zeroed one is empty.
 * Plain code, for regions or private use. */
#ifndef DATASTRUCTS_COMMON_CONTAINERS_HEAP_H
#define DATASTRUCTS_COMMON_CONTAINERS_HEAP_H

#include "datastructs/common/containers/order.h"
#include "sync/sync.h"

struct plain_heap {
    struct plain_heap_array *array;
    int64_t count;
};

SYNC_SAFE void plain_heap_push(struct plain_heap *heap, void *item, item_order *order);
/* NULL if the heap is empty. */
SYNC_SAFE void *plain_heap_pop(struct plain_heap *heap, item_order *order);

#endif
