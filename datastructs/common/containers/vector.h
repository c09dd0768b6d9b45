/* An array of items on the heap, which doubles as it fills. It must be private to a thread, and
 * software TM does not track it. */
#ifndef DATASTRUCTS_COMMON_CONTAINERS_VECTOR_H
#define DATASTRUCTS_COMMON_CONTAINERS_VECTOR_H

#include "datastructs/common/containers/order.h"
#include "sync/sync.h"

struct plain_vector;

/* It lasts until exit. */
struct plain_vector *plain_vector_create(void);

int plain_vector_count(const struct plain_vector *vector);
void *plain_vector_at(const struct plain_vector *vector, int index);

void plain_vector_append(struct plain_vector *vector, void *item);
void plain_vector_clear(struct plain_vector *vector);
void plain_vector_copy(struct plain_vector *to, const struct plain_vector *from);
/* Into ascending order. It is quick if the items are few, or nearly in order. */
void plain_vector_sort(struct plain_vector *vector, item_order *order);

#endif
