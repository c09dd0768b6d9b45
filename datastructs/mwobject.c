/* The multi-word object of the mcas-benchmarks: the most contention that there can be. Every
 * operation adds 1 to the same four adjacent counters. */
#include <inttypes.h>

#include "datastructs/common/classic_options.h"
#include "datastructs/common/multi_counter.h"
#include "harness/driver/workload.h"

static int64_t operations;
static struct multi_counter *counter;

static void setup(const struct setup *setup) {
    (void)setup;
    counter = sync_alloc(1, sizeof *counter);
}

static void work(int thread, int threads) {
    const struct sync_range mine = sync_share(operations, thread, threads);
    for (int64_t i = mine.begin; i < mine.end; i++)
        multi_counter_increment(counter);
}

static bool verify(void) {
    for (int i = 0; i < MULTI_COUNTER_WORDS; i++)
        if (counter->words[i] != operations)
            return wrong("counter %d is %" PRId64 ", not %" PRId64, i, counter->words[i],
                         operations);
    return true;
}

static void corrupt(void) {
    counter->words[MULTI_COUNTER_WORDS - 1]--;
}

const struct workload workload = {
    .name = "mwobject",
    .summary = "atomic increments of four counters in one cache line",
    .revision = 2,
    .options =
        (const struct option_spec[]){
            CLASSIC_OPTIONS(&operations, "increments, over all threads"),
            {0},
        },
    .sizes = {"-o1500", "-o20K", "-o100K", "-o10M"},
    .setup = setup,
    .work = work,
    .verify = verify,
    .corrupt = corrupt,
};
