/* Each mode of CLEAR, with an exact outcome. Thread 0 runs a region that lasts from step 1 to step
 * 3, and thread 1 disturbs it at step 2.
 * Pairs: sim/clear */
#include "sync/tm/htm.h"
#include "tests/support/scenario.h"

static sync_lock lock;

/* Reads line 0, and writes line 1 before the conflict and line 2 after it. */
static void copy_and_count(void) {
    *WORD(1, 0) += *WORD(0, 0) + 1;
    sim_test_step(3);
    *WORD(2, 0) += 1;
}

static void disturb(void) {
    sim_test_step(2);
    *WORD(0, 0) = 10;
}

static void expect_one_commit(const struct run_result *result, enum commit_mode mode,
                              uint64_t aborts) {
    EXPECT(result->counters.sections == 1 && result->counters.commits_by_mode[mode] == 1);
    EXPECT(result->counters.aborts == aborts);
}

/* Looks at the retry's locks, then waits for them. */
static void watch_retry(bool reads_locked) {
    disturb();
    while (!sim_test_is_locked(WORD(2, 0)))
        sync_pause();
    EXPECT(sim_test_is_locked(WORD(1, 0)) && sim_test_is_locked(WORD(0, 0)) == reads_locked);
    while (reads_locked && !sim_test_is_locked(WORD(3, 0)))
        sync_pause();
    EXPECT(sim_test_is_locked(WORD(3, 0)) == reads_locked);
    EXPECT(*WORD(1, 0) == 11 && *WORD(2, 0) == 1 && sim_test_cycles() > UINT64_C(3) * STEP_CYCLES);
}

static void immutable(int thread, int threads) {
    if (thread == threads - 1) {
        watch_retry(true);
        return;
    }
    sim_test_step(1);
    SYNC_BEGIN(&lock, SYNC_IMMUTABLE)
        (void)*WORD(3, 0);
        copy_and_count();
    SYNC_END()
}

static void locked_without_speculation(const struct run_result *result) {
    expect_one_commit(result, COMMIT_NS_CL, 1);
    EXPECT(result->counters.commits_by_retry[FIRST_RETRY] == 1);
}

/* Neither line that it only reads is locked, although one of them cost it the first attempt. */
static void likely_immutable(int thread, int threads) {
    if (thread == threads - 1) {
        watch_retry(false);
        return;
    }
    sim_test_step(1);
    SYNC_BEGIN(&lock, SYNC_LIKELY_IMMUTABLE)
        (void)*WORD(3, 0);
        copy_and_count();
    SYNC_END()
}

static void locked_with_speculation(const struct run_result *result) {
    expect_one_commit(result, COMMIT_S_CL, 1);
}

/* The retry starts before it has the line that it writes, and has it by the time of the write. */
static void overlap_locking(int thread, int threads) {
    if (thread == threads - 1) {
        disturb();
        return;
    }
    bool locked_at_start, locked_at_end;
    sim_test_step(1);
    SYNC_BEGIN(&lock, SYNC_MUTABLE)
        locked_at_start = sim_test_is_locked(WORD(2, 0));
        copy_and_count();
        locked_at_end = sim_test_is_locked(WORD(2, 0));
    SYNC_END()
    EXPECT(!locked_at_start && locked_at_end);
}

/* Each attempt of thread 0 reads line 0, and lasts two steps. Thread 1 writes that line during the
 * first two attempts of one invocation, the second of which is S-CL, and during the first attempt
 * of the next. Word 1 of line 1 says whether line 0 ended up locked. */
static void lose_read_twice(int thread, int threads) {
    if (thread == threads - 1) {
        for (int step = 1; step <= 7; step += step == 1 ? 1 : 5) {
            sim_test_step(step);
            *WORD(0, 0) = step;
        }
        return;
    }
    for (int invocation = 0; invocation < 2; invocation++) {
        sim_test_step(6 * invocation);
        SYNC_BEGIN(&lock, SYNC_MUTABLE)
            *WORD(1, 0) = *WORD(0, 0);
            sim_test_step((int)(sim_test_cycles() / STEP_CYCLES) + 2);
            *WORD(1, 1) = sim_test_is_locked(WORD(0, 0));
        SYNC_END()
    }
}

static void locked_the_read(const struct run_result *result) {
    EXPECT(result->counters.aborts == 3 && result->counters.commits_by_mode[COMMIT_S_CL] == 1);
    EXPECT(*WORD(1, 1) == 1);
}

static void forgot_the_read(const struct run_result *result) {
    EXPECT(result->counters.aborts == 3 && result->counters.commits_by_mode[COMMIT_S_CL] == 1);
    EXPECT(*WORD(1, 1) == 0);
}

