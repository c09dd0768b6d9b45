/* The tree as plain code in regions. Nodes are made and freed outside them. */
#include "datastructs/common/concurrent_bst.h"

struct position {
    struct bst_node **link, *node;
};

/* The key's node, or the null link where it would go. */
static struct position search(struct concurrent_bst *tree, int32_t key) {
    struct bst_node **link = &tree->root;
    struct bst_node *node;
    while ((node = *link) && node->key != key)
        link = &node->child[bst_side(node, key)];
    return (struct position){link, node};
}

static bool contains(struct concurrent_bst *tree, int32_t key) {
    bool found;
    SYNC_BEGIN(&tree->lock, SYNC_MUTABLE)
        found = search(tree, key).node != NULL;
    SYNC_END()
    return found;
}

static void mark_way(struct concurrent_bst *tree, int32_t key) {
    for (struct bst_node *node = tree->root; node; node = node->child[bst_side(node, key)])
        node->marks++;
}

static ALWAYS_INLINE bool add(struct concurrent_bst *tree, int32_t key, bool marks_way) {
    struct bst_node *fresh = bst_leaf_create(key);
    bool found;
    SYNC_BEGIN(&tree->lock, SYNC_MUTABLE)
        if (marks_way)
            mark_way(tree, key);
        const struct position at = search(tree, key);
        found = at.node != NULL;
        if (!found)
            *at.link = fresh;
    SYNC_END()
    if (found)
        sync_delete(fresh);
    return found;
}

static bool insert(struct concurrent_bst *tree, int32_t key) {
    return add(tree, key, false);
}

static bool insert_marking(struct concurrent_bst *tree, int32_t key) {
    return add(tree, key, true);
}

/* Returns the node that left the tree: the successor, if `at` has two children and takes its key.
 */
static struct bst_node *take_out(struct position at) {
    struct bst_node *left = at.node->child[BST_LEFT];
    struct bst_node *right = at.node->child[BST_RIGHT];
    if (!left || !right) {
        *at.link = left ? left : right;
        return at.node;
    }
    struct position successor = {&at.node->child[BST_RIGHT], right};
    for (struct bst_node *lower; (lower = successor.node->child[BST_LEFT]);)
        successor = (struct position){&successor.node->child[BST_LEFT], lower};
    at.node->key = successor.node->key;
    *successor.link = successor.node->child[BST_RIGHT];
    return successor.node;
}

static bool remove_key(struct concurrent_bst *tree, int32_t key) {
    struct bst_node *removed;
    SYNC_BEGIN(&tree->lock, SYNC_MUTABLE)
        const struct position at = search(tree, key);
        removed = at.node ? take_out(at) : NULL;
    SYNC_END()
    sync_delete(removed);
    return removed != NULL;
}

const struct bst_form bst_in_regions = {contains, insert, remove_key, .leaf_oriented = false};
const struct bst_form bst_marking = {contains, insert_marking, remove_key, .leaf_oriented = false};
