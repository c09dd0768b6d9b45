/* Prints a survey as a machine file, with the origin of each value beside it. */
#include <math.h>
#include <stdio.h>

#include "harness/host/fit.h"

enum { SETTING_WIDTH = 30, MOST_CYCLES = 1000, MOST_MISS_CYCLES = 100000, MOST_KERNEL = 10000000 };
enum { JITTER = 4, LEAST_WAYS = 4, LLC_WAYS = 16, TLB2_WAYS = 8, MOST_LLC_KIB = 1 << 21 };

/* A key whose value is one figure. */
struct plain_key {
    const char *name;
    enum figure figure;
    double least, most, assumed;
    const char *how;
};

static const struct plain_key core_keys[] = {
    {"clock_mhz", CLOCK_MHZ, 1, 100000, 3000, "a chain of dependent additions"},
    {"dispatch_width", DISPATCH_WIDTH, 1, 16, 4, "a mix of independent instructions"},
    {"integer_units", INTEGER_UNITS, 1, 16, 4, "independent additions"},
    {"float_units", FLOAT_UNITS, 1, 16, 2, "independent addsd"},
    {"load_units", LOAD_UNITS, 1, 16, 2, "independent loads"},
    {"store_units", STORE_UNITS, 1, 16, 1, "stores to neighbouring words"},
    {"branch_units", BRANCH_UNITS, 1, 16, 1, "a run of jumps"},
    {"call_interval", CALL_INTERVAL, 0, 100, 0, "a run of calls and their returns, halved"},
    {"reorder_buffer", REORDER_BUFFER, 16, 1024, 256, "no-ops between two misses that overlap"},
    {"load_queue", LOAD_QUEUE, 4, 1024, 128, "loads between two misses that overlap"},
    {"store_queue", STORE_QUEUE, 4, 1024, 64, "stores between two misses that overlap"},
    {"miss_registers", MISS_REGISTERS, 1, 256, 16, "independent misses: rate times latency"},
    {0},
};

static const struct plain_key latency_keys[] = {
    {"l1_latency", L1_LATENCY, 1, 100, 4, "a chain of loads"},
    {"float_load_latency", FLOAT_LOAD_LATENCY, 1, 100, 6, "a chain of movsd and movq, less movq"},
    {"forward_latency", FORWARD_LATENCY, 0, 100, 5, "a chain of indexed stores and loads"},
    {"spill_latency", SPILL_LATENCY, 0, 100, 5, "the same without an index"},
    {"float_forward_latency", FLOAT_FORWARD_LATENCY, 0, 100, 6, "the same with movsd"},
    {"multiply_latency", MULTIPLY_LATENCY, 1, 100, 3, "a chain of imul"},
    {"divide_latency", DIVIDE_LATENCY, 1, 200, 18, "a chain of 64-bit div, 30 bits by 10"},
    {"float_add_latency", FLOAT_ADD_LATENCY, 1, 100, 4, "a chain of addsd"},
    {"float_multiply_latency", FLOAT_MULTIPLY_LATENCY, 1, 100, 4, "a chain of mulsd"},
    {"float_divide_latency", FLOAT_DIVIDE_LATENCY, 1, 200, 14, "a chain of divsd"},
    {"square_root_latency", SQUARE_ROOT_LATENCY, 1, 200, 18, "a chain of sqrtsd"},
    {"divider_interval", DIVIDER_INTERVAL, 1, 100, 4, "independent divsd"},
    {"vector_latency", VECTOR_LATENCY, 1, 100, 1, "a chain of xorpd and unpcklpd"},
    {"transfer_latency", TRANSFER_LATENCY, 1, 100, 3, "movq there and back, halved"},
    {"mispredict_latency", MISPREDICT_LATENCY, 1, 200, 16, "random against constant branches"},
    {"atomic_latency", ATOMIC_LATENCY, 0, MOST_CYCLES, 18, "a run of lock xadd on one line"},
    {"pause_latency", PAUSE_LATENCY, 1, MOST_MISS_CYCLES, 40, "a run of pause"},
    {0},
};

static const struct plain_key page_keys[] = {
    {"page_kib", PAGE_KIB, 4, 2048, 4, "what a large block from malloc got"},
    {"page_fault_latency", PAGE_FAULT_LATENCY, 0, MOST_KERNEL, 0, "the first touch of its pages"},
    {"tlb1_entries", TLB1_ENTRIES, 8, 256, 64, "the first step in the time of a chain over pages"},
    {"tlb2_latency", TLB2_LATENCY, 0, MOST_CYCLES, 7, "the height of that step"},
    {"walk_latency", WALK_LATENCY, 0, MOST_CYCLES, 30, "the height of the second step"},
    {0},
};

