/* The leaf-oriented tree with a one-word CAS to insert and a three-word CAS to remove. A removal
 * puts the leaf's sibling in its parent's place and nulls both of the parent's links, so nothing
 * can be hung on it afterwards. A search that meets a null link starts again. */
#include "datastructs/common/concurrent_bst.h"
#include "datastructs/common/reclamation.h"

struct position {
    struct bst_node **to_parent, *parent;
    struct bst_node **to_leaf, *leaf;
};

static struct position search(struct concurrent_bst *tree, int32_t key) {
    const struct position top = {.to_leaf = &tree->root};
    for (struct position at = top;;) {
        struct bst_node *node = at.leaf = sync_multi_read(&tree->lock, at.to_leaf);
        if (node && node->is_leaf)
            return at;
        at = node ? (struct position){at.to_leaf, node, &node->child[bst_side(node, key)], NULL}
                  : top;
    }
}

static bool contains(struct concurrent_bst *tree, int32_t key) {
    begin_following_links();
    const bool found = search(tree, key).leaf->key == key;
    sync_operation_end();
    return found;
}

static bool insert(struct concurrent_bst *tree, int32_t key) {
    struct bst_node *fresh = bst_leaf_create(key);
    struct bst_node *fork = sync_new(sizeof *fork);
    struct position at;
    bool found;
    begin_following_links();
    do {
        at = search(tree, key);
        found = at.leaf->key == key;
        bst_join(fork, fresh, at.leaf);
    } while (!found && !sync_multi_cas(SYNC_CHANGE(&tree->lock, at.to_leaf, at.leaf, fork)));
    sync_operation_end();
    if (found) {
        sync_delete(fresh);
        sync_delete(fork);
    }
    return found;
}

static bool try_to_unlink(struct position at, sync_lock *lock) {
    struct bst_node **to_sibling = &at.parent->child[!bst_side(at.parent, at.leaf->key)];
    struct bst_node *sibling = sync_multi_read(lock, to_sibling);
    return sibling && sync_multi_cas(SYNC_CHANGE(lock, at.to_parent, at.parent, sibling),
                                     SYNC_CHANGE(lock, at.to_leaf, at.leaf, NULL),
                                     SYNC_CHANGE(lock, to_sibling, sibling, NULL));
}

static bool remove_key(struct concurrent_bst *tree, int32_t key) {
    struct position at;
    bool found;
    begin_following_links();
    do {
        at = search(tree, key);
        found = at.parent && at.leaf->key == key;
    } while (found && !try_to_unlink(at, &tree->lock));
    if (found) {
        dispose_of_node(at.parent);
        dispose_of_node(at.leaf);
    }
    sync_operation_end();
    return found;
}

const struct bst_form bst_multi_word = {contains, insert, remove_key, .leaf_oriented = true};
