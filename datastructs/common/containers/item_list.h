/* A singly linked list of distinct items in ascending order. A zeroed one is empty. Plain code, for
 * regions or private use. Every link leads to a later item, so not even a race makes a cycle. */
#ifndef DATASTRUCTS_COMMON_CONTAINERS_ITEM_LIST_H
#define DATASTRUCTS_COMMON_CONTAINERS_ITEM_LIST_H

#include "datastructs/common/containers/order.h"
#include "sync/sync.h"

struct item_node {
    void *item;
    struct item_node *next;
};

struct item_list {
    struct item_node *first;
    int64_t count;
};

/* An empty one in a block of its own, for sync_delete. */
SYNC_SAFE struct item_list *item_list_create(void);

SYNC_SAFE bool item_list_holds(struct item_list *list, const void *item, item_order *order);
/* False, and no change, if an equal item is there already. */
SYNC_SAFE bool item_list_insert(struct item_list *list, void *item, item_order *order);
/* Whether an equal item was there. */
SYNC_SAFE bool item_list_remove(struct item_list *list, const void *item, item_order *order);
/* Removes the first item. NULL if the list is empty. */
SYNC_SAFE void *item_list_pop(struct item_list *list);
SYNC_SAFE void item_list_clear(struct item_list *list);

#endif
