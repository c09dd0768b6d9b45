/* Nodes link to their parents, as STAMP's do. So a rotation also writes to the subtree that changes
 * hands, which is part of what transactions conflict on. */
#include "datastructs/common/containers/tree.h"

#include <inttypes.h>

#include "harness/driver/workload.h"

static bool is_red(const struct plain_tree_node *node) {
    return node && node->red;
}

/* Hangs `heir`, which may be null, where `node` hangs. */
static void replace(struct plain_tree *tree, const struct plain_tree_node *node,
                    struct plain_tree_node *heir) {
    struct plain_tree_node *parent = node->parent;
    *(parent ? &parent->child[parent->child[1] == node] : &tree->root) = heir;
    if (heir)
        heir->parent = parent;
}

/* Lifts the child on that side into the place of `top`, and returns it. */
static struct plain_tree_node *rotate(struct plain_tree *tree, struct plain_tree_node *top,
                                      bool side) {
    struct plain_tree_node *lifted = top->child[side];
    if (!lifted)
        return top;
    struct plain_tree_node *inner = top->child[side] = lifted->child[!side];
    if (inner)
        inner->parent = top;
    replace(tree, top, lifted);
    lifted->child[!side] = top;
    return top->parent = lifted;
}

SYNC_SAFE void plain_tree_attach(struct plain_tree *tree, struct plain_tree_place place,
                                 int64_t key, void *value) {
    struct plain_tree_node *parent = place.parent;
    struct plain_tree_node *node = sync_new(sizeof *node);
    *node = (struct plain_tree_node){key, value, parent, .red = parent != NULL};
    *(parent ? &parent->child[place.side] : &tree->root) = node;

    for (int steps = 0; is_red(parent) && steps < PLAIN_TREE_MAX_DEPTH; steps++) {
        struct plain_tree_node *grandparent = parent->parent;
        if (!grandparent)
            return;
        const bool side = grandparent->child[1] == parent;
        struct plain_tree_node *uncle = grandparent->child[!side];
        if (!is_red(uncle)) {
            if (parent->child[side] != node)
                parent = rotate(tree, parent, !side);
            parent->red = false;
            grandparent->red = true;
            rotate(tree, grandparent, side);
            return;
        }
        parent->red = uncle->red = false;
        node = grandparent;
        parent = node->parent;
        if (parent)
            node->red = true;
    }
}

/* The subtree `node`, which hangs at that place and may be null, is one black node short. */
static void restore_black_height(struct plain_tree *tree, struct plain_tree_place place,
                                 struct plain_tree_node *node) {
    struct plain_tree_node *parent = place.parent;
    bool side = place.side;
    for (int steps = 0; parent && !is_red(node) && steps < PLAIN_TREE_MAX_DEPTH; steps++) {
        struct plain_tree_node *sibling = parent->child[!side];
        if (is_red(sibling)) {
            sibling->red = false;
            parent->red = true;
            rotate(tree, parent, !side);
            sibling = parent->child[!side];
        }
        if (!sibling)
            return;
        struct plain_tree_node *far = sibling->child[!side];
        if (!is_red(far)) {
            if (!is_red(sibling->child[side])) {
                sibling->red = true;
                node = parent;
                parent = node->parent;
                side = parent && parent->child[1] == node;
                continue;
            }
            far = sibling;
            sibling = rotate(tree, sibling, side);
        }
        sibling->red = parent->red;
        parent->red = far->red = false;
        rotate(tree, parent, !side);
        return;
    }
    if (is_red(node))
        node->red = false;
}

static void detach(struct plain_tree *tree, struct plain_tree_node *node) {
    struct plain_tree_node *leaving = node->child[0] ? node->child[1] : NULL;
    if (leaving) {
        struct plain_tree_node *lower;
        for (int steps = 0; (lower = leaving->child[0]) && steps < PLAIN_TREE_MAX_DEPTH; steps++)
            leaving = lower;
        node->key = leaving->key;
        node->value = leaving->value;
    } else {
        leaving = node;
    }
    struct plain_tree_node *parent = leaving->parent;
    const struct plain_tree_place place = {parent, parent && parent->child[1] == leaving};
    struct plain_tree_node *heir = leaving->child[!leaving->child[0]];
    replace(tree, leaving, heir);
    if (!leaving->red)
        restore_black_height(tree, place, heir);
    sync_delete(leaving);
}

