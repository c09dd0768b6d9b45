/* The benchmark of the mcas-benchmarks for a stack, a queue or a deque: a prefill, then random
 * pushes and pops. The operations depend only on the seed, and each thread takes an adjacent share
 * of them. */
#ifndef DATASTRUCTS_COMMON_DEQUE_BENCHMARK_H
#define DATASTRUCTS_COMMON_DEQUE_BENCHMARK_H

#include "datastructs/common/concurrent_deque.h"
#include "harness/driver/workload.h"

extern const struct option_spec deque_benchmark_options[];

void deque_benchmark_setup(enum deque_use use, uint64_t seed);
void deque_benchmark_work(int thread, int threads);
bool deque_benchmark_verify(void);
void deque_benchmark_corrupt(void);

/* The members of a struct workload that the three have in common. */
#define DEQUE_BENCHMARK                                                                \
    .options = deque_benchmark_options, .sizes = {"-o5K", "-o75K", "-o100K", "-o10M"}, \
    .work = deque_benchmark_work, .verify = deque_benchmark_verify,                    \
    .corrupt = deque_benchmark_corrupt, .revision = 2

#endif
