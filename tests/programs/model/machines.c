/* What sets POWER8, Blue Gene/Q and the CC-NUMA machine apart. */
#include "sync/backend.h"
#include "tests/programs/model/scenarios.h"

static int attempt(void (*body)(int argument), int argument) {
    return try_once(&(struct htm_attempt){.site = SYNC_REGION_SITE(SYNC_MUTABLE)}, body, argument);
}

static void read_wide_lines(int count) {
    for (int i = 0; i < count; i++)
        (void)*WORD(2 * i, 0);
}

static void hold_wide_lines(int count) {
    read_wide_lines(count);
    sim_test_step(3);
}

/* Threads 0 and 2 are siblings on a machine of two cores. */
static void share_line_table(int thread, int threads) {
    sim_test_step(thread ? 2 : 1);
    if (thread == 0) {
        EXPECT(attempt(hold_wide_lines, 40) == COMMITTED);
        return;
    }
    const int room = thread == threads - 1 ? 64 - 40 : 64;
    EXPECT(attempt(read_wide_lines, room) == COMMITTED);
    EXPECT(attempt(read_wide_lines, room + 1) == ABORT_CAPACITY);
}

static void write_word_and_linger(int word) {
    *WORD(0, word) += 1;
    sim_test_step(4);
}

static void write_own_words(int thread, int threads) {
    sim_test_step(thread + 1);
    const int result = attempt(write_word_and_linger, thread);
    /* The third is the youngest, and makes conflicts go by the line. */
    EXPECT(result == (thread < 2 ? COMMITTED : ABORT_CONFLICT));
    sim_test_step(5);
    EXPECT(threads == 3 && *WORD(0, 0) == 1 && *WORD(0, 1) == 1 && *WORD(0, 2) == 0);
}

static void write_own_words_by_line(int thread, int threads) {
    sim_test_step(thread + 1);
    EXPECT(attempt(write_word_and_linger, thread) ==
           (thread < threads - 1 ? COMMITTED : ABORT_CONFLICT));
}

/* Thread 0 wins against the two others, which come together. Returns how late it commits, in whole
 * interrupts of the 5000 cycles that these scenarios set. */
static uint64_t interrupts_of_winner(int thread) {
    sim_test_step(thread ? 2 : 1);
    EXPECT(attempt(write_word_and_linger, thread) == (thread ? ABORT_CONFLICT : COMMITTED));
    return thread ? 0 : (sim_test_cycles() - UINT64_C(4) * STEP_CYCLES) / 5000;
}

static void spare_winner(int thread, int threads) {
    EXPECT(interrupts_of_winner(thread) == 0 && threads == 3);
}

static void interrupt_winner(int thread, int threads) {
    EXPECT(interrupts_of_winner(thread) == (thread == 0) && threads == 3);
}

static void outgrow_l1(int lines) {
    for (int i = 0; i < lines; i++)
        *WORD(i, 0) = 1;
    sim_test_step(10);
}

/* The line has long left the holder's L1 when the other thread reads it. */
static void conflict_in_shared_level(int thread, int threads) {
    if (thread < threads - 1) {
        EXPECT(attempt(outgrow_l1, 1000) == ABORT_CONFLICT);
        return;
    }
    sim_test_step(9);
    EXPECT(sim_test_state(0, WORD(0, 0)) == 'I' && sim_test_is_speculative(0) && *WORD(0, 0) == 0);
}

/* With a last level of 64 sets. */
static void write_shared_set(int lines) {
    for (int i = 0; i < lines; i++)
        *WORD(64 * i, 0) = 1;
}

static void overflow_shared_ways(int thread, int threads) {
    EXPECT(thread < threads && attempt(write_shared_set, 10) == COMMITTED);
    EXPECT(attempt(write_shared_set, 11) == ABORT_CAPACITY);
}

