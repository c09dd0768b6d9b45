#include "harness/driver/speculation_options.h"

#include "harness/driver/effect.h"
#include "harness/driver/linked.h"
#include "harness/driver/problem.h"
#include "sync/tm/manager.h"

static int64_t retries = 5, max_speculation = 4, stall_threshold;
static int backoff, capacity_serialization, ssu, flag_wait;
static int fallback_wait = NOT_GIVEN, fallback_aborts = NOT_GIVEN;

enum { ABORTS_FREE, ABORTS_COUNTED };
static const char *const fallback_abort_names[] = {"free", "counted", NULL};

static const char *without_transactions(void) {
    return unless(has_transactions());
}

static const char *without_fallback_lock(void) {
    return unless(has_mechanism("htm"));
}

static const char *without_subscribed_sections(void) {
    return unless(has_mechanism("htm") && has_transactions());
}

static const char *without_speculation(void) {
    return unless(variant.speculation);
}

static const char *without_barrier_transactions(void) {
    return unless(variant.speculation && has_mechanism("htm"));
}

static const char *without_ssu(void) {
    return unless(has_ssu());
}

static const char *without_barriers(void) {
    return unless(component_in_role(ROLE_BARRIER));
}

static const char *without_counted_retries(void) {
    const void *chosen = component_in_role(ROLE_MANAGER);
    const struct manager *manager = chosen;
    return unless_chosen((manager && manager->reads_retries) || !without_barrier_transactions(),
                         "--manager", manager ? manager->component.name : NULL);
}

const struct option_spec speculation_options[] = {
    {INTEGER_OPTION("--retries", &retries, 0, 1000000, "before the fallback lock, default 5"),
     .why_no_effect = without_counted_retries},
    {CHOICE_OPTION("--backoff", &backoff, switch_names, "random exponential delay after an abort"),
     .why_no_effect = without_transactions},
    {CHOICE_OPTION("--capacity-serialization", &capacity_serialization, switch_names,
                   "no retry after an overflow"),
     .why_no_effect = without_transactions},
    {CHOICE_OPTION("--fallback-wait", &fallback_wait, fallback_wait_names,
                   "which attempts wait for the fallback lock, default always"),
     .why_no_effect = without_fallback_lock},
    {CHOICE_OPTION("--fallback-aborts", &fallback_aborts, fallback_abort_names,
                   "whether those that it causes use up retries, default free"),
     .why_no_effect = without_subscribed_sections},
    {INTEGER_OPTION("--max-speculation", &max_speculation, 1, 1000000,
                    "checkpoints past a barrier, default 4"),
     .why_no_effect = without_barrier_transactions},
    {INTEGER_OPTION("--stall-threshold", &stall_threshold, 0, 1000000000,
                    "speculate only at barriers that stall for this many cycles"),
     .why_no_effect = without_speculation},
    {CHOICE_OPTION("--ssu", &ssu, ssu_names, "form of speculative synchronization"),
     .why_no_effect = without_ssu},
    {CHOICE_OPTION("--flag-wait", &flag_wait, flag_wait_names,
                   "how threads wait at flags, default as at a barrier"),
     .why_no_effect = without_barriers},
    {0},
};

/* Attempts that neither wait nor count would do nothing but abort while the lock is held. */
const struct reading speculation_readings[] = {
    {{{"--fallback-wait", "retry"}}},
    {{{"--fallback-wait", "never"}, {"--fallback-aborts", "counted"}}},
    {{{"--fallback-aborts", "counted"}}},
    {{{0}}},
};

void speculation_options_fill(struct run_config *config) {
    config->retries = (uint32_t)retries;
    config->backs_off = backoff;
    config->serializes_on_capacity = capacity_serialization;
    config->fallback_wait = fallback_wait == NOT_GIVEN ? FALLBACK_WAIT_ALWAYS : fallback_wait;
    config->counts_fallback_aborts = fallback_aborts == ABORTS_COUNTED;
    config->max_speculation = (uint32_t)max_speculation;
    config->stall_threshold = (uint64_t)stall_threshold;
    config->ssu = ssu;
    config->flag_wait = flag_wait;
}
