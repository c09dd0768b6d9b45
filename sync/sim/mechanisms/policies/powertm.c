/* PowerTM (Dice, Herlihy and Kogan, as section 6 of Gómez Hernández's thesis uses it). One retry at
 * a time holds a token, the power, and wins its conflicts. */
#include "sync/sim/cores/line_locks.h"
#include "sync/sim/mechanisms/mechanism.h"
#include "sync/tm/htm.h"

enum refused { REFUSES_ALL, REFUSES_TRANSACTIONS };
static const char *const refused_names[] = {"all", "transactions", NULL};

static uint64_t refuses;
static const struct core *powered;

/* It and the power refuse each other (section 5.2 of the CLEAR paper). */
static bool speculates_with_locks(const struct core *core) {
    return attempt_of(core)->mode == COMMIT_S_CL;
}

/* A barrier speculation may not have the power: it waits for threads that it would stall. */
static void try_for_power(struct core *core, const struct htm_attempt *request) {
    if (!request->is_retry || speculates_with_locks(core) || attempt_is_past_barrier(core))
        return;
    core_take_turn(core);
    if (powered)
        return;
    powered = core;
    core->clock += ticks(machine_way_to_directory() + machine.hop_latency);
    /* If it saw half of a serial section, it could stall the other half for ever. */
    attempt_of(core)->subscribes_early = true;
}

static void give_up_power(struct core *core) {
    if (powered == core)
        powered = NULL;
}

/* A CLEAR retry's request for a lock is not speculative, but is a transaction's. */
static bool is_plain(const struct conflict *conflict) {
    return !conflict->claim->speculative &&
           !line_locks_include(conflict->requester, conflict->claim->line);
}

static bool overrule(const struct conflict *conflict, enum verdict *verdict) {
    if (refuses == REFUSES_TRANSACTIONS && is_plain(conflict))
        return false;
    *verdict = conflict_refusal(conflict);
    return conflict->holder == powered ||
           (conflict->requester == powered && speculates_with_locks(conflict->holder));
}

/* A locker that lacks some of its lines may be waiting for one that the power holds. */
static bool may_wait(const struct core *core, line_id line) {
    const core_ref locker = directory_entry(line)->locker;
    return core != powered || locker == NO_CORE ||
           !(speculates_with_locks(core_at(locker)) || line_locks_are_incomplete(core_at(locker)));
}

static enum verdict decide(const struct conflict *conflict) {
    (void)conflict;
    return VERDICT_GRANTED;
}

static const struct mechanism policy = {
    .component = {.name = "powertm",
                  .summary =
                      "one retry at a time wins every conflict; otherwise the requester does"},
    .keys =
        (const struct machine_key[]){{"power_refuses", &refuses, .choices = refused_names}, {0}},
    .memory = {.may_wait = may_wait},
    .attempt = {.begin = try_for_power, .overrule = overrule, .release = give_up_power},
    .decide = decide,
};
REGISTER_POLICY(policy);