static const struct plain_key kernel_keys[] = {
    {"syscall_latency", SYSCALL_LATENCY, 0, MOST_KERNEL, 400, "a futex call that wakes no one"},
    {"wake_cost", WAKE_COST, 0, MOST_KERNEL, 800, "what a sleeper on another core adds to it"},
    {"wake_latency", WAKE_LATENCY, 0, MOST_KERNEL, 4000, "from its return until the sleeper runs"},
    {0},
};

static const char unmeasured[] = "assumed: it could not be measured";

static void print_comment(int column, const char *how) {
    printf("%*s # %s\n", column < SETTING_WIDTH ? SETTING_WIDTH - column : 0, "", how);
}

static void print_word(const char *key, const char *word, const char *how) {
    print_comment(printf("%s = %s", key, word), how);
}

static void print_number(const char *key, double value, const char *how) {
    print_comment(printf("%s = %ld", key, lround(value)), how);
}

static double within(double value, double least, double most) {
    return fmin(fmax(value, least), most);
}

static void print_measured(struct plain_key key, double value) {
    char how[160];
    if (!isfinite(value)) {
        print_number(key.name, key.assumed, unmeasured);
    } else if (round(value) < key.least || round(value) > key.most) {
        snprintf(how, sizeof how, "%s: the nearest allowed to %.3g", key.how, value);
        print_number(key.name, within(value, key.least, key.most), how);
    } else {
        print_number(key.name, value, key.how);
    }
}

static void print_plain(const struct plain_key *keys, const double *figures) {
    putchar('\n');
    for (const struct plain_key *key = keys; key->name; key++)
        print_measured(*key, figures[key->figure]);
}

static struct cache_shape print_cache(const char *level, struct cache_shape found,
                                      const char *source_of_ways) {
    char key[16], how[160];
    struct cache_shape shape = found;
    shape.ways = (uint64_t)within((double)found.ways, LEAST_WAYS, 128);
    shape = shape_with_whole_sets(shape);
    snprintf(how, sizeof how, "%s, rounded to suit the sets", found.source);
    snprintf(key, sizeof key, "%s_kib", level);
    print_number(key, (double)shape.kib, shape.kib == found.kib ? found.source : how);
    snprintf(key, sizeof key, "%s_ways", level);
    print_number(key, (double)shape.ways,
                 shape.ways == found.ways ? source_of_ways
                                          : "assumed: it gives a power-of-two number of sets");
    return shape;
}

static void print_caches(const struct survey *survey) {
    const double llc_kib = survey->figures[LLC_KIB];
    putchar('\n');
    print_number("line_bytes", LINE, "as on every x86-64");
    const struct cache_shape l1 = print_cache("l1", survey->l1, survey->l1.source);
    struct cache_shape l2 = survey->l2;
    if (l2.kib < 2 * l1.kib)
        l2 = (struct cache_shape){2 * l1.kib, l1.ways, "assumed: it must include the L1"};
    l2 = print_cache("l2", l2, l2.source);
    if (llc_kib >= (double)l2.kib)
        print_cache("llc",
                    (struct cache_shape){(uint64_t)fmin(llc_kib, MOST_LLC_KIB), LLC_WAYS,
                                         "what stays cached of a larger area"},
                    "assumed");
    else
        print_number("llc_kib", 0, "nothing beyond the L2 was faster than memory");
    const uint64_t l2_lines = l2.kib * KIB / LINE;
    print_number("directory_sets", exp2(ceil(log2(16 * (double)l2_lines))),
                 "assumed: with 16 ways, room for the L2 caches of 256 cores");
    print_number("directory_ways", 16, "assumed");
}

static void print_miss_path(const double *figures) {
    /* The model adds half of the jitter, on average, to whatever leaves the core. */
    const double jitter = JITTER / 2.0;
    const double llc = within(figures[FROM_LLC] - jitter, 0, MOST_MISS_CYCLES);
    const double memory = within(figures[FROM_MEMORY] - jitter, 0, MOST_MISS_CYCLES);
    const double other = isnan(figures[FROM_OTHER_CORE])
                             ? NAN
                             : within(figures[FROM_OTHER_CORE] - jitter, 0, MOST_MISS_CYCLES);
    const struct miss_path path =
        fit_miss_path(within(figures[FROM_L2], 0, MOST_CYCLES), llc, memory, other);
    char how[160];
    putchar('\n');
    print_number("jitter", JITTER, "assumed");
    print_number("l2_latency", path.l2_latency, "a chain through lines in the L2, less L1 hits");
    print_number("hop_latency", path.hop_latency, "assumed: the next three make up the rest");
    snprintf(how, sizeof how, "a line from the last level takes %.0f in all", llc + jitter);
    print_number("llc_latency", path.llc_latency, how);
    snprintf(how, sizeof how, "a line from memory takes %.0f in all", memory + jitter);
    print_number("memory_latency", path.memory_latency, how);
    snprintf(how, sizeof how, "a line from another core takes %.0f in all", other + jitter);
    print_number("peer_latency", path.peer_latency, isnan(other) ? unmeasured : how);
}

