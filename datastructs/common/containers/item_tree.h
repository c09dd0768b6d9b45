/* The red-black tree as a set of items. Each call is like that for keys. */
#ifndef DATASTRUCTS_COMMON_CONTAINERS_ITEM_TREE_H
#define DATASTRUCTS_COMMON_CONTAINERS_ITEM_TREE_H

#include "datastructs/common/containers/tree.h"

SYNC_SAFE void *item_tree_find(const struct plain_tree *tree, const void *item, item_order *order);
SYNC_SAFE bool item_tree_insert(struct plain_tree *tree, void *item, item_order *order);
SYNC_SAFE void *item_tree_remove(struct plain_tree *tree, const void *item, item_order *order);

#endif
