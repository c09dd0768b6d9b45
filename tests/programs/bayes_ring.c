/* Moves on bayes's network without locks cannot close a cycle, even if they share no variable.
 * Every other edge of a ring is there, and each thread adds one of the rest at the same moment.
 * Pairs: sim/lockfree sim/mad */
#include "harness/driver/workload.h"

/* A workload's files are in no library. */
#include "apps/bayes/adtree.c"                /* NOLINT(bugprone-suspicious-include) */
#include "apps/bayes/moves.c"                 /* NOLINT(bugprone-suspicious-include) */
#include "apps/bayes/network_without_locks.c" /* NOLINT(bugprone-suspicious-include) */
#include "apps/bayes/scorer.c"                /* NOLINT(bugprone-suspicious-include) */

static struct rules rules = {.parent_limit = 1};
static struct learner *learners;

static void setup(const struct setup *setup) {
    (void)setup;
    const int threads = sync_thread_count();
    if (threads > MAX_VARIABLES / 2)
        fail(EXIT_USAGE, "at most %d threads", MAX_VARIABLES / 2);
    learners = sync_alloc((size_t)threads, sizeof *learners);
    for (int variable = 0; variable < 2 * threads; variable++) {
        learners[variable / 2].rules = &rules;
        rules.variables |= only(variable);
    }
    network_without_locks.create(2 * threads);
}

static void insert_edge_from(int from, int thread, int threads) {
    const struct move move = {.kind = INSERTION, .from = from, .to = (from + 1) % (2 * threads)};
    network_without_locks.apply(&learners[thread], move);
}

static void work(int thread, int threads) {
    insert_edge_from(2 * thread, thread, threads);
    sync_barrier();
    insert_edge_from(2 * thread + 1, thread, threads);
}

static bool verify(void) {
    int missing = 0;
    for (int variable = 0; variable < 2 * sync_thread_count(); variable++)
        missing += !network_without_locks.inspect(variable).parents;
    return missing == 1 || wrong("the ring lacks %d edges, not one", missing);
}

const struct workload workload = {
    .name = "bayes_ring",
    .summary = "moves that would close a cycle together",
    .options = (const struct option_spec[]){{0}},
    .sizes = {"", "", "", ""},
    .setup = setup,
    .work = work,
    .verify = verify,
};
