/* The plain containers agree with arrays over random operations.
 * Pairs: native/seq */
#include <stdlib.h>

#include "datastructs/common/containers/avl.h"
#include "datastructs/common/containers/heap.h"
#include "datastructs/common/containers/item_list.h"
#include "datastructs/common/containers/item_tree.h"
#include "datastructs/common/containers/list.h"
#include "datastructs/common/containers/queue.h"
#include "datastructs/common/containers/vector.h"
#include "harness/driver/workload.h"
#include "inputs/random.h"

enum { KEYS = 300, STEPS = 20000 };

static struct random draws;
static int64_t copies[KEYS]; /* an element's address serves as the item for its key */
static struct plain_tree tree;

static void setup(const struct setup *setup) {
    draws = random_stream(setup->seed, 0);
}

/* In long spells of growth and of shrinkage. */
static bool adds_at(int step) {
    return random_below(&draws, 10) < (step / 2000 % 2 ? 2U : 8U);
}

static bool count_key(int64_t key, void *value, void *context) {
    int64_t *count = context;
    ++*count;
    return value == &copies[key] && copies[key] == 1;
}

static bool count_item(int64_t key, void *item, void *context) {
    (void)key;
    const int64_t *copy = item;
    return count_key(copy - copies, item, context);
}

/* Of two elements of one array. */
SYNC_PURE static int highest_first(const void *first, const void *second) {
    const int64_t *one = first;
    const int64_t *other = second;
    return (int)(other - one);
}

static bool list_holds_the_keys(struct item_list *list, int64_t size) {
    bool right = list->count == size;
    for (int key = KEYS - 1; key >= 0; key--)
        right = right && (!copies[key] || item_list_pop(list) == &copies[key]);
    return right && !item_list_pop(list) && list->count == 0;
}

static bool maps_agree(void) {
    struct plain_tree items = {0};
    struct item_list list = {0};
    int64_t size = 0;
    for (int step = 0; step < STEPS; step++) {
        const int64_t key = random_below(&draws, KEYS);
        int64_t *item = &copies[key];
        void *held = *item ? item : NULL;
        const bool adds = adds_at(step);
        if (plain_tree_find(&tree, key) != held ||
            (adds ? plain_tree_insert(&tree, key, item) == (held != NULL)
                  : plain_tree_remove(&tree, key) != held))
            return wrong("step %d on the tree of keys", step);
        if (item_tree_find(&items, item, highest_first) != held ||
            (adds ? item_tree_insert(&items, item, highest_first) == (held != NULL)
                  : item_tree_remove(&items, item, highest_first) != held))
            return wrong("step %d on the tree of items", step);
        if (item_list_holds(&list, item, highest_first) != (held != NULL) ||
            (adds ? !item_list_insert(&list, item, highest_first)
                  : item_list_remove(&list, item, highest_first)) != (held != NULL))
            return wrong("step %d on the list of items", step);
        size += adds - *item;
        *item = adds;
        int64_t count = 0;
        if (!plain_tree_verify(&tree, count_key, &count) ||
            !plain_tree_verify_items(&items, highest_first, count_item, &count) ||
            count != 2 * size)
            return wrong("the trees' contents after step %d", step);
    }
    return list_holds_the_keys(&list, size) || wrong("the list's items at the end");
}

/* Negative if a node's balance is not true, or not that of an AVL tree. */
static int height_of(const struct plain_avl_node *node) {
    if (!node)
        return 0;
    const int left = height_of(node->child[0]);
    const int right = height_of(node->child[1]);
    if (left < 0 || right < 0 || node->balance != right - left || abs(node->balance) > 1)
        return -1;
    return 1 + (left > right ? left : right);
}

static bool growing_sets_agree(void) {
    struct plain_avl avl = {0};
    struct plain_list list = {0};
    bool added[KEYS] = {0};
    for (int step = 0; step < 2 * KEYS; step++) {
        const int64_t key = random_below(&draws, KEYS);
        if (plain_avl_find(&avl, &copies[key], highest_first) !=
                (added[key] ? &copies[key] : NULL) ||
            plain_list_insert(&list, key, 0) == added[key])
            return wrong("step %d on the AVL tree and the list of keys", step);
        plain_avl_insert(&avl, &copies[key], highest_first);
        added[key] = true;
        if (height_of(avl.root) < 0)
            return wrong("the AVL tree is out of balance after step %d", step);
    }
    plain_avl_clear(&avl);
    plain_list_clear(&list);
    return (!avl.root && !list.first) || wrong("a cleared container is not empty");
}

static bool vector_sorts(void) {
    static struct plain_vector *shuffled, *sorted;
    shuffled = plain_vector_create();
    sorted = plain_vector_create();
    uint32_t *order = random_permutation(&draws, KEYS);
    for (int i = 0; i < KEYS; i++)
        plain_vector_append(shuffled, &copies[order[i]]);
    plain_vector_append(sorted, copies); /* for the copy to replace */
    plain_vector_copy(sorted, shuffled);
    plain_vector_sort(sorted, highest_first);
    bool right = plain_vector_count(sorted) == KEYS;
    for (int i = 0; i < KEYS; i++)
        right = right && plain_vector_at(shuffled, i) == &copies[order[i]] &&
                plain_vector_at(sorted, i) == &copies[KEYS - 1 - i];
    free(order);
    return right || wrong("a vector's copy, sorted");
}

static bool queue_agrees(void) {
    struct plain_queue queue = {0};
    int64_t pushed = 0;
    int64_t popped = 0;
    for (int step = 0; step < STEPS; step++)
        if (adds_at(step))
            plain_queue_push(&queue, &copies[pushed++ % KEYS]);
        else if (plain_queue_pop(&queue) != (popped < pushed ? &copies[popped++ % KEYS] : NULL))
            return wrong("step %d on the queue", step);
    plain_queue_release(&queue);
    return true;
}

static bool heap_agrees(void) {
    static struct plain_heap heap;
    static int64_t waiting[KEYS];
    for (int step = 0; step < STEPS; step++) {
        if (adds_at(step)) {
            const int64_t key = random_below(&draws, KEYS);
            plain_heap_push(&heap, &waiting[key], highest_first);
            waiting[key]++;
            continue;
        }
        int64_t *highest = NULL;
        for (int key = 0; key < KEYS; key++)
            highest = waiting[key] ? &waiting[key] : highest;
        if (plain_heap_pop(&heap, highest_first) != highest)
            return wrong("step %d on the heap", step);
        if (highest)
            --*highest;
    }
    return true;
}

static bool agreed;

static void work(int thread, int threads) {
    (void)thread;
    (void)threads;
    agreed =
        maps_agree() && growing_sets_agree() && vector_sorts() && queue_agrees() && heap_agrees();
}

static bool verify(void) {
    return agreed && plain_tree_verify(&tree, count_key, &(int64_t){0});
}

static void corrupt(void) {
    struct plain_tree_node *child = tree.root->child[0];
    child->red = !child->red;
}

const struct workload workload = {
    .name = "containers",
    .summary = "the plain containers against arrays",
    .options = (const struct option_spec[]){{0}},
    .sizes = {"", "", "", ""},
    .setup = setup,
    .work = work,
    .verify = verify,
    .corrupt = corrupt,
};
