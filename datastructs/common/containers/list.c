#include "datastructs/common/containers/list.h"

struct position {
    struct plain_list_node **link, *node;
};

static ALWAYS_INLINE struct position first_not_below(struct plain_list *list, int64_t key) {
    struct position at = {&list->first, list->first};
    while (at.node && at.node->key < key)
        at = (struct position){&at.node->next, at.node->next};
    return at;
}

SYNC_SAFE bool plain_list_insert(struct plain_list *list, int64_t key, int64_t value) {
    const struct position at = first_not_below(list, key);
    if (at.node && at.node->key == key)
        return false;
    struct plain_list_node *fresh = sync_new(sizeof *fresh);
    *fresh = (struct plain_list_node){key, value, at.node};
    *at.link = fresh;
    return true;
}

SYNC_SAFE void plain_list_clear(struct plain_list *list) {
    for (struct plain_list_node *node = list->first, *next; node; node = next) {
        next = node->next;
        sync_delete(node);
    }
    list->first = NULL;
}
