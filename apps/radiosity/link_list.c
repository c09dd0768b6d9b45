#include "apps/radiosity/link_list.h"

#include "support/fail.h"

static struct {
    alignas(SYNC_LINE) struct link *spare;
    int64_t in_use;
    sync_lock lock;
} pool;

int64_t links_in_use(void) {
    return pool.in_use;
}

static NEVER_INLINE struct link *take_record(void) {
    struct link *record = NULL;
    int64_t earlier;
    if (sync_form() == SYNC_FORM_REGION) {
        SYNC_BEGIN(&pool.lock, SYNC_MUTABLE)
            earlier = pool.in_use++;
            record = pool.spare;
            if (record)
                pool.spare = record->next;
        SYNC_END()
    } else {
        earlier = sync_add(&pool.lock, &pool.in_use, 1);
    }
    if (earlier >= MAX_LINKS)
        fail(EXIT_USAGE, "more than %d links; raise -bf or -ae", MAX_LINKS);
    return record ? record : sync_new(sizeof *record);
}

static NEVER_INLINE void release_record(struct link *record) {
    if (sync_form() != SYNC_FORM_REGION) {
        sync_add(&pool.lock, &pool.in_use, -1);
        sync_delete(record);
        return;
    }
    SYNC_BEGIN(&pool.lock, SYNC_IMMUTABLE)
        pool.in_use--;
        record->next = pool.spare;
        pool.spare = record;
    SYNC_END()
}

static NEVER_INLINE void attach(sync_lock *lock, struct links *links, struct link *record) {
    if (sync_form() != SYNC_FORM_REGION) {
        links_push(links, record);
        return;
    }
    SYNC_BEGIN(lock, SYNC_IMMUTABLE)
        links_push(links, record);
    SYNC_END()
}

void links_add(sync_lock *lock, struct links *links, struct link link) {
    struct link *record = take_record();
    *record = link;
    attach(lock, links, record);
}

static void bypass(struct links *links, struct link **place, const struct link *record) {
    *place = record->next;
    links->count--;
}

void links_detach(sync_lock *lock, struct links *links, struct link **place,
                  const struct link *record) {
    if (sync_form() != SYNC_FORM_REGION) {
        bypass(links, place, record);
        return;
    }
    SYNC_BEGIN(lock, SYNC_IMMUTABLE)
        bypass(links, place, record);
    SYNC_END()
}

void links_release(struct links links) {
    for (struct links rest; links.first; links = rest) {
        rest = links_rest(links);
        release_record(links.first);
    }
}

void links_add_shared(sync_lock *lock, struct links *links, struct link link) {
    if (sync_form() == SYNC_FORM_REGION) {
        links_add(lock, links, link);
        return;
    }
    struct link *record = take_record();
    *record = link;
    record->next = sync_swap_pointer(lock, &links->first, record);
}

void links_sort(struct links *links, int32_t most) {
    struct links sorted = {0};
    for (struct link *link = links->first, *next; link && sorted.count < most; link = next) {
        next = link->next;
        struct link **place = &sorted.first;
        struct links later = sorted;
        for (; later.first && later.first->source < link->source; later = links_rest(later))
            place = &later.first->next;
        link->next = later.first;
        *place = link;
        sorted.count++;
    }
    *links = sorted;
}
