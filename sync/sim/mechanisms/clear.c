/* CLEAR: Gómez-Hernández, Cebrian, Kaxiras and Ros, "Bounding Speculative Execution of Atomic
 * Regions to a Single Retry", ASPLOS 2024, sections 4 and 5.
 *
 * An attempt that loses a conflict runs on to its end to learn its footprint, and the retry locks
 * those lines as it runs. */
#include <stdlib.h>

#include "support/fail.h"
#include "sync/sim/cores/line_locks.h"
#include "sync/sim/cores/ooo/indirection.h"
#include "sync/sim/cores/ooo/keys.h"
#include "sync/sim/mechanisms/mechanism.h"
#include "sync/tm/htm.h"

enum {
    MAX_REGION_ENTRIES = 256,
    SATURATED = 3, /* of the two-bit counter of store-queue overflows */
};

enum read_lifetime { UNTIL_DISPLACED, ONE_INVOCATION };
static const char *const lifetime_names[] = {"lru", "invocation", NULL};

enum immutability { DECLARED, BY_INDIRECTION_BITS };
static const char *const immutability_names[] = {"declared", "bits", NULL};

enum discovery_bound { LIMIT_ALONE, REORDER_BUFFER };
static const char *const bound_names[] = {"limit", "reorder-buffer", NULL};

enum on_taken_lock { DISCOVERS, ABORTS };
static const char *const taken_lock_names[] = {"discovers", "aborts", NULL};

static uint64_t lock_entries, region_entries, read_entries, read_ways, read_lifetime;
static uint64_t immutability, discovery_limit, discovery_bound, on_taken_lock;

struct explored_region {
    const struct sync_site *site;
    uint64_t last_use;
    bool convertible;
    uint8_t overflows;
};

static struct unit {
    struct explored_region regions[MAX_REGION_ENTRIES];  /* the ERT */
    struct cache conflicting_reads;                      /* the CRT */
    struct line_to_lock lines_to_lock[MAX_LOCKED_LINES]; /* the ALT */
    size_t line_count;
    bool has_conflicting_reads;
    enum commit_mode next_mode;
    struct explored_region *region; /* of the current attempt */
    uint64_t instructions_at_begin;
    uint64_t stores, instructions_at_start; /* while running on */
} * units;

/* A line enters the CRT when its invalidation aborts an S-CL attempt that has only read it
 * (sections 5 and 5.1). */
static void note_lost_read(const struct conflict *conflict) {
    struct unit *unit = &units[conflict->loser->id];
    if (!read_entries || conflict->loser != conflict->holder || conflict->touched->written ||
        attempt_of(conflict->loser)->mode != COMMIT_S_CL)
        return;
    cache_use(&unit->conflicting_reads, conflict->claim->line);
    unit->has_conflicting_reads = true;
}

static void forget_lost_reads(struct unit *unit) {
    int way = 0;
    for (line_id line; (line = cache_next_line(&unit->conflicting_reads, &way)) != NO_LINE;)
        cache_remove(&unit->conflicting_reads, line);
    unit->has_conflicting_reads = false;
}

static bool has_lost_read(const struct unit *unit, line_id line) {
    return unit->has_conflicting_reads && cache_find(&unit->conflicting_reads, line) != NO_WAY;
}

static _Noreturn void end_discovery(struct core *core) {
    attempt_abort_running(core, attempt_of(core)->cause);
    abort();
}

static void check_table_room(struct core *core) {
    const struct attempt *attempt = attempt_of(core);
    const bool subscribed = footprint_find(&attempt->footprint, attempt->subscription);
    if (attempt->footprint.count - subscribed > lock_entries) {
        units[core->id].region->convertible = false;
        end_discovery(core);
    }
}

static void start_running_on(struct core *core) {
    /* One that has lost before its first instruction has found the fallback lock taken. */
    if (on_taken_lock == ABORTS && core->instructions == units[core->id].instructions_at_begin)
        end_discovery(core);
    units[core->id].stores = 0;
    units[core->id].instructions_at_start = core->instructions;
    check_table_room(core);
}

