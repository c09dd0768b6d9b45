#include "apps/bayes/adtree.h"

#include <string.h>

#include "support/fail.h"
#include "sync/sync.h"

/* A node with few rows lists them. A child has at most half of its parent's rows, so a list limit
 * of 1 / LEAF_SHARE of all rows bounds the depth. */
enum { LEAF_SHARE = 64, SMALLEST_LEAF_LIMIT = 16, MAX_TREE_MIB = 2048 };

/* The rows that match some values of the variables before `first`. */
struct node {
    int32_t count, first;
    union {
        const struct vary *vary; /* for each variable from `first` on */
        uint64_t row;            /* in a leaf */
    } items[];
};

/* Splits a node's rows by one variable. */
struct vary {
    bool commoner;            /* the value that most of them have */
    const struct node *rarer; /* NULL if none has the other */
};

struct adtree {
    int64_t variables, leaf_limit;
    size_t bytes;
    const struct node *root;
};

/* Moves the rows whose variable differs from `value` to the front; counts them. */
static int32_t gather_differing(uint64_t *rows, int32_t count, int variable, bool value) {
    int32_t gathered = 0;
    for (int32_t i = 0; i < count; i++)
        if ((rows[i] >> variable & 1) != value) {
            const uint64_t row = rows[i];
            rows[i] = rows[gathered];
            rows[gathered++] = row;
        }
    return gathered;
}

static const struct node *build(struct adtree *tree, uint64_t *rows, int32_t count, int first) {
    const bool is_leaf = count <= tree->leaf_limit;
    const size_t items = (size_t)(is_leaf ? count : tree->variables - first);
    struct node *node;
    const size_t bytes = sizeof *node + items * sizeof node->items[0];
    tree->bytes += bytes;
    if (tree->bytes >> 20 >= MAX_TREE_MIB)
        fail(EXIT_USAGE, "the AD-tree's nodes need more than %d MiB; lower -v or -r", MAX_TREE_MIB);
    node = sync_new(bytes);
    *node = (struct node){.count = count, .first = first};
    if (is_leaf) {
        memcpy(node->items, rows, items * sizeof *rows);
        return node;
    }
    for (int variable = first; variable < tree->variables; variable++) {
        struct vary *vary = sync_new(sizeof *vary);
        int32_t rarer = gather_differing(rows, count, variable, false);
        vary->commoner = 2 * rarer > count;
        if (vary->commoner)
            rarer = gather_differing(rows, count, variable, true);
        vary->rarer = rarer ? build(tree, rows, rarer, variable + 1) : NULL;
        node->items[variable - first].vary = vary;
    }
    return node;
}

const struct adtree *adtree_build(const struct records *records) {
    struct adtree *tree = sync_alloc(1, sizeof *tree);
    tree->variables = records->variables;
    tree->leaf_limit = records->count / LEAF_SHARE;
    if (tree->leaf_limit < SMALLEST_LEAF_LIMIT)
        tree->leaf_limit = SMALLEST_LEAF_LIMIT;
    tree->root = build(tree, records->rows, (int32_t)records->count, 0);
    return tree;
}

static int32_t count_in_leaf(const struct node *leaf, const struct plain_vector *queries, int next,
                             int end) {
    uint64_t set = 0;
    uint64_t values = 0;
    for (; next < end; next++) {
        const struct query *query = plain_vector_at(queries, next);
        set |= only(query->variable);
        values |= query->value ? only(query->variable) : 0;
    }
    int32_t rows = 0;
    for (int32_t i = 0; i < leaf->count; i++)
        rows += (leaf->items[i].row & set) == values;
    return rows;
}

/* The tree leaves out the commoner value of a variable, whose count is found by subtraction. */
static int32_t count_rows(const struct adtree *tree, const struct node *node,
                          const struct plain_vector *queries, int next, int end) {
    if (!node || next == end)
        return node ? node->count : 0;
    if (node->count <= tree->leaf_limit)
        return count_in_leaf(node, queries, next, end);
    const struct query *query = plain_vector_at(queries, next);
    const struct vary *vary = node->items[query->variable - node->first].vary;
    const int32_t rarer = count_rows(tree, vary->rarer, queries, next + 1, end);
    return query->value == vary->commoner ? count_rows(tree, node, queries, next + 1, end) - rarer
                                          : rarer;
}

int32_t adtree_count(const struct adtree *tree, const struct plain_vector *queries, int count) {
    return count_rows(tree, tree->root, queries, 0, count);
}
