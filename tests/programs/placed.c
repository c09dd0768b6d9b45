/* Reports where set-up began, where each thread may run, and its memory policy. Thread i makes
 * i + 1 updates.
 * Pairs: native/lock */
#include <sched.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "harness/driver/workload.h"

static struct { int cpu_count, cpu, policy; } places[SYNC_MAX_THREADS];

static sync_lock lock;
static int64_t updates;
static _Thread_local int first_cpu = -1;
static int set_up_cpu;

/* Stands in for the C library's. A thread that is free again may be anywhere, so it looks now. */
int sched_setaffinity(pid_t pid, size_t cpusetsize, const cpu_set_t *cpuset) {
    const bool moved = syscall(SYS_sched_setaffinity, pid, cpusetsize, cpuset) == 0;
    if (first_cpu < 0)
        first_cpu = sched_getcpu();
    return moved ? 0 : -1;
}

/* No counter may see this update. */
static void setup(const struct setup *setup) {
    (void)setup;
    set_up_cpu = first_cpu;
    sync_add(&lock, &updates, 0);
}

static void work(int thread, int threads) {
    (void)threads;
    cpu_set_t allowed;
    CPU_ZERO(&allowed);
    sched_getaffinity(0, sizeof allowed, &allowed);
    places[thread].cpu_count = CPU_COUNT(&allowed);
    places[thread].cpu = sched_getcpu();
    if (syscall(SYS_get_mempolicy, &places[thread].policy, NULL, 0L, NULL, 0L) != 0)
        places[thread].policy = -1;
    for (int i = 0; i <= thread; i++)
        sync_add(&lock, &updates, 1);
}

static bool verify(void) {
    const int threads = sync_thread_count();
    struct string cpus = {0}, policies = {0};
    for (int thread = 0; thread < threads; thread++) {
        if (places[thread].cpu_count == 1)
            string_append(&cpus, "/", "%d", places[thread].cpu);
        else
            string_append(&cpus, "/", "any");
        string_append(&policies, "/", "%d", places[thread].policy);
    }
    note_outcome("cpus=%s set-up=%d policies=%s", cpus.text, set_up_cpu, policies.text);
    free(cpus.text);
    free(policies.text);
    return updates == threads * (threads + 1) / 2 || wrong("an update was lost");
}

static void corrupt(void) {
    updates++;
}

const struct workload workload = {
    .name = "placed",
    .summary = "where the threads run",
    .options = (const struct option_spec[]){{0}},
    .sizes = {"", "", "", ""},
    .setup = setup,
    .work = work,
    .verify = verify,
    .corrupt = corrupt,
};