/* It may be following stale pointers in a circle. If nothing can retire after the loss, a region
 * that outgrows the reorder buffer always will (section 4.1). */
static void check_discovery_length(struct core *core) {
    const uint64_t length = core->instructions - units[core->id].instructions_at_start;
    const bool is_full = discovery_bound == REORDER_BUFFER && length > ooo_machine.reorder_buffer;
    if (is_full)
        units[core->id].region->convertible = false;
    if (is_full || length > discovery_limit)
        end_discovery(core);
}

/* As far as the attempt has come. */
static bool is_immutable(const struct core *core) {
    return immutability == DECLARED ? attempt_of(core)->site->mutability == SYNC_IMMUTABLE
                                    : attempt_of(core)->scout && !indirection_was_seen(core);
}

/* Stores stay in the store queue, and loads disturb no other core. */
static void observe(struct core *core, struct access *access) {
    struct unit *unit = &units[core->id];
    const struct claim *claim = &access->claim;
    check_discovery_length(core);
    if (claim->writes && ++unit->stores > machine.store_queue) {
        unit->region->overflows++;
        attempt_of(core)->is_hopeless = true;
        end_discovery(core);
    }
    if (!claim->writes && !footprint_find(&attempt_of(core)->footprint, claim->line) &&
        !coherence_permits(core, claim->line, false))
        core->clock += coherence_round_trip(core, claim->line);
    attempt_track(core, access);
    check_table_room(core);
}

/* The decision tree of Fig. 2. */
static void finish_discovery(struct core *core) {
    struct unit *unit = &units[core->id];
    const struct attempt *attempt = attempt_of(core);
    const bool immutable = is_immutable(core);
    line_id all_lines[MAX_LOCKED_LINES];
    size_t count = 0;
    check_discovery_length(core);
    unit->line_count = 0;
    for (uint32_t i = 0; i < attempt->footprint.count; i++) {
        const struct touched_line *touched = &attempt->footprint.lines[i];
        if (touched->line == attempt->subscription)
            continue;
        all_lines[count++] = touched->line;
        if (immutable || touched->written || has_lost_read(unit, touched->line))
            unit->lines_to_lock[unit->line_count++] = (struct line_to_lock){
                .line = touched->line, .bytes = touched_bytes(touched, false)};
    }
    if (line_locks_fit(all_lines, count))
        unit->next_mode = immutable ? COMMIT_NS_CL : COMMIT_S_CL;
    end_discovery(core);
}

static const struct scout discovery = {start_running_on, observe, check_discovery_length,
                                       finish_discovery};

static struct explored_region *find_region(struct unit *unit, const struct sync_site *site) {
    struct explored_region *found = unit->regions;
    for (size_t i = 0; i < region_entries && found->site != site; i++)
        if (unit->regions[i].site == site || unit->regions[i].last_use < found->last_use)
            found = &unit->regions[i];
    if (found->site != site)
        *found = (struct explored_region){.site = site, .convertible = true};
    found->last_use = ++sim_uses;
    return found;
}

/* A refusal aborts S-CL (section 5.2). NS-CL cannot abort, so it asks again. */
static void abort_if_speculative(struct core *core) {
    if (attempt_of(core)->state == ATTEMPT_SPECULATIVE)
        attempt_abort(core, ABORT_NACK);
}

static bool choose_mode(struct core *core, const struct htm_attempt *request) {
    struct attempt *attempt = attempt_of(core);
    struct unit *unit = &units[core->id];
    attempt->mode = request->is_retry ? unit->next_mode : COMMIT_SPECULATIVE;
    unit->next_mode = COMMIT_SPECULATIVE;
    if (read_lifetime == ONE_INVOCATION && !request->is_retry && unit->has_conflicting_reads)
        forget_lost_reads(unit);
    unit->region = find_region(unit, request->site);
    unit->instructions_at_begin = core->instructions;
    const bool discovers = attempt->mode == COMMIT_SPECULATIVE && unit->region->convertible &&
                           unit->region->overflows < SATURATED;
    attempt->scout = discovers ? &discovery : NULL;
    if (discovers && immutability == BY_INDIRECTION_BITS)
        indirection_watch(core);
    if (attempt->mode == COMMIT_SPECULATIVE)
        return true;
    if (request->fallback_lock)
        line_locks_share(core, request->fallback_lock, request->site);
    line_locks_begin(core, unit->lines_to_lock, unit->line_count, abort_if_speculative);
    return true;
}

