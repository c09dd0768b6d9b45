#include "datastructs/common/containers/heap.h"

enum { FIRST_CAPACITY = 64 };

/* The capacity stays with its items so that a race cannot mismatch them. */
struct plain_heap_array {
    int64_t capacity;
    void *items[];
};

/* The spare places hold the new item, so that even a race compares only items. */
static struct plain_heap_array *grow(struct plain_heap_array *old, int64_t count, void *item) {
    const int64_t held = old ? old->capacity : 0;
    const int64_t capacity = count ? 2 * count : FIRST_CAPACITY;
    struct plain_heap_array *array =
        sync_new(sizeof *array + (size_t)capacity * sizeof array->items[0]);
    array->capacity = capacity;
    for (int64_t i = 0; i < capacity; i++)
        array->items[i] = i < held ? old->items[i] : item;
    sync_delete(old);
    return array;
}

SYNC_SAFE void plain_heap_push(struct plain_heap *heap, void *item, item_order *order) {
    int64_t hole = heap->count;
    struct plain_heap_array *array = heap->array;
    if (!array || hole >= array->capacity)
        heap->array = array = grow(array, hole, item);
    heap->count = hole + 1;
    void **items = array->items;
    for (; hole > 0 && order(item, items[(hole - 1) / 2]) < 0; hole = (hole - 1) / 2)
        items[hole] = items[(hole - 1) / 2];
    items[hole] = item;
}

SYNC_SAFE void *plain_heap_pop(struct plain_heap *heap, item_order *order) {
    const int64_t count = heap->count - 1;
    struct plain_heap_array *array = heap->array;
    if (count < 0 || count >= array->capacity)
        return NULL;
    heap->count = count;
    void **items = array->items;
    void *top = items[0];
    void *last = items[count];
    int64_t hole = 0;
    for (int64_t child = 1; child < count; hole = child, child = 2 * child + 1) {
        child += child + 1 < count && order(items[child + 1], items[child]) < 0;
        if (order(items[child], last) >= 0)
            break;
        items[hole] = items[child];
    }
    items[hole] = last;
    return top;
}
