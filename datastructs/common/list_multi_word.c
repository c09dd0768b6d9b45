/* The list with a four-word CAS to link or unlink a node: its own two links and those of its
 * neighbours. An unlinked node has null links, and a search that meets one starts again. */
#include "datastructs/common/concurrent_list.h"
#include "datastructs/common/reclamation.h"

struct position {
    struct list_node *before, *node;
};

/* The first node not below the key. It followed `before` in the list when the link was read. */
static struct position search(struct concurrent_list *list, sync_lock *lock, int64_t key) {
    for (struct list_node *before = &list->head;;) {
        struct list_node *node = sync_multi_read(lock, &before->next);
        if (node && node->key >= key)
            return (struct position){before, node};
        before = node ? node : &list->head;
    }
}

static bool find(struct concurrent_list *list, sync_lock *lock, int64_t key, int64_t *value) {
    begin_following_links();
    struct list_node *node = search(list, lock, key).node;
    const bool found = node->key == key;
    if (found)
        *value = sync_read(lock, &node->value);
    sync_operation_end();
    return found;
}

static bool insert(struct concurrent_list *list, sync_lock *lock, int64_t key, int64_t value,
                   bool overwrites) {
    struct list_node *fresh = list_node_create(key, value);
    struct position at;
    begin_following_links();
    do
        at = search(list, lock, key);
    while (!(overwrites && at.node->key == key) &&
           !sync_multi_cas(SYNC_CHANGE(lock, &at.before->next, at.node, fresh),
                           SYNC_CHANGE(lock, &at.node->previous, at.before, fresh),
                           SYNC_CHANGE(lock, &fresh->next, NULL, at.node),
                           SYNC_CHANGE(lock, &fresh->previous, NULL, at.before)));
    const bool found = overwrites && at.node->key == key;
    /* If the node has been removed meanwhile, this write counts as just before that. */
    if (found)
        sync_swap(lock, &at.node->value, value);
    sync_operation_end();
    if (found)
        sync_delete(fresh);
    return found;
}

static bool try_to_unlink(struct position at, sync_lock *lock) {
    struct list_node *after = sync_multi_read(lock, &at.node->next);
    return after && sync_multi_cas(SYNC_CHANGE(lock, &at.before->next, at.node, after),
                                   SYNC_CHANGE(lock, &after->previous, at.node, at.before),
                                   SYNC_CHANGE(lock, &at.node->next, after, NULL),
                                   SYNC_CHANGE(lock, &at.node->previous, at.before, NULL));
}

static bool remove_key(struct concurrent_list *list, sync_lock *lock, int64_t key) {
    struct position at;
    begin_following_links();
    do
        at = search(list, lock, key);
    while (at.node->key == key && !try_to_unlink(at, lock));
    const bool found = at.node->key == key;
    if (found)
        dispose_of_node(at.node);
    sync_operation_end();
    return found;
}

/* Equal keys come and go only at the front of their run. So a walk that meets no unlinked node
 * counts the run as it was when the search found it. */
static int64_t count(struct concurrent_list *list, sync_lock *lock, int64_t key) {
    struct list_node *node;
    int64_t matches;
    begin_following_links();
    do {
        node = search(list, lock, key).node;
        for (matches = 0; node && node->key == key; matches++)
            node = sync_multi_read(lock, &node->next);
    } while (!node);
    sync_operation_end();
    return matches;
}

const struct list_form list_multi_word = {find, insert, remove_key, count};
