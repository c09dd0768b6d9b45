/* A red-black tree from keys to non-null pointers. A zeroed one is empty.
 *
 * Like the other containers here it is plain code: the caller puts it in a region or keeps it
 * private. Under SYNC=none races may damage it, but every call still returns. */
#ifndef DATASTRUCTS_COMMON_CONTAINERS_TREE_H
#define DATASTRUCTS_COMMON_CONTAINERS_TREE_H

#include "datastructs/common/containers/order.h"
#include "sync/sync.h"

/* Enough for 2^32 keys. Only a damaged tree is deeper. */
enum { PLAIN_TREE_MAX_DEPTH = 64 };

struct plain_tree_node {
    int64_t key;
    void *value;
    struct plain_tree_node *parent, *child[2];
    bool red;
};

struct plain_tree {
    struct plain_tree_node *root;
};

/* NULL if the key is absent. */
SYNC_SAFE void *plain_tree_find(const struct plain_tree *tree, int64_t key);
/* False, and no change, if the key is there already. */
SYNC_SAFE bool plain_tree_insert(struct plain_tree *tree, int64_t key, void *value);
/* Returns the key's value, or NULL. */
SYNC_SAFE void *plain_tree_remove(struct plain_tree *tree, int64_t key);

/* A link of a node, or the root if there is no parent. */
struct plain_tree_place {
    struct plain_tree_node *parent;
    bool side;
};

/* For a caller that searches by an order of its own: adds a node at an empty link, or removes one.
 */
SYNC_SAFE void plain_tree_attach(struct plain_tree *tree, struct plain_tree_place place,
                                 int64_t key, void *value);
SYNC_SAFE void plain_tree_detach(struct plain_tree *tree, struct plain_tree_node *node);

typedef bool plain_tree_visitor(int64_t key, void *value, void *context);

/* For a tree at rest: checks its order and balance, and visits the keys in order until a visit
 * returns false. Fails through wrong(). */
bool plain_tree_verify(const struct plain_tree *tree, plain_tree_visitor *visit, void *context);
/* The same for a tree whose values have this order, and whose keys mean nothing. */
bool plain_tree_verify_items(const struct plain_tree *tree, item_order *order,
                             plain_tree_visitor *visit, void *context);

#endif