/* After the conflict the region makes `count` more accesses, `stride` lines apart. */
static void grow_after_conflict(int thread, int count, int stride, bool writes) {
    if (thread == 1) {
        disturb();
        return;
    }
    sim_test_step(1);
    SYNC_BEGIN(&lock, SYNC_IMMUTABLE)
        copy_and_count();
        for (int i = 0; i < count; i++)
            if (writes)
                *WORD(10 + i * stride, 0) += 1;
            else
                (void)*WORD(10 + i * stride, 0);
    SYNC_END()
    EXPECT(*WORD(1, 0) == 11 && *WORD(2, 0) == 1);
}

#define GROWTH(name, count, stride, writes)                 \
    static void name(int thread, int threads) {             \
        EXPECT(threads == 2);                               \
        grow_after_conflict(thread, count, stride, writes); \
    }
GROWTH(fill_lock_table, 32 - 3, 1, false)
GROWTH(overflow_lock_table, 33 - 3, 1, false)
GROWTH(overflow_cache_set, L1_WAYS + 1, L1_STRIDE, false)
GROWTH(fill_store_queue, 72 - 1, 0, true)
GROWTH(overflow_store_queue, 73 - 1, 0, true)

static void retried_plainly(const struct run_result *result) {
    expect_one_commit(result, COMMIT_SPECULATIVE, 1);
}

static void fell_back(const struct run_result *result) {
    expect_one_commit(result, COMMIT_FALLBACK, 1);
}

static void write_past_one_set(int thread, int threads) {
    for (int i = thread; i < L1_WAYS + threads; i++)
        *WORD(i * L1_STRIDE, 0) = 1;
}

static void overflow_write_set(int thread, int threads) {
    SYNC_BEGIN(&lock, SYNC_IMMUTABLE)
        write_past_one_set(thread, threads);
    SYNC_END()
}

static void overflow_mutable_write_set(int thread, int threads) {
    SYNC_BEGIN(&lock, SYNC_MUTABLE)
        write_past_one_set(thread, threads);
    SYNC_END()
}

static void fell_back_after_its_retries(const struct run_result *result) {
    expect_one_commit(result, COMMIT_FALLBACK, 3);
}

static void undisturbed(int thread, int threads) {
    SYNC_BEGIN(&lock, SYNC_IMMUTABLE)
        *WORD(thread, 0) = threads;
    SYNC_END()
}

static void committed_at_once(const struct run_result *result) {
    expect_one_commit(result, COMMIT_SPECULATIVE, 0);
}

/* Discovery takes the branch that the old value picks, and the retry the other. */
static void stray(int thread, int threads) {
    if (thread == threads - 1) {
        disturb();
        return;
    }
    SYNC_BEGIN(&lock, SYNC_IMMUTABLE)
        const int line = *WORD(0, 0) ? 5 : 6;
        sim_test_step(3);
        *WORD(line, 0) = 1;
    SYNC_END()
}

/* Fig. 5 of the paper: two retries each hold one line and then read the other's. */
static void cross_locks(int thread, int threads) {
    if (thread == threads - 1) {
        sim_test_step(2);
        *WORD(0, 1) = *WORD(1, 1) = 1;
        return;
    }
    SYNC_BEGIN(&lock, SYNC_MUTABLE)
        *WORD(thread, 0) += 1;
        sim_test_step(3 + thread);
        *WORD(2 + thread, 0) = *WORD(1 - thread, 0);
    SYNC_END()
}

static void refused_one(const struct run_result *result) {
    EXPECT(result->counters.sections == 2 && result->counters.aborts_by_cause[ABORT_NACK] == 1);
    EXPECT(*WORD(0, 0) == 1 && *WORD(1, 0) == 1 && *WORD(2, 0) == 1 && *WORD(3, 0) == 0);
}

/* Thread 0 loses a conflict at step 2, and each attempt would last three steps. At `step`, a power
 * transaction writes `line` and keeps it until step 4. */
static void meet_power(int thread, int step, int line, enum abort_cause cause_for_power) {
    if (thread == 0) {
        sim_test_step(1);
        SYNC_BEGIN(&lock, SYNC_MUTABLE)
            *WORD(1, 0) = *WORD(0, 0) + *WORD(3, 0);
            sim_test_step((int)(sim_test_cycles() / STEP_CYCLES) + 3);
        SYNC_END()
        return;
    }
    if (step > 2)
        disturb();
    sim_test_step(step);
    const struct htm_status status =
        htm_begin(&(struct htm_attempt){SYNC_REGION_SITE(SYNC_MUTABLE), NULL, true});
    if (status.started) {
        *WORD(line, 1) = 1;
        sim_test_step(4);
        htm_commit();
    }
    EXPECT((status.started ? ABORT_CAUSES : status.cause) == cause_for_power);
}

