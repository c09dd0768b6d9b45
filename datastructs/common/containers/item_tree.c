#include "datastructs/common/containers/item_tree.h"

/* The item's node, or else NULL and the place where it belongs. */
static ALWAYS_INLINE struct plain_tree_node *descend(const struct plain_tree *tree,
                                                     const void *item, item_order *order,
                                                     struct plain_tree_place *place) {
    *place = (struct plain_tree_place){0};
    struct plain_tree_node *node = tree->root;
    for (int depth = 0; node && depth < PLAIN_TREE_MAX_DEPTH; depth++) {
        const int sign = order(item, node->value);
        if (sign == 0)
            return node;
        *place = (struct plain_tree_place){node, sign > 0};
        node = node->child[place->side];
    }
    return NULL;
}

SYNC_SAFE void *item_tree_find(const struct plain_tree *tree, const void *item, item_order *order) {
    struct plain_tree_place place;
    const struct plain_tree_node *node = descend(tree, item, order, &place);
    return node ? node->value : NULL;
}

SYNC_SAFE bool item_tree_insert(struct plain_tree *tree, void *item, item_order *order) {
    struct plain_tree_place place;
    if (descend(tree, item, order, &place))
        return false;
    plain_tree_attach(tree, place, 0, item);
    return true;
}

SYNC_SAFE void *item_tree_remove(struct plain_tree *tree, const void *item, item_order *order) {
    struct plain_tree_place place;
    struct plain_tree_node *node = descend(tree, item, order, &place);
    if (!node)
        return NULL;
    void *value = node->value;
    plain_tree_detach(tree, node);
    return value;
}
