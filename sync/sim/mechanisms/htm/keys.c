#include "sync/sim/mechanisms/htm/keys.h"

#include "sync/sim/engine/scheduler.h"

struct htm_machine htm_machine;

static const char *const reclaim_names[] = {"singly", "periodically", NULL};
static const char *const l1_mode_names[] = {"keep", "bypass", "flush", NULL};
static const char *const grain_names[] = {"line", "word", NULL};
static const char *const interrupted_names[] = {"loser", "both", NULL};

const struct machine_key htm_keys[] = {
    {"htm_commit_latency", &htm_machine.commit_latency, .most = 100000},
    {"htm_read_level", &htm_machine.read_level, .least = 1, .most = 2},
    {"htm_write_level", &htm_machine.write_level, .least = 1, .most = 2},
    {"htm_lines", &htm_machine.lines, .most = 1 << 24},
    {"htm_shared_ways", &htm_machine.shared_ways, .most = 256},
    {"htm_ids", &htm_machine.ids, .most = MAX_SPECULATION_IDS},
    {"htm_id_reclaim_latency", &htm_machine.id_reclaim_latency, .most = 100000000},
    {"htm_id_reclaim", &htm_machine.id_reclaim, .choices = reclaim_names},
    {"htm_l1", &htm_machine.l1, .choices = l1_mode_names},
    {"htm_grain", &htm_machine.grain, .choices = grain_names},
    {"htm_interrupts", &htm_machine.interrupts, .choices = interrupted_names},
    {"detection", &htm_machine.detection, .choices = timing_names},
    {"subscription", &htm_machine.subscription, .choices = timing_names},
    {0},
};

void htm_read_keys(void) {
    machine_require(htm_machine.shared_ways <= (machine.llc_kib ? machine.llc_ways : 0),
                    "htm_shared_ways is more than the last level has");
    machine_require(htm_machine.shared_ways ||
                        (htm_machine.grain == GRAIN_LINE && htm_machine.l1 == L1_KEEP),
                    "htm_grain and htm_l1 need htm_shared_ways");
    /* A lazy commit sends no requests ahead, and the last level's holders need not be sharers.
     * Every variant on such a machine takes its turns alike. */
    if (htm_machine.detection == LAZY || htm_machine.shared_ways)
        scheduler_expect_surprises();
}
