/* The out-of-order core. Most cases run a loop twice, and so find the exact cost of a round. The
 * core is icelake's: five slots a cycle, loads of four cycles, and one taken jump a cycle. */
#include "sync/runtime/mad.h"
#include "sync/sim/engine/scheduler.h"
#include "tests/programs/model/scenarios.h"

enum { MISS = 10 + 4 + 45 + 4 + 80, LOAD = 4, ATOMIC = 18, COMMIT = 15 };
enum { SLOTS = 5, WARM_UP = 40, ROUNDS = 8 };

#define FOUR(text) text text text text
#define NOP "nop\n\t"
#define NEXT_LINE "addq $64, %[line]\n\t"

/* Each loop finds %[line] at lines that no one has used, and %[own] at one that the core owns. %rax
 * and %xmm0 are zero, %rcx is 1, and %xmm1 is 1.0. */
#define LOOP(name, body)                                                                         \
    static NEVER_INLINE uint64_t name(int64_t rounds, volatile int64_t *line) {                  \
        volatile int64_t *own = WORD(0, 0);                                                      \
        *own = 0;                                                                                \
        const uint64_t start = sim_clock();                                                      \
        __asm__ volatile("xorl %%eax, %%eax\n\tmovl $1, %%ecx\n\tpxor %%xmm0, %%xmm0\n\t"        \
                         "cvtsi2sdq %%rcx, %%xmm1\n\tlfence\n1:\t" body "\n\tdecq %[rounds]\n\t" \
                         "jne 1b\n\tlfence"                                                      \
                         : [rounds] "+&r"(rounds), [line] "+&r"(line)                            \
                         : [own] "r"(own)                                                        \
                         : "rax", "rcx", "rdx", "xmm0", "xmm1", "xmm2", "cc", "memory");         \
        return sim_clock() - start;                                                              \
    }

/* In slots. */
static int cost_of_rounds(uint64_t (*loop)(int64_t rounds, volatile int64_t *line),
                          int64_t before) {
    for (int i = 0; i < 2; i++)
        loop(before, WORD(100 + 100 * i, 0));
    const uint64_t few = loop(before, WORD(300, 0));
    const uint64_t many = loop(before + ROUNDS, WORD(400, 0));
    EXPECT((many - few) % machine.slot_ticks == 0);
    return (int)((many - few) / machine.slot_ticks);
}