static void note_commit(struct core *core) {
    if (immutability == BY_INDIRECTION_BITS)
        indirection_stop(core);
    if (units[core->id].region->overflows > 0)
        units[core->id].region->overflows--;
}

static void note_abort(struct core *core, enum abort_cause cause) {
    struct attempt *attempt = attempt_of(core);
    /* Section 5.1 leaves an overflow to the baseline's retries, but these lines cannot change. */
    attempt->is_hopeless = cause == ABORT_CAPACITY && is_immutable(core);
    if (attempt->mode == COMMIT_S_CL && cause != ABORT_CONFLICT && cause != ABORT_NACK)
        units[core->id].region->convertible = false;
}

/* S-CL holds locks, and asks for other lines in no fixed order. To wait could deadlock, so it
 * aborts (Figs. 5 and 6). */
static bool may_wait(const struct core *core, line_id line) {
    return attempt_of(core)->state != ATTEMPT_SPECULATIVE ||
           attempt_of(core)->mode != COMMIT_S_CL || line_locks_include(core, line);
}

/* The region runs while its lines are being locked, and waits only to use one (section 5.1). */
static bool await_lock(struct core *core, struct access *access) {
    const struct attempt *attempt = attempt_of(core);
    if (!line_locks_await(core, access->claim.line) && attempt->state == ATTEMPT_LOCKED)
        fail(EXIT_WRONG,
             "%s:%d: this section %s, but its retry on thread %d touched a line that its first "
             "attempt did not; %s",
             attempt->site->file, attempt->site->line,
             immutability == DECLARED ? "is declared SYNC_IMMUTABLE" : "showed no indirection",
             core->id,
             immutability == DECLARED
                 ? "declare it SYNC_LIKELY_IMMUTABLE or SYNC_MUTABLE"
                 : "does it read a clock? Use --set clear_immutability=declared");
    return false;
}

static void read_keys(void) {
    if (read_entries)
        machine_require_sets("clear_read_entries and clear_read_ways", read_entries, read_ways);
}

static void start(const struct mechanism_setup *setup) {
    machine_require(
        machine.core == OUT_OF_ORDER ||
            (immutability == DECLARED && discovery_bound == LIMIT_ALONE),
        "clear_immutability = bits and discovery_bound = reorder-buffer need core = ooo");
    units = setup->core_state;
    line_locks_enable();
    for (int id = 0; read_entries && id < core_count; id++)
        units[id].conflicting_reads = cache_create(read_entries, read_ways);
}

static const struct mechanism clear = {
    .component = {.name = "clear",
                  .summary = "a retry locks the lines that its first attempt found",
                  .needs = "htm",
                  .by_variant = true},
    .keys =
        (const struct machine_key[]){
            {"clear_lock_entries", &lock_entries, .least = 1, .most = MAX_LOCKED_LINES},
            {"clear_region_entries", &region_entries, .least = 1, .most = MAX_REGION_ENTRIES},
            {"clear_read_entries", &read_entries, .most = 1 << 16},
            {"clear_read_ways", &read_ways, .least = 1, .most = 256},
            {"clear_read_lifetime", &read_lifetime, .choices = lifetime_names},
            {"clear_immutability", &immutability, .choices = immutability_names},
            {"clear_taken_lock", &on_taken_lock, .choices = taken_lock_names},
            {"discovery_bound", &discovery_bound, .choices = bound_names},
            {"discovery_limit", &discovery_limit, .least = 1, .most = 100000000},
            {0},
        },
    .read_keys = read_keys,
    .bytes_for_each_core = sizeof *units,
    .start = start,
    .memory = {.may_wait = may_wait},
    .core = {.access = await_lock},
    .attempt = {.prepare = choose_mode,
                .conflict = note_lost_read,
                .commit = note_commit,
                .abort = note_abort},
};
REGISTER_MECHANISM(clear);
