/* What can be chosen at run time. docs/running.md and docs/transactions.md explain each choice. */
#ifndef SYNC_CONFIG_H
#define SYNC_CONFIG_H

#include "sync/component.h"

enum timing { EAGER, LAZY };
enum ssu_form { SSU_BASE, SSU_ADAPTIVE, SSU_OFF, SSU_CONTROL };
/* Which attempts wait until the fallback lock is free. The others start, and may abort on it. */
enum fallback_wait { FALLBACK_WAIT_ALWAYS, FALLBACK_WAIT_RETRY, FALLBACK_WAIT_NEVER };
/* How a thread waits at a flag: as it does at a barrier, or in one way and without speculating. */
enum flag_wait { FLAG_WAIT_BARRIER, FLAG_WAIT_SPIN, FLAG_WAIT_SLEEP };

/* In the order of the enums above. Each ends with NULL. */
extern const char *const timing_names[], *const ssu_names[], *const fallback_wait_names[],
                                                                 *const flag_wait_names[];

struct run_config {
    int threads;
    uint64_t seed;
    uint32_t retries; /* attempts after the first, before the fallback lock */
    bool backs_off, serializes_on_capacity;
    enum fallback_wait fallback_wait;
    bool counts_fallback_aborts; /* an abort that the fallback lock causes uses up a retry */

    uint32_t max_speculation; /* checkpoints that a speculation may pass */
    uint64_t stall_threshold; /* cycles of barrier wait that make speculation worthwhile */
    enum ssu_form ssu;
    bool phases_yield; /* an access phase loses every conflict with a real transaction */

    /* Names of components; NULL for the default. */
    const char *barrier, *lock, *fallback_lock, *manager;
    /* Names of hardware mechanisms. sync_configure fills in the variant's, which end with NULL. */
    struct text_list added_mechanisms;
    const char *const *variant_mechanisms;

    const char *machine;         /* NULL for the default */
    const char *const *settings; /* KEY=VALUE, applied to the machine in order */
    size_t setting_count;

    bool profiles_conflicts, profiles_sections, traces;
    enum flag_wait flag_wait;
};

/* Whether the variant or --mechanism turns it on. A back end need not have a descriptor for it. */
bool config_turns_on(const struct run_config *config, const char *mechanism);

/* For sync_configure: component_choose, with `otherwise` in place of a name that is NULL. Exits 2
 * if the component needs a mechanism that is off. */
const void *config_choose(const struct run_config *config, enum role role, const char *name,
                          const char *otherwise);
/* The same for every mechanism that is on. */
void config_choose_mechanisms(const struct run_config *config);

#endif