/* `slots` is for ROUNDS rounds, after `before` others. */
#define CASE_AFTER(name, before, body, slots)                  \
    LOOP(name##_loop, body)                                    \
    static void name(int thread, int threads) {                \
        const int cost = cost_of_rounds(name##_loop, before);  \
        if (thread >= threads || cost != (slots))              \
            fail(EXIT_WRONG, "%d slots, not %d", cost, slots); \
    }
#define CASE(name, body, cycles) CASE_AFTER(name, WARM_UP, body, ROUNDS *SLOTS *(cycles))

#define MISSING_LOAD "movq (%[line]), %%rdx\n\t" NEXT_LINE
#define MISSING_STORE "movq %%rax, (%[line])\n\t" NEXT_LINE

CASE(dependent_misses, "addq (%[line]), %[line]\n\t" NEXT_LINE, MISS + LOAD + 2)
CASE_AFTER(independent_misses, 4, MISSING_LOAD, ROUNDS *SLOTS)
CASE_AFTER(few_miss_registers, WARM_UP, MISSING_LOAD, ROUNDS / 2 * SLOTS * MISS)
/* Of 26 instructions, 16 are in the buffer when the load returns. */
CASE(full_reorder_buffer, MISSING_LOAD FOUR(FOUR(NOP)) FOUR(NOP) NOP NOP NOP, MISS + LOAD + 2)
CASE_AFTER(full_load_queue, WARM_UP, MISSING_LOAD, ROUNDS / 4 * SLOTS * (MISS + LOAD))
CASE_AFTER(buffered_stores, 4, MISSING_STORE, ROUNDS *SLOTS)
/* A store takes half a cycle to write. */
CASE_AFTER(full_store_buffer, WARM_UP, MISSING_STORE, ROUNDS / 4 * SLOTS * (2 * MISS + 1) / 2)
CASE(bandwidth, MISSING_LOAD, 50)

CASE(width, FOUR(FOUR(NOP)) NOP NOP NOP, 4)
CASE(integer_units, FOUR("leaq 1(%%rax), %%rdx\n\t") "leaq 1(%%rax), %%rdx", 3)
CASE(float_units, FOUR("movapd %%xmm0, %%xmm2\n\taddsd %%xmm1, %%xmm2\n\t"), 4)
CASE(load_units, FOUR("movq (%[own]), %%rdx\n\t"), 4)
CASE(store_units, FOUR("movq %%rax, (%[own])\n\t"), 4)
CASE(taken_jumps, "jmp 2f\n\tnop\n2:\tjmp 3f\n\tnop\n3:", 3)
/* The call and the return take five cycles each, and the two jumps one. */
CASE(calls, "call 2f\n\tjmp 3f\n\tnop\n2:\tret\n\tnop\n3:", 2 * 5 + 2)

CASE(load, "movq (%[own],%%rax), %%rax", 7)
CASE(float_load, "movsd (%[own],%%rax), %%xmm0\n\tmovq %%xmm0, %%rax", 9 + 2)
CASE(forwarding, "movq %%rdx, (%[own],%%rax)\n\tmovq (%[own],%%rax), %%rdx", 11)
CASE(spill, "pushq %%rdx\n\tpopq %%rdx", 6)
CASE(float_forwarding, "movsd %%xmm0, (%[own])\n\tmovsd (%[own]), %%xmm0", 13)
CASE(other_bytes, "movl %%edx, (%[own])\n\tmovl 4(%[own]), %%edx", 1)
/* The store takes a cycle to write. */
CASE(wider_load, "movl %%edx, (%[own])\n\tmovq (%[own]), %%rdx", 1 + LOAD)
CASE(multiply, "imulq %%rcx, %%rax", 5)
CASE(divide, "xorl %%edx, %%edx\n\tdivq %%rcx", 23)
CASE(float_add, "addsd %%xmm1, %%xmm0", 6)
CASE(float_multiply, "mulsd %%xmm1, %%xmm0", 7)
CASE(float_divide, "divsd %%xmm1, %%xmm0", 19)
CASE(divider, "movapd %%xmm1, %%xmm0\n\tdivsd %%xmm1, %%xmm0", 9)
CASE(square_root, "sqrtsd %%xmm0, %%xmm0", 29)
CASE(vector, "andpd %%xmm1, %%xmm0", 3)
CASE(transfer, "movq %%rax, %%xmm0\n\tmovq %%xmm0, %%rax", 2 * 5)
CASE(renaming, "imulq %%rcx, %%rax\n\tmovq %%rax, %%rdx\n\txorl %%eax, %%eax", 1)

/* The jump goes each way in turn, so a counter is wrong in every second round. From there to the
 * next such jump are two slots, and a taken jump, a decrement, a product and a test. */
#define ALTERNATING "imulq $1, %[rounds], %%rdx\n\ttestb $1, %%dl\n\tje 2f\n\tnop\n2:\t"
CASE_AFTER(misprediction, WARM_UP, ALTERNATING, ROUNDS / 2 * (2 + SLOTS * (31 + 1 + 1 + 3 + 1)))

/* Three taken jumps in two rounds set the pace, and only the loop's end is a surprise. */
static void learnt_pattern(int thread, int threads) {
    const uint64_t many = 1000;
    misprediction_loop((int64_t)many, WORD(thread, threads));
    const uint64_t cycles = misprediction_loop((int64_t)many, WORD(0, 0)) / ticks(1);
    EXPECT(cycles >= many * 3 / 2 && cycles < many * 2);
}

/* The first waits for the loop's decrement, and the others for a store and its half cycle. */
CASE_AFTER(atomic_alone, WARM_UP, "lock addq $1, (%[own])", ROUNDS *(1 + SLOTS * (1 + ATOMIC)))
CASE_AFTER(atomic_drains, WARM_UP, MISSING_STORE "lock addq $1, (%[own])",
           ROUNDS *(2 + SLOTS * (MISS + ATOMIC)) + ROUNDS * SLOTS / 2)
CASE_AFTER(fence_drains, WARM_UP, MISSING_STORE "sfence",
           ROUNDS *(2 + SLOTS * MISS) + ROUNDS * SLOTS / 2)

static void add_to_own_word(void) {
    struct word_update update = {.word = (int64_t *)(uintptr_t)WORD(0, 0)};
    mad_execute(WORD_ADD, WORD_i64, &update, 1);
}

static void commit(void) {
    htm_commit();
}

/* The store is the last thing before the operation, which waits for all of its miss. */
static uint64_t cycles_after_store(void (*operation)(void), volatile int64_t *word) {
    if (operation == commit)
        htm_begin(&(struct htm_attempt){.site = SYNC_REGION_SITE(SYNC_MUTABLE)});
    const uint64_t start = sim_test_cycles();
    *word = 1;
    operation();
    return sim_test_last_return() / ticks(1) - start;
}

static void operations_drain(int thread, int threads) {
    static void (*const operations[])(void) = {add_to_own_word, commit};
    for (int i = thread; i <= threads; i++) {
        uint64_t cycles[6];
        for (int round = 0; round < 6; round++)
            cycles[round] =
                cycles_after_store(operations[i], WORD(round < 4 ? 0 : 10 * i + round, 0));
        EXPECT(cycles[3] < MISS / 3 && cycles[5] >= MISS + (i == 0 ? ATOMIC : COMMIT));
    }
}

/* The writer's store runs at once, but stands behind sixteen square roots. */
static void store_is_seen_when_written(int thread, int threads) {
    volatile int64_t *flag = WORD(0, 0);
    if (thread == 0)
        *flag = 0;
    sim_test_step(1);
    if (thread == 0) {
        *flag = 1;
        sim_test_step(2);
        __asm__ volatile(FOUR(FOUR("sqrtsd %%xmm0, %%xmm0\n\t")) "movq $2, (%0)\n\ttestq %0, %0"
                         :
                         : "r"(flag)
                         : "xmm0", "cc", "memory");
        sim_test_step(3);
        return;
    }
    sim_test_step(threads);
    const int64_t seen = *flag;
    EXPECT(seen == 2 && sim_test_cycles() > UINT64_C(2) * STEP_CYCLES + UINT64_C(16) * 100);
}

#define OOO(name, work, ...)                                                          \
    {                                                                                 \
        name, 1, work, .settings = { "core=ooo", "predictor_entries=0", __VA_ARGS__ } \
    }

const struct scenario ooo_scenarios[] = {
    OOO("dependent misses take their turns", dependent_misses, NULL),
    OOO("independent misses overlap", independent_misses, NULL),
    OOO("but only as many as there are registers", few_miss_registers, "miss_registers=2"),
    OOO("a full reorder buffer", full_reorder_buffer, "reorder_buffer=16"),
    OOO("a full load queue", full_load_queue, "load_queue=4"),
    OOO("stores that miss wait in the buffer", buffered_stores, NULL),
    OOO("a full store buffer", full_store_buffer, "store_queue=4"),
    OOO("memory's bandwidth", bandwidth, "memory_interval=50"),
    OOO("the dispatch width", width, NULL),
    OOO("the integer units", integer_units, "integer_units=2"),
    OOO("the floating-point units", float_units, "float_units=1"),
    OOO("the load units", load_units, "load_units=1"),
    OOO("the store units", store_units, "store_units=1"),
    OOO("taken jumps", taken_jumps, NULL),
    OOO("a call and its return", calls, "call_interval=5"),
    OOO("a load's latency", load, "l1_latency=7"),
    OOO("a floating-point load's latency", float_load, "float_load_latency=9"),
    OOO("forwarding", forwarding, "forward_latency=11"),
    OOO("forwarding through the stack", spill, "spill_latency=6"),
    OOO("floating-point forwarding", float_forwarding, "float_forward_latency=13"),
    OOO("a load does not wait for a store beside it", other_bytes, NULL),
    OOO("a load waits until a narrower store is written", wider_load, "store_units=1"),
    OOO("a multiplication's latency", multiply, "multiply_latency=5"),
    OOO("a division's latency", divide, "divide_latency=23"),
    OOO("a floating-point addition's latency", float_add, "float_add_latency=6"),
    OOO("a floating-point multiplication's latency", float_multiply, "float_multiply_latency=7"),
    OOO("a floating-point division's latency", float_divide, "float_divide_latency=19"),
    OOO("independent divisions", divider, "divider_interval=9"),
    OOO("a square root's latency", square_root, "square_root_latency=29"),
    OOO("a vector operation's latency", vector, "vector_latency=3"),
    OOO("a transfer's latency", transfer, "transfer_latency=5"),
    OOO("clearing a register ends a chain", renaming, NULL),
    OOO("a mispredicted jump", misprediction, "mispredict_latency=31", "integer_units=5"),
    OOO("the history predicts that jump", learnt_pattern, "predictor_entries=1024"),
    OOO("an atomic alone", atomic_alone, "integer_units=5"),
    OOO("an atomic drains the store buffer", atomic_drains, "integer_units=5"),
    OOO("so does a fence", fence_drains, "integer_units=5"),
    OOO("so do a multi-address atomic and a commit", operations_drain, NULL),
    {"no core sees a store before it is written", 2, store_is_seen_when_written,
     .settings = {"core=ooo", "square_root_latency=100"}},
    {0},
};