#define POWER(name, step, line, cause_for_power)         \
    static void name(int thread, int threads) {          \
        EXPECT(threads == 2);                            \
        meet_power(thread, step, line, cause_for_power); \
    }
POWER(power_wants_locked_line, 3, 1, ABORT_NACK)
POWER(power_wants_read_line, 3, 3, ABORT_CONFLICT)
POWER(power_holds_line_to_lock, 2, 1, ABORT_CAUSES)
POWER(power_loses_to_fallback, 2, 1, ABORT_CONFLICT)

static void refused_its_locks(const struct run_result *result) {
    EXPECT(result->counters.aborts_by_cause[ABORT_NACK] == 1 && result->counters.sections == 1);
}

/* The NS-CL retry has lines 0 and 1, and is refused line 2. If the power transaction that holds
 * that one waited for line 1, neither would end. */
static void cross_with_power(int thread, int threads) {
    if (thread < threads - 1) {
        sim_test_step(1);
        SYNC_BEGIN(&lock, SYNC_IMMUTABLE)
            copy_and_count();
        SYNC_END()
        return;
    }
    disturb();
    const struct htm_status status =
        htm_begin(&(struct htm_attempt){SYNC_REGION_SITE(SYNC_MUTABLE), NULL, true});
    if (status.started) {
        *WORD(2, 1) = 1;
        sim_test_step(4);
        *WORD(1, 1) = 1;
        htm_commit();
    }
    EXPECT(!status.started && status.cause == ABORT_NACK);
}

/* Thread 1 wants the fallback lock while thread 0 holds locked lines, and must wait. */
static void hold_off_fallback(int thread, int threads) {
    if (thread < threads - 1) {
        SYNC_BEGIN(&lock, SYNC_IMMUTABLE)
            copy_and_count();
        SYNC_END()
        return;
    }
    disturb();
    while (!sim_test_is_locked(WORD(2, 0)))
        sync_pause();
    uint64_t entered;
    SYNC_BEGIN(&lock, SYNC_MUTABLE)
        entered = sim_test_cycles();
        for (int i = 0; i <= L1_WAYS; i++)
            *WORD(9 + i * L1_STRIDE, 0) = 1;
    SYNC_END()
    EXPECT(entered > UINT64_C(3) * STEP_CYCLES);
}

/* Returns the mode of the retry. */
static enum commit_mode find_lock_taken(void) {
    static alignas(SYNC_LINE) uint32_t fallback = 1;
    struct htm_attempt attempt = {SYNC_REGION_SITE(SYNC_IMMUTABLE), &fallback, false};
    const struct htm_status status = htm_begin(&attempt);
    if (status.started)
        htm_commit();
    EXPECT(!status.started && status.cause == ABORT_FALLBACK);
    fallback = 0;
    attempt.is_retry = true;
    EXPECT(htm_begin(&attempt).started);
    return htm_commit();
}

static void discover_under_lock(int thread, int threads) {
    EXPECT(thread < threads && find_lock_taken() == COMMIT_NS_CL);
}

static void abort_under_lock(int thread, int threads) {
    EXPECT(thread < threads && find_lock_taken() == COMMIT_SPECULATIVE);
}

/* A region too large to lock is not explored again, until another displaces its entry. */
static void forget_region(int thread, int threads) {
    for (int round = 0; round < 3; round++) {
        sim_test_step(3 * round + 1 + thread);
        if (thread == threads - 1) {
            *WORD(0, 0) = round;
            continue;
        }
        SYNC_BEGIN(&lock, SYNC_MUTABLE)
            for (int i = 0; i < (round == 0 ? 40 : 1); i++)
                (void)*WORD(i, 0);
            sim_test_step(3 * round + 3);
        SYNC_END()
        if (round == 1)
            undisturbed(100, threads);
    }
}

static void locked_only_in_the_last_round(const struct run_result *result) {
    EXPECT(result->counters.aborts == 3 && result->counters.commits_by_mode[COMMIT_S_CL] == 1);
}

static void never_locked(const struct run_result *result) {
    EXPECT(result->counters.aborts == 3 && result->counters.commits_by_mode[COMMIT_S_CL] == 0);
}

static NEVER_INLINE int64_t through_stack(int64_t value) {
    volatile int64_t slot = value;
    return slot;
}

/* The declared class is the wrong one. `words` is read before the section, and words[0] is 0 when
 * it starts. */
#define UNDECLARED(name, class, statement)      \
    static void name(int thread, int threads) { \
        volatile int64_t *words = WORD(0, 0);   \
        if (thread == threads - 1) {            \
            disturb();                          \
            return;                             \
        }                                       \
        sim_test_step(1);                       \
        SYNC_BEGIN(&lock, class)                \
            const int64_t loaded = words[0];    \
            sim_test_step(3);                   \
            statement;                          \
        SYNC_END()                              \
    }
