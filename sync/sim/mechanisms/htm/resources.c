#include "sync/sim/mechanisms/htm/resources.h"

#include "sync/sim/mechanisms/htm/keys.h"
#include "sync/sim/speculation/attempt.h"

/* When each unused ID will have been scrubbed, oldest first. */
static struct {
    uint64_t clean_at[MAX_SPECULATION_IDS];
    size_t first, count;
} ids;

static uint16_t *speculative_ways; /* for each set of the last level */
static uint64_t shared_sets;

static void take_id(struct core *core) {
    core_note_wait(core, &(struct wait){WAIT_LINE, attempt_of(core)->site, NULL});
    for (core_take_turn(core); ids.count == 0; core_take_turn(core))
        core->clock += ticks(machine_way_to_directory());
    if (ids.clean_at[ids.first] > core->clock)
        core->clock = ids.clean_at[ids.first];
    ids.first = (ids.first + 1) % htm_machine.ids;
    ids.count--;
    core_take_turn(core);
    core_note_wait(core, NULL);
}

static void begin(struct core *core, const struct htm_attempt *request) {
    (void)request;
    if (htm_machine.ids)
        take_id(core);
    if (htm_machine.l1 == L1_FLUSH)
        private_flush_l1(core);
}

static uint64_t lines_tracked_by_core_of(const struct core *core) {
    uint64_t lines = 0;
    for (int id = core->id % topology.physical_cores; id < core_count;
         id += topology.physical_cores)
        if (attempts[id].state == ATTEMPT_SPECULATIVE)
            lines += attempts[id].footprint.count;
    return lines;
}

static bool track(struct core *core, struct access *access) {
    const struct claim *claim = &access->claim;
    const struct touched_line *touched = footprint_find(&attempt_of(core)->footprint, claim->line);
    const bool was_written = touched && touched->written;
    if (!touched && htm_machine.lines && lines_tracked_by_core_of(core) >= htm_machine.lines)
        return false;
    if (htm_machine.shared_ways && claim->writes && !was_written) {
        uint16_t *ways = &speculative_ways[claim->line % shared_sets];
        if (*ways == htm_machine.shared_ways)
            return false;
        ++*ways;
    }
    if (htm_machine.l1 == L1_BYPASS) {
        access->address = NULL;
        if (!claim->writes && was_written)
            core->clock += coherence_round_trip(core, claim->line);
    }
    return true;
}

/* When an ID that is given up now can be used again. */
static uint64_t end_of_scrub(void) {
    const uint64_t scrub = ticks(htm_machine.id_reclaim_latency);
    const bool is_periodic = htm_machine.id_reclaim == RECLAIM_PERIODICALLY && scrub > 0;
    return scheduler_now() + scrub - (is_periodic ? scheduler_now() % scrub : 0);
}

static void release(struct core *core) {
    if (htm_machine.ids)
        ids.clean_at[(ids.first + ids.count++) % htm_machine.ids] = end_of_scrub();
    const struct footprint *footprint = &attempt_of(core)->footprint;
    for (uint32_t i = 0; htm_machine.shared_ways && i < footprint->count; i++) {
        const struct touched_line *touched = &footprint->lines[i];
        speculative_ways[touched->line % shared_sets] -= touched->written;
        if (touched->written && htm_machine.l1 == L1_BYPASS &&
            directory_entry(touched->line)->locker == NO_CORE)
            private_discard(core, touched->line);
    }
}

void resources_start(void) {
    ids.count = htm_machine.ids;
    if (htm_machine.shared_ways) {
        shared_sets = lines_in(machine.llc_kib) / machine.llc_ways;
        speculative_ways = map_lazily(shared_sets * sizeof *speculative_ways);
    }
    if (htm_machine.ids || htm_machine.lines || htm_machine.shared_ways)
        HOOKS_ADD(attempt_hooks,
                  &((struct attempt_hooks){.begin = begin, .track = track, .release = release}));
}
