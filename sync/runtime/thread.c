/* Starts the threads and gathers their counters. */
#include "sync/runtime/thread.h"

#include <string.h>

#include "sync/platform.h"
#include "sync/runtime/barrier.h"
#include "sync/runtime/lock.h"
#include "sync/runtime/open_barrier.h"

/* Apart from the streams that workloads number from zero. */
enum { BACKOFF_STREAM = 1 << 29 };

alignas(SYNC_LINE) struct run_config run_config;

/* Stands for the main thread during set-up and verification. */
static struct thread outside = {.sections = &unprotected_sections};

/* What each thread starts from, on one line. */
static struct {
    alignas(SYNC_LINE) void (*work)(int thread, int threads);
    const struct barrier_algorithm *barrier;
    const struct lock_algorithm *lock;
    bool sleeps_at_flags;
} start;

static struct { alignas(SYNC_LINE) struct run_counters counters; } finished[SYNC_MAX_THREADS];

int sync_thread_count(void) {
    return run_config.threads;
}

int sync_thread_id(void) {
    return this_thread()->id;
}

static const struct run_counters *own_counters(void) {
    const struct thread *self = this_thread();
    return self && self != &outside ? &self->counters : NULL;
}

static void adopt_algorithms(struct thread *self) {
    self->barrier = start.barrier;
    self->sleeps_at_flags = start.sleeps_at_flags;
    if (start.lock) {
        self->acquire = start.lock->acquire;
        self->release = start.lock->release;
    }
}

void sync_configure(const struct run_config *config) {
    run_config = *config;
    run_config.variant_mechanisms = variant.mechanisms;
    config_choose_mechanisms(&run_config);
    if (variant.barrier)
        start.barrier = barrier_choose(config->barrier, variant.barrier);
    start.sleeps_at_flags = start.barrier && (config->flag_wait == FLAG_WAIT_BARRIER
                                                  ? start.barrier->sleeps
                                                  : config->flag_wait == FLAG_WAIT_SLEEP);
    if (variant.sections->protection == PROTECTION_MUTEX)
        start.lock = lock_choose(ROLE_LOCK, config->lock, "mutex");
    if (variant.speculation)
        open_barrier_configure();
    adopt_algorithms(&outside);
    set_this_thread(&outside);
    platform.own_counters = own_counters;
    backend_configure(&run_config);
    if (variant.sections->configure)
        variant.sections->configure(&run_config);
}

static void thread_main(int id) {
    struct thread self = {
        .id = id,
        .sections = variant.sections,
        .random = random_stream(run_config.seed, BACKOFF_STREAM + (uint64_t)id),
        .speculation = {.max_level = run_config.max_speculation},
    };
    adopt_algorithms(&self);
    set_this_thread(&self);
    start.work(id, run_config.threads);
    thread_settle(&self);
    backend_publish(&finished[id].counters, &self.counters, sizeof self.counters);
    set_this_thread(&outside);
}

static struct run_counters sum_counters(void) {
    enum { FIELDS = sizeof(struct run_counters) / sizeof(uint64_t) };
    uint64_t sums[FIELDS] = {0};
    for (int id = 0; id < run_config.threads; id++) {
        uint64_t fields[FIELDS];
        memcpy(fields, &finished[id].counters, sizeof fields);
        for (size_t i = 0; i < FIELDS; i++)
            sums[i] += fields[i];
    }
    struct run_counters total;
    memcpy(&total, sums, sizeof total);
    return total;
}

struct run_result sync_run(void (*work)(int thread, int threads)) {
    struct run_result result = {0};
    start.work = work;
    backend_run(thread_main, &result);
    result.counters = sum_counters();
    if (variant.sections->report)
        variant.sections->report(&result);
    return result;
}
