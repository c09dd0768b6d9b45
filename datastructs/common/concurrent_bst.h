/* An unbalanced binary search tree that holds a set of keys, in all three forms. The region form
 * has a key in every node, like the mcas-benchmarks. The other two are leaf-oriented: the keys are
 * in the leaves, and an inner node only sends the keys below its own to the left. */
#ifndef DATASTRUCTS_COMMON_CONCURRENT_BST_H
#define DATASTRUCTS_COMMON_CONCURRENT_BST_H

#include "sync/sync.h"

enum { BST_LEFT, BST_RIGHT };

struct bst_node {
    int32_t key;
    bool is_leaf;   /* only for the leaf-oriented forms, where it never changes */
    uint16_t marks; /* only written, by bst_marking */
    struct bst_node *child[2];
};

/* Keys are from 0 to below INT32_MAX. A leaf-oriented tree always ends in a leaf of INT32_MAX, so
 * every other leaf has a parent. */
struct concurrent_bst {
    alignas(SYNC_LINE) struct bst_node *root;
    alignas(SYNC_LINE) sync_lock lock;
};

/* Each returns whether the key was there. */
struct bst_form {
    bool (*contains)(struct concurrent_bst *tree, int32_t key);
    bool (*insert)(struct concurrent_bst *tree, int32_t key);
    bool (*remove)(struct concurrent_bst *tree, int32_t key);
    bool leaf_oriented;
};

extern const struct bst_form bst_in_regions, bst_lock_free, bst_multi_word;
/* The region form, but an insertion writes to every node on its way, as the original's does. */
extern const struct bst_form bst_marking;

/* The form that the linked variant offers. */
const struct bst_form *bst_form(void);

/* An empty tree for that form. For set-up. */
struct concurrent_bst *bst_create(void);
struct bst_node *bst_leaf_create(int32_t key);

static inline int bst_side(const struct bst_node *node, int32_t key) {
    return key < node->key ? BST_LEFT : BST_RIGHT;
}

/* Makes `fork`, which no other thread can see yet, the parent of two leaves. */
void bst_join(struct bst_node *fork, struct bst_node *one, struct bst_node *other);

/* For a tree at rest, with keys below `key_range`: whether it is in order and whole. Adds 1 to
 * copies[key] for each entry. Fails through wrong(). */
bool bst_survey(const struct concurrent_bst *tree, int64_t key_range, int64_t *copies);

#endif
