/* A variant is a choice of methods. Each file in variants/ defines `variant` and `sync_traits`. */
#ifndef SYNC_VARIANT_H
#define SYNC_VARIANT_H

#include "sync/run.h"

struct thread;

enum protection { PROTECTION_NONE, PROTECTION_MUTEX, PROTECTION_TRANSACTION, PROTECTION_SSU };

/* How a region runs. The method counts the section. */
struct section_method {
    enum protection protection;
    void (*configure)(const struct run_config *config); /* optional */
    void (*begin)(struct thread *self, const struct sync_section *section);
    void (*end)(struct thread *self, const struct sync_section *section);
    void (*report)(struct run_result *result);              /* optional */
    void (*peek)(void *to, const void *from, size_t bytes); /* optional; else memcpy */
};

extern const struct section_method unprotected_sections, mutex_sections;
/* Hardware or software, by build. */
extern const struct section_method transaction_sections;
/* Transactions that follow an access phase. */
extern const struct section_method phased_sections;
/* Spin locks that the SSU lets a thread run past. */
extern const struct section_method ssu_sections;

/* How a thread runs past a barrier. */
struct speculation_method {
    /* Counts a thread in at a barrier. True for the last, which resets the count. */
    bool (*count_arrival)(const struct sync_site *barrier);
    void (*cross)(struct thread *self, const struct sync_site *barrier);
    /* While speculating: commits if the barrier has opened. */
    void (*check)(struct thread *self);
    /* While speculating: waits for the barrier to open, and commits. */
    void (*settle)(struct thread *self);
    /* Optional: runs past a flag that has not been raised `count` times yet. */
    void (*pass_flag)(struct thread *self, const struct sync_site *site, const uint32_t *flag,
                      uint32_t count);
};

extern const struct speculation_method speculative_barriers, ssu_speculation;

/* How a program with access phases was compiled. */
struct phase_build {
    const char *compiler;
    const char *training; /* the options of the run that profiled its loads, or "" */
};

enum { MOST_VARIANT_MECHANISMS = 4 };

struct variant {
    const char *name;
    const struct section_method *sections;
    const struct speculation_method *speculation; /* NULL if barriers always hold threads */
    const char *barrier; /* the default of --barrier; NULL if barriers hold no thread */
    /* The hardware that it turns on. Those of the suite are htm, clear, mad, ssu and phases. */
    const char *mechanisms[MOST_VARIANT_MECHANISMS + 1];
    bool single_thread;
    bool racy; /* never waits and never frees, so that races end in a wrong answer */

    const struct phase_build *phases; /* NULL if it has none */
};

extern const struct variant variant;

#endif
