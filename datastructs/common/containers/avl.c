#include "datastructs/common/containers/avl.h"

SYNC_SAFE void *plain_avl_find(const struct plain_avl *tree, const void *item, item_order *order) {
    for (const struct plain_avl_node *node = tree->root; node;) {
        const int sign = order(item, node->item);
        if (sign == 0)
            return node->item;
        node = node->child[sign > 0];
    }
    return NULL;
}

/* Lifts the child on that side into the place of the node at `link`. */
static void rotate(struct plain_avl_node **link, bool side) {
    struct plain_avl_node *top = *link;
    struct plain_avl_node *lifted = top->child[side];
    top->child[side] = lifted->child[!side];
    lifted->child[!side] = top;
    *link = lifted;
}

/* An insertion has made that side two higher than the other. */
static void rebalance(struct plain_avl_node **link, bool side) {
    const int lean = side ? 1 : -1;
    struct plain_avl_node *top = *link;
    struct plain_avl_node *child = top->child[side];
    if (child->balance != -lean) {
        top->balance = child->balance = 0;
    } else {
        struct plain_avl_node *inner = child->child[!side];
        top->balance = inner->balance == lean ? -lean : 0;
        child->balance = inner->balance == -lean ? lean : 0;
        inner->balance = 0;
        rotate(&top->child[side], !side);
    }
    rotate(link, side);
}

/* Returns whether the subtree has become higher. */
static SYNC_SAFE bool insert_below(struct plain_avl_node **link, void *item, item_order *order) {
    struct plain_avl_node *node = *link;
    if (!node) {
        node = sync_new(sizeof *node);
        *node = (struct plain_avl_node){.item = item};
        *link = node;
        return true;
    }
    const int sign = order(item, node->item);
    if (sign == 0 || !insert_below(&node->child[sign > 0], item, order))
        return false;
    const int lean = sign > 0 ? 1 : -1;
    if (node->balance == lean) {
        rebalance(link, sign > 0);
        return false;
    }
    node->balance += lean;
    return node->balance != 0;
}

SYNC_SAFE void plain_avl_insert(struct plain_avl *tree, void *item, item_order *order) {
    insert_below(&tree->root, item, order);
}

static SYNC_SAFE void delete_subtree(struct plain_avl_node *node) {
    if (!node)
        return;
    delete_subtree(node->child[0]);
    delete_subtree(node->child[1]);
    sync_delete(node);
}

SYNC_SAFE void plain_avl_clear(struct plain_avl *tree) {
    delete_subtree(tree->root);
    tree->root = NULL;
}