static void print_streams(const double *figures) {
    const double lines_ahead = figures[FROM_MEMORY] / figures[STREAM_INTERVAL];
    print_measured((struct plain_key){"memory_interval", MEMORY_INTERVAL, 0, MOST_CYCLES, 0,
                                      "a stream from memory on every core at once"},
                   figures[MEMORY_INTERVAL]);
    /* Neighbouring lines in an open row of the memory are somewhat faster without any help. */
    if (lines_ahead >= 2) {
        print_number("prefetch_streams", 32, "assumed: one stream was seen to be prefetched");
        print_measured((struct plain_key){"prefetch_distance", STREAM_INTERVAL, 1, 1024, 8,
                                          "a chain along a stream: rate times latency"},
                       lines_ahead);
    } else {
        print_number("prefetch_streams", 0, "a chain along a stream was not prefetched");
    }
    print_word("software_prefetch", "anywhere", "as on every x86-64");
}

static void print_pages(const double *figures) {
    const double sets = exp2(round(log2(figures[TLB2_ENTRIES] / TLB2_WAYS)));
    print_plain(page_keys, figures);
    print_measured((struct plain_key){"tlb2_entries", TLB2_ENTRIES, 512, 16384, 2048,
                                      "where the second step is"},
                   sets * TLB2_WAYS);
}

static void print_transactions(const struct survey *survey) {
    const double *figures = survey->figures;
    if (isnan(figures[WRITE_SET_LINES])) {
        puts(
            "\n# No RTM transaction commits here, so the htm_ keys are those of icelake: assumed.");
        return;
    }
    const double l1_lines = (double)survey->l1.kib * KIB / LINE;
    const double l2_lines = (double)survey->l2.kib * KIB / LINE;
    const double half = figures[EMPTY_TRANSACTION] / 2;
    const double reads = figures[READ_SET_LINES], writes = figures[WRITE_SET_LINES];
    const double most = fmax(reads, writes);
    struct plain_key key = {
        "htm_begin_latency",           EMPTY_TRANSACTION, 0, MOST_MISS_CYCLES, 15,
        "half of an empty transaction"};
    char how[160];
    putchar('\n');
    print_measured(key, half);
    key.name = "htm_commit_latency";
    print_measured(key, half);
    print_measured((struct plain_key){"htm_abort_latency", ABORTED_TRANSACTION, 0, MOST_MISS_CYCLES,
                                      100, "xbegin and xabort, less the beginning"},
                   figures[ABORTED_TRANSACTION] - half);
    snprintf(how, sizeof how, "a transaction can read %.0f lines", reads);
    print_number("htm_read_level", reads > l1_lines ? 2 : 1, how);
    snprintf(how, sizeof how, "a transaction can write %.0f lines", writes);
    print_number("htm_write_level", writes > l1_lines ? 2 : 1, how);
    if (most < 0.75 * (most > l1_lines ? l2_lines : l1_lines))
        print_number("htm_lines", fmax(most, 1), "the larger of those, well short of its cache");
    else
        print_number("htm_lines", 0, "no limit was seen before that of the cache");
}

void print_machine_file(const struct survey *survey) {
    printf("# %s, as measure-host.sh found it.\n", survey->processor);
    puts("# Latencies are in cycles. docs/machines.md explains each key.\n");
    print_word("core", "ooo", "as nearly every x86-64");
    print_word("caches", "warm", "set-up runs on the same processor");
    print_number("instructions_per_cycle", 2, "assumed: only core = simple uses it");
    print_number("predictor_entries", 4096, "assumed");
    print_plain(core_keys, survey->figures);
    print_plain(latency_keys, survey->figures);
    print_caches(survey);
    print_miss_path(survey->figures);
    print_streams(survey->figures);
    print_pages(survey->figures);
    print_plain(kernel_keys, survey->figures);
    print_transactions(survey);
}
