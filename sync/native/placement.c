#include "sync/native/placement.h"

#include <errno.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/fail.h"
#include "sync/native/cpu_order.h"
#include "sync/native/nodes.h"
#include "sync/native/roi.h"

/* As many as Linux can be configured for; one cpu_set_t holds only 1024. */
enum { MOST_CPUS = 8192 };

struct cpu_mask {
    cpu_set_t sets[MOST_CPUS / CPU_SETSIZE];
};

static struct cpu_mask allowed;
static struct cpu cpus[MOST_CPUS];
static size_t cpu_count; /* 0 if threads are left where they are */

static int read_topology(int cpu, const char *name, int otherwise) {
    char text[96];
    snprintf(text, sizeof text, "/sys/devices/system/cpu/cpu%d/topology/%s", cpu, name);
    FILE *file = fopen(text, "r");
    if (!file)
        return otherwise;
    const int value = fgets(text, sizeof text, file) ? (int)strtol(text, NULL, 10) : otherwise;
    fclose(file);
    return value;
}

/* A core goes by its first CPU, because core_id repeats between the dies of some packages. */
static void list_allowed_cpus(void) {
    for (int cpu = 0; cpu < MOST_CPUS; cpu++)
        if (CPU_ISSET_S(cpu, sizeof allowed, allowed.sets))
            cpus[cpu_count++] = (struct cpu){
                .number = cpu,
                .package = read_topology(cpu, "physical_package_id", 0),
                .node = node_of_cpu(cpu),
                .core = read_topology(cpu, "thread_siblings_list", cpu),
            };
    order_cpus(cpus, cpu_count, platform.pinning);
}

void placement_configure(int threads) {
    if (is_for_a_simulator()) {
        if (platform.pinning != PIN_NONE || platform.memory != MEMORY_INHERITED)
            fail(EXIT_USAGE, "%s: a ROI=%s build leaves placement to the simulator",
                 platform.pinning != PIN_NONE ? "--pin" : "--numa", roi_markers.name);
        return;
    }
    if (platform.memory != MEMORY_INHERITED)
        set_memory_policy(platform.memory, platform.node);
    if (sched_getaffinity(0, sizeof allowed, allowed.sets) == 0)
        platform.cpus = CPU_COUNT_S(sizeof allowed, allowed.sets);
    platform.oversubscribed = platform.cpus > 0 && threads > platform.cpus;
    if (platform.oversubscribed)
        warn("%d threads share %d allowed CPU%s, so the time includes waiting for a turn", threads,
             platform.cpus, platform.cpus == 1 ? "" : "s");
    list_allowed_cpus();
    if (cpu_count == 0 && platform.pinning != PIN_NONE)
        fail(EXIT_USAGE, "--pin: the system does not say which CPUs are allowed");
    /* A host's CPUs can differ in speed, so every run sets up and starts on the same one. */
    placement_enter_thread(0);
    /* If Linux moves a lone thread during set-up, another program wants that CPU. */
    if (threads == 1)
        cpu_count = 0;
}

/* Linux may leave a new thread on its parent's core for longer than a short run lasts. So even a
 * thread that is not pinned moves to a CPU of its own, and is then free to go anywhere again. */
void placement_enter_thread(int id) {
    if (cpu_count == 0)
        return;
    const int cpu = cpus[(size_t)id % cpu_count].number;
    struct cpu_mask own = {0};
    CPU_SET_S(cpu, sizeof own, own.sets);
    const bool moved = sched_setaffinity(0, sizeof own, own.sets) == 0;
    if (platform.pinning == PIN_NONE)
        sched_setaffinity(0, sizeof allowed, allowed.sets);
    else if (!moved)
        fail(EXIT_USAGE, "--pin: cannot move thread %d to CPU %d: %s", id, cpu, strerror(errno));
}