UNDECLARED(only_data, SYNC_MUTABLE, words[8] = through_stack(loaded); words[through_stack(16)] = 1)
UNDECLARED(loaded_address, SYNC_IMMUTABLE, words[8 + loaded % 2] = 1)
UNDECLARED(spilled_address, SYNC_IMMUTABLE, words[8 + through_stack(loaded) % 2] = 1)
UNDECLARED(loaded_branch, SYNC_IMMUTABLE, if (loaded != 77) words[8] = 1)
UNDECLARED(long_region, SYNC_IMMUTABLE, for (int i = 0; i < 200; i++) through_stack(loaded))

int main(void) {
    run_scenarios((const struct scenario[]){
        {"without a conflict, discovery commits", 1, undisturbed, .check = committed_at_once},
        {"an immutable region locks all its lines", 2, immutable,
         .check = locked_without_speculation},
        {"another locks its writes", 2, likely_immutable, .check = locked_with_speculation},
        {"while it runs", 2, overlap_locking, .check = locked_with_speculation},
        {"and a read that has aborted S-CL", 2, lose_read_twice, .check = locked_the_read},
        {"unless the table lasts one invocation", 2, lose_read_twice, .check = forgot_the_read,
         .settings = {"clear_read_lifetime=invocation"}},
        {"or there is no table", 2, lose_read_twice, .check = forgot_the_read,
         .settings = {"clear_read_entries=0"}},
        {"32 lines can be locked", 2, fill_lock_table, .check = locked_without_speculation},
        {"33 lines are retried plainly", 2, overflow_lock_table, .check = retried_plainly},
        {"so are ways + 1 lines of one set", 2, overflow_cache_set, .check = retried_plainly},
        {"72 stores fit in the queue", 2, fill_store_queue, .check = locked_without_speculation},
        {"73 stores fall back", 2, overflow_store_queue, .check = fell_back},
        {"an immutable region that overflows falls back at once", 1, overflow_write_set,
         .check = fell_back},
        {"another is retried, as without CLEAR", 1, overflow_mutable_write_set,
         .check = fell_back_after_its_retries},
        {"crossed locks end in a refusal", 3, cross_locks, .check = refused_one},
        {"S-CL refuses a power transaction its locked lines", 2, power_wants_locked_line,
         .check = locked_with_speculation, .settings = {"policy=powertm"}},
        {"and those that it has read", 2, power_wants_read_line, .check = locked_with_speculation,
         .settings = {"policy=powertm"}},
        {"a power transaction refuses S-CL", 2, power_holds_line_to_lock,
         .check = refused_its_locks, .settings = {"policy=powertm"}},
        {"also if it lets plain accesses win", 2, power_loses_to_fallback,
         .check = refused_its_locks, .settings = {"policy=powertm", "power_refuses=transactions"}},
        {"and gives way to NS-CL that waits for it", 2, cross_with_power,
         .check = locked_without_speculation, .settings = {"policy=powertm"}},
        {"locked lines hold off the fallback lock", 2, .work = hold_off_fallback},
        {"an attempt that finds that lock taken runs on", 1, .work = discover_under_lock},
        {"or ends there, as in the paper", 1, .work = abort_under_lock, .machine = "icelake-ooo"},
        {"the region table remembers", 2, forget_region, .check = never_locked},
        {"and is bounded", 2, forget_region, .check = locked_only_in_the_last_round,
         .settings = {"clear_region_entries=1"}},
        {"indirection bits find a region immutable", 2, only_data, locked_without_speculation,
         .machine = "icelake-ooo"},
        {"unless the declared class is to count", 2, only_data, locked_with_speculation,
         .machine = "icelake-ooo", .settings = {"clear_immutability=declared"}},
        {"a loaded address is an indirection", 2, loaded_address, locked_with_speculation,
         .machine = "icelake-ooo"},
        {"also by way of the stack", 2, spilled_address, locked_with_speculation,
         .machine = "icelake-ooo"},
        {"and so is a branch on a loaded value", 2, loaded_branch, locked_with_speculation,
         .machine = "icelake-ooo"},
        {"a discovery ends with the reorder buffer", 2, long_region, retried_plainly,
         .machine = "icelake-ooo"},
        {"a larger one holds it", 2, long_region, locked_without_speculation,
         .machine = "icelake-ooo", .settings = {"reorder_buffer=4000"}},
        {"the simple core has no bits", 1, undisturbed, .settings = {"clear_immutability=bits"},
         .status = EXIT_USAGE, .message = "need core = ooo"},
        {"a false claim of immutability is an error", 2, stray, .status = EXIT_WRONG,
         .message = "is declared SYNC_IMMUTABLE"},
        {0},
    });
    return 0;
}
