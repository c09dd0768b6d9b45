/* A singly linked list in ascending order of distinct keys. A zeroed one is empty. Plain code, for
 * regions or private use. Every link leads to a greater key, so not even a race makes a cycle. */
#ifndef DATASTRUCTS_COMMON_CONTAINERS_LIST_H
#define DATASTRUCTS_COMMON_CONTAINERS_LIST_H

#include "sync/sync.h"

struct plain_list_node {
    int64_t key, value;
    struct plain_list_node *next;
};

struct plain_list {
    struct plain_list_node *first;
};

/* False, and no change, if the key is there already. */
SYNC_SAFE bool plain_list_insert(struct plain_list *list, int64_t key, int64_t value);
SYNC_SAFE void plain_list_clear(struct plain_list *list);

#endif
