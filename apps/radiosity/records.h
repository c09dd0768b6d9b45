/* The records that hold queued tasks. In regions they are recycled as in the classic program: each
 * thread has a list of spare ones under a lock, and takes a batch from another's when it runs out.
 * The lock-free form has them from the allocator. */
#ifndef APPS_RADIOSITY_RECORDS_H
#define APPS_RADIOSITY_RECORDS_H

#include "sync/sync.h"

struct task {
    struct element *element;
    /* The patch to link it with, the first link of a batch to measure, or NULL for the whole. */
    void *part;
};

struct record {
    struct task task;
    struct record *next; /* among the spare ones */
};

struct record *record_create(struct task task);
/* Returns its task. Any thread may call it. */
struct task record_release(struct record *record);

#endif
