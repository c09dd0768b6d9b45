/* The types behind sync.h. */
#ifndef SYNC_API_TYPES_H
#define SYNC_API_TYPES_H

#include <pthread.h>
#include <stdalign.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SYNC_MAX_WORDS 4

/* Whether a section can touch other cache lines when it is retried (the classes of Gómez-Hernández
 * et al., "Bounding Speculative Execution of Atomic Regions to a Single Retry", ASPLOS 2024). */
enum sync_mutability {
    SYNC_IMMUTABLE,        /* no address or branch depends on a load in the section */
    SYNC_LIKELY_IMMUTABLE, /* some do, but concurrent sections rarely change those values */
    SYNC_MUTABLE,
};

enum sync_form { SYNC_FORM_REGION, SYNC_FORM_LOCK_FREE, SYNC_FORM_MULTI_WORD };

/* One layout for both back ends, so that the simulator sees the native program's data. */
typedef struct {
    union {
        union {
            pthread_mutex_t native;
            uint32_t simulated;
        } mutex;
        unsigned char state[32]; /* of any other lock algorithm */
    };
    uint32_t holder; /* thread id + 1: for deadlock reports, and the word of a spin lock */
} sync_lock;

typedef struct {
    uint32_t count, sleepers;
} sync_flag;

enum sync_site_kind {
    SYNC_SITE_REGION,
    SYNC_SITE_CHUNK,
    SYNC_SITE_UPDATE,
    SYNC_SITE_BARRIER,
    SYNC_SITE_FLAG,
    SYNC_SITE_OPERATION,
};

/* A construct's place in the source. */
struct sync_site {
    const char *file;
    int line;
    enum sync_site_kind kind;
    enum sync_mutability mutability;
};

/* One execution of a region or an update. */
struct sync_section {
    const struct sync_site *site;
    sync_lock **locks;
    int lock_count;
};

/* One word's part in an update, as bits. Only a CAS looks at `expected`. */
struct word_update {
    void *word;
    uint64_t value, expected;
    uint64_t old; /* filled in by the update */
    sync_lock *lock;
};

/* What inline code needs to know about the linked variant. */
struct sync_traits {
    enum sync_form form;
    bool sees_chunks;
    bool plain_multi_reads;   /* a load is enough, unless it finds a multi-CAS under way */
    bool has_mad_instruction; /* and no load can find that under way */
};

#endif
