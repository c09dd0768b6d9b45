/* The benchmark of the mcas-benchmarks for any structure that holds keys: a prefill, then phases of
 * random lookups, insertions and removals. The operations depend only on the seed, and each thread
 * takes an adjacent share of them. */
#ifndef DATASTRUCTS_COMMON_SET_BENCHMARK_H
#define DATASTRUCTS_COMMON_SET_BENCHMARK_H

#include "datastructs/common/classic_options.h"
#include "datastructs/common/reclamation.h"
#include "harness/driver/workload.h"

/* The last of three phases runs on a second, freshly filled instance of the structure. */
enum { SET_INSTANCES = 2 };

/* Keys are from 0 to below set_options.key_range. */
struct set {
    /* Makes the instance, empty. */
    void (*create)(int instance);
    int64_t (*count)(int instance, int64_t key);
    /* Each returns whether it changed the key's count, which it does by one. */
    bool (*insert)(int instance, int64_t key);
    bool (*remove)(int instance, int64_t key);
    /* At rest: checks the structure, failing through wrong(), and adds 1 to copies[key] for each
     * entry. */
    bool (*survey)(int instance, int64_t *copies);
    bool keeps_duplicates;
};

extern struct set_options { int64_t operations, key_range, prefill, update_percent; } set_options;

/* Rows for the workload's table of options. */
/* clang-format off */
#define SET_OPTIONS \
    CLASSIC_OPTIONS(&set_options.operations, "operations in a phase, over all threads"), \
    {INTEGER_OPTION("-k", &set_options.key_range, 1, 100000000, "number of possible keys")}, \
    {INTEGER_OPTION("-f", &set_options.prefill, 0, 100000000, "insertions before timing")}, \
    {INTEGER_OPTION("-u", &set_options.update_percent, -1, 100, \
                    "percent of updates; -1 runs three phases, with 0, 100 and 20")}, \
    RECLAMATION_OPTION
/* clang-format on */

void set_benchmark_setup(const struct set *structure, uint64_t run_seed);
void set_benchmark_work(int thread, int threads);
bool set_benchmark_verify(void);
void set_benchmark_corrupt(void);

#endif
