/* Lists of links. In regions their records are recycled as in the classic program: one at a time,
 * through one list of spare ones under a lock. The lock-free form has them from the allocator, and
 * only counts them. */
#ifndef APPS_RADIOSITY_LINK_LIST_H
#define APPS_RADIOSITY_LINK_LIST_H

#include "sync/sync.h"

enum { MAX_LINKS = 100000000 };

/* It carries light from a source element to the element that holds it. */
struct link {
    struct element *source;
    struct link *next;
    float form_factor; /* as if nothing were in the way */
    float variation;   /* of that over the receiver */
    float visibility;  /* until it is measured, that of the link that this one refines */
};

/* Newest first. A zeroed one is empty. */
struct links {
    struct link *first;
    int32_t count;
};

/* The count also ends a walk, in case a race has closed the list into a ring. */
static inline struct links links_rest(struct links links) {
    return (struct links){links.count > 1 ? links.first->next : NULL, links.count - 1};
}

static inline void links_push(struct links *links, struct link *record) {
    record->next = links->first;
    links->first = record;
    links->count++;
}

/* `lock` guards the list in regions. Without locks one thread at a time must have it. */
void links_add(sync_lock *lock, struct links *links, struct link link);
/* `place` is the pointer that leads to the record, which the caller then has. */
void links_detach(sync_lock *lock, struct links *links, struct link **place,
                  const struct link *record);
/* Gives back the records of a list that no other thread uses. */
void links_release(struct links links);

/* For a list that other threads are adding to. Once they are done, links_sort must come next. */
void links_add_shared(sync_lock *lock, struct links *links, struct link link);
/* By source, for a list of at most `most` links. It is quick if they came nearly in order. */
void links_sort(struct links *links, int32_t most);

/* For when the threads are done. */
int64_t links_in_use(void);

#endif