static void run_out_of_ids(int thread, int threads) {
    for (int i = 0; i < 128; i++)
        EXPECT(attempt(read_wide_lines, 0) == COMMITTED);
    EXPECT(thread < threads && sim_test_cycles() < 135168);
    EXPECT(attempt(read_wide_lines, 0) == COMMITTED && sim_test_cycles() > 135168);
}

/* The two IDs are used in steps 1 and 2, and come back together, at the start of step 3. */
static void get_ids_back_together(int thread, int threads) {
    sim_test_step(thread + 1);
    EXPECT(threads == 2 && attempt(read_wide_lines, 0) == COMMITTED);
    sim_test_step(2);
    backend_delay(STEP_CYCLES / 2);
    EXPECT(attempt(read_wide_lines, 0) == COMMITTED && sim_test_cycles() / 1000 == 300);
}

static void flush_l1(int thread, int threads) {
    (void)*WORD(9, 0);
    EXPECT(thread < threads && attempt(write_shared_set, 1) == COMMITTED);
    EXPECT(sim_test_state(0, WORD(9, 0)) == 'I' && sim_test_state(0, WORD(0, 0)) == 'M');
}

static void reread_own_write(int unused) {
    *WORD(0, unused) = 1;
    const uint64_t start = sim_test_cycles();
    (void)*WORD(0, 0);
    *WORD(1, 0) = (int64_t)(sim_test_cycles() - start);
}

static void bypass_l1(int thread, int threads) {
    (void)*WORD(9, 0);
    EXPECT(thread < threads && attempt(reread_own_write, 0) == COMMITTED);
    EXPECT(sim_test_state(0, WORD(9, 0)) == 'E' && sim_test_state(0, WORD(0, 0)) == 'I');
    EXPECT(*WORD(1, 0) >= 78);
}

/* Four pages in a row have their homes 0, 1, 1 and 2 routers away: Table 2's round trips. */
static void read_each_node(int thread, int threads) {
    uint64_t total = 0;
    uint64_t least = UINT64_MAX;
    for (int page = 0; thread == 0 && page < threads; page++) {
        const uint64_t cycles = latency(WORD(64 * page, 0), false);
        total += cycles;
        least = cycles < least ? cycles : least;
    }
    EXPECT(thread > 0 || (least == 95 && total == 95 + 175 + 175 + 207));
}

const struct scenario machine_scenarios[] = {
    {"POWER8's siblings share 64 lines", 3, .work = share_line_table, .machine = "power8",
     .settings = {"cores=2"}},
    {"short-running mode tells two threads' words apart", 3, .work = write_own_words,
     .machine = "bgq-short"},
    {"long-running mode does not", 2, .work = write_own_words_by_line, .machine = "bgq-long"},
    {"a conflict costs its winner nothing", 3, .work = spare_winner, .machine = "bgq-long",
     .settings = {"htm_abort_latency=5000"}},
    {"unless both are interrupted; one interrupt settles two", 3, .work = interrupt_winner,
     .machine = "bgq-long", .settings = {"htm_abort_latency=5000", "htm_interrupts=both"}},
    {"the shared level tracks what the L1 has lost", 2, .work = conflict_in_shared_level,
     .machine = "bgq-long"},
    {"ten ways of it can be speculative", 1, .work = overflow_shared_ways, .machine = "bgq-long",
     .settings = {"llc_kib=64"}},
    {"the 129th transaction waits for the scrubber", 1, .work = run_out_of_ids,
     .machine = "bgq-short"},
    {"a periodic scrub frees many at once", 2, .work = get_ids_back_together,
     .machine = "bgq-short",
     .settings = {"htm_ids=2", "htm_id_reclaim_latency=300000", "htm_id_reclaim=periodically"}},
    {"long-running mode flushes the L1", 1, .work = flush_l1, .machine = "bgq-long"},
    {"short-running mode bypasses it", 1, .work = bypass_l1, .machine = "bgq-short"},
    {"memory is 95 cycles away, and 175 on a neighbour", 4, .work = read_each_node,
     .machine = "ccnuma"},
    {0},
};
