#include "datastructs/common/containers/item_list.h"

struct position {
    struct item_node **link, *node;
    bool found;
};

static ALWAYS_INLINE struct position first_not_below(struct item_list *list, const void *item,
                                                     item_order *order) {
    struct position at = {&list->first, list->first, false};
    int sign = 1;
    while (at.node && (sign = order(at.node->item, item)) < 0)
        at = (struct position){&at.node->next, at.node->next, false};
    at.found = sign == 0;
    return at;
}

static void *remove_at(struct item_list *list, struct item_node **link, struct item_node *node) {
    void *item = node->item;
    *link = node->next;
    list->count--;
    sync_delete(node);
    return item;
}

SYNC_SAFE struct item_list *item_list_create(void) {
    struct item_list *list = sync_new(sizeof *list);
    *list = (struct item_list){0};
    return list;
}

SYNC_SAFE bool item_list_holds(struct item_list *list, const void *item, item_order *order) {
    return first_not_below(list, item, order).found;
}

SYNC_SAFE bool item_list_insert(struct item_list *list, void *item, item_order *order) {
    const struct position at = first_not_below(list, item, order);
    if (at.found)
        return false;
    struct item_node *fresh = sync_new(sizeof *fresh);
    *fresh = (struct item_node){item, at.node};
    *at.link = fresh;
    list->count++;
    return true;
}

SYNC_SAFE bool item_list_remove(struct item_list *list, const void *item, item_order *order) {
    const struct position at = first_not_below(list, item, order);
    if (at.found)
        remove_at(list, at.link, at.node);
    return at.found;
}

SYNC_SAFE void *item_list_pop(struct item_list *list) {
    struct item_node *first = list->first;
    return first ? remove_at(list, &list->first, first) : NULL;
}

SYNC_SAFE void item_list_clear(struct item_list *list) {
    for (struct item_node *node = list->first, *next; node; node = next) {
        next = node->next;
        sync_delete(node);
    }
    *list = (struct item_list){0};
}
