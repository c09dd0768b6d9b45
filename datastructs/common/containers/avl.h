/* An AVL tree of distinct items that only grows. A zeroed one is empty. It must be private to a
 * thread, which may use it in a region. */
#ifndef DATASTRUCTS_COMMON_CONTAINERS_AVL_H
#define DATASTRUCTS_COMMON_CONTAINERS_AVL_H

#include "datastructs/common/containers/order.h"
#include "sync/sync.h"

struct plain_avl_node {
    void *item;
    struct plain_avl_node *child[2];
    int balance; /* the height of child 1, less that of child 0 */
};

struct plain_avl {
    struct plain_avl_node *root;
};

/* The item that equals this one, or NULL. */
SYNC_SAFE void *plain_avl_find(const struct plain_avl *tree, const void *item, item_order *order);
/* No change if an equal item is there already. */
SYNC_SAFE void plain_avl_insert(struct plain_avl *tree, void *item, item_order *order);
/* Deletes the nodes, but not their items. */
SYNC_SAFE void plain_avl_clear(struct plain_avl *tree);

#endif