/* It has a copy of its own, so that a removal by key still runs in line. */
__attribute__((flatten)) SYNC_SAFE void plain_tree_detach(struct plain_tree *tree,
                                                          struct plain_tree_node *node) {
    detach(tree, node);
}

/* The key's node, or else NULL and the place where it belongs. */
static ALWAYS_INLINE struct plain_tree_node *descend(const struct plain_tree *tree, int64_t key,
                                                     struct plain_tree_place *place) {
    *place = (struct plain_tree_place){0};
    struct plain_tree_node *node = tree->root;
    for (int depth = 0; node && depth < PLAIN_TREE_MAX_DEPTH; depth++) {
        if (node->key == key)
            return node;
        *place = (struct plain_tree_place){node, key > node->key};
        node = node->child[place->side];
    }
    return NULL;
}

SYNC_SAFE void *plain_tree_find(const struct plain_tree *tree, int64_t key) {
    struct plain_tree_place place;
    const struct plain_tree_node *node = descend(tree, key, &place);
    return node ? node->value : NULL;
}

SYNC_SAFE bool plain_tree_insert(struct plain_tree *tree, int64_t key, void *value) {
    struct plain_tree_place place;
    if (descend(tree, key, &place))
        return false;
    plain_tree_attach(tree, place, key, value);
    return true;
}

SYNC_SAFE void *plain_tree_remove(struct plain_tree *tree, int64_t key) {
    struct plain_tree_place place;
    struct plain_tree_node *node = descend(tree, key, &place);
    if (!node)
        return NULL;
    void *value = node->value;
    detach(tree, node);
    return value;
}

struct survey {
    item_order *order; /* NULL for that of the keys */
    plain_tree_visitor *visit;
    void *context;
    const struct plain_tree_node *previous;
    int black_height; /* -1 before the first leaf */
};

static bool comes_next(const struct survey *survey, const struct plain_tree_node *node) {
    const struct plain_tree_node *previous = survey->previous;
    return !previous || (survey->order ? survey->order(previous->value, node->value) < 0
                                       : previous->key < node->key);
}

static bool verify_subtree(const struct plain_tree_node *node, int depth, int blacks,
                           struct survey *survey) {
    if (!node) {
        if (survey->black_height < 0)
            survey->black_height = blacks;
        return blacks == survey->black_height || wrong("a red-black tree is out of balance");
    }
    if (depth == PLAIN_TREE_MAX_DEPTH ||
        (node->red && (is_red(node->child[0]) || is_red(node->child[1]))))
        return wrong("a red-black tree is out of shape at key %" PRId64, node->key);
    for (int side = 0; side < 2; side++)
        if (node->child[side] && node->child[side]->parent != node)
            return wrong("a child of key %" PRId64 " of a tree has another parent", node->key);
    if (!verify_subtree(node->child[0], depth + 1, blacks + !node->red, survey))
        return false;
    if (!node->value || !comes_next(survey, node))
        return wrong("key %" PRId64 " of a tree is out of order or has no value", node->key);
    survey->previous = node;
    return survey->visit(node->key, node->value, survey->context) &&
           verify_subtree(node->child[1], depth + 1, blacks + !node->red, survey);
}

bool plain_tree_verify_items(const struct plain_tree *tree, item_order *order,
                             plain_tree_visitor *visit, void *context) {
    if (tree->root && tree->root->parent)
        return wrong("the root of a tree has a parent");
    return verify_subtree(tree->root, 0, 0, &(struct survey){order, visit, context, NULL, -1});
}

bool plain_tree_verify(const struct plain_tree *tree, plain_tree_visitor *visit, void *context) {
    return plain_tree_verify_items(tree, NULL, visit, context);
}
