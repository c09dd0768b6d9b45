/* What the microbenchmarks find. Each family fills in its figures, and machine_file.c makes keys of
 * them. Times are in cycles of the processor's own clock. */
#ifndef HARNESS_HOST_SURVEY_H
#define HARNESS_HOST_SURVEY_H

#include <stdint.h>

enum { LINE = 64, PAGE = 4096, KIB = 1024, MIB = 1024 * KIB };

enum figure {
    /* Another thread on the same physical core takes up to half of each of these. */
    DISPATCH_WIDTH,
    INTEGER_UNITS,
    FLOAT_UNITS,
    LOAD_UNITS,
    STORE_UNITS,
    BRANCH_UNITS,
    REORDER_BUFFER,
    LOAD_QUEUE,
    STORE_QUEUE,
    MISS_REGISTERS,
    SHARED_FIGURES,

    CLOCK_MHZ = SHARED_FIGURES,
    CALL_INTERVAL,
    L1_LATENCY,
    FLOAT_LOAD_LATENCY,
    FORWARD_LATENCY,
    SPILL_LATENCY,
    FLOAT_FORWARD_LATENCY,
    MULTIPLY_LATENCY,
    DIVIDE_LATENCY,
    FLOAT_ADD_LATENCY,
    FLOAT_MULTIPLY_LATENCY,
    FLOAT_DIVIDE_LATENCY,
    SQUARE_ROOT_LATENCY,
    DIVIDER_INTERVAL,
    VECTOR_LATENCY,
    TRANSFER_LATENCY,
    MISPREDICT_LATENCY,
    ATOMIC_LATENCY,
    PAUSE_LATENCY,
    /* What a load takes beyond an L1 hit, by where its line is. */
    FROM_L2,
    FROM_LLC,
    FROM_MEMORY,
    FROM_OTHER_CORE,
    LLC_KIB,
    STREAM_INTERVAL, /* between the lines of one stream, where each load needs the last */
    MEMORY_INTERVAL,
    PAGE_KIB, /* a power of two */
    PAGE_FAULT_LATENCY,
    TLB1_ENTRIES,
    TLB2_ENTRIES,
    TLB2_LATENCY,
    WALK_LATENCY,
    SYSCALL_LATENCY,
    WAKE_COST,
    WAKE_LATENCY,
    EMPTY_TRANSACTION,
    ABORTED_TRANSACTION,
    READ_SET_LINES,
    WRITE_SET_LINES,
    FIGURES
};

struct cache_shape {
    uint64_t kib, ways;
    const char *source;
};

struct survey {
    char processor[64];
    struct cache_shape l1, l2;
    double figures[FIGURES]; /* NAN for what could not be measured */
};

void identify_processor(struct survey *survey);

/* In this order: a family may use the figures of those before it. */
void survey_throughput(struct survey *survey);
void survey_latencies(struct survey *survey);
void survey_queues(struct survey *survey);
void survey_caches(struct survey *survey);
void survey_streams(struct survey *survey);
void survey_pages(struct survey *survey);
void survey_kernel(struct survey *survey);
void survey_transactions(struct survey *survey);

/* Whatever the figures are, the simulator accepts the file. */
void print_machine_file(const struct survey *survey);

#endif
