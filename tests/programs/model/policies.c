/* Each conflict policy against every kind of holder and requester. For sb-stalls these are the rows
 * and columns of Table 1 in Pedrero et al. */
#include "tests/programs/model/scenarios.h"

enum kind { PLAIN, STANDARD, PAST_BARRIER, RETRY };
enum holding { SHARED, EXCLUSIVE, MODIFIED, HOLDINGS };
enum { STEPS_EACH = 6, REQUESTERS = 3 };

/* What happens to a conflicting read or write by a plain, a standard and a barrier requester:
 * the Holder aborts, the Requester aborts, or the requester Stalls until the holder commits. */
struct outcomes {
    enum kind holder;
    bool requester_is_older;
    const char *reads, *writes;
};

static int run_as(enum kind kind, void (*body)(int argument), int argument) {
    if (kind == PLAIN) {
        body(argument);
        return COMMITTED;
    }
    const struct sync_site *site =
        kind == PAST_BARRIER ? SYNC_WAIT_SITE(SYNC_SITE_BARRIER) : SYNC_REGION_SITE(SYNC_MUTABLE);
    return try_once(&(struct htm_attempt){site, NULL, kind == RETRY}, body, argument);
}

/* The argument is twice the case's number, plus one to write. */
static void touch(int argument) {
    if (argument % 2)
        *WORD(argument / 2, 0) += 1;
    else
        (void)*WORD(argument / 2, 0);
}

static void hold(int argument) {
    touch(argument);
    sim_test_step(argument / 2 * STEPS_EACH + 5);
}

static void request(int argument) {
    sim_test_step(argument / 2 * STEPS_EACH + 4);
    if (argument % 2)
        *WORD(argument / 2, 1) = 1;
    else
        (void)*WORD(argument / 2, 1);
}

static void meet(int thread, int number, const struct outcomes *outcomes, enum holding holding,
                 enum kind requester, bool writes) {
    const bool conflicts = writes || holding == MODIFIED;
    const int outcome = !conflicts ? '-' : (writes ? outcomes->writes : outcomes->reads)[requester];
    const int first_step = number * STEPS_EACH;
    sim_test_step(first_step);
    if (thread == 0) {
        sim_test_step(first_step + 2);
        const int result = run_as(outcomes->holder, hold, 2 * number + (holding == MODIFIED));
        EXPECT(result == (outcome == 'H' ? ABORT_CONFLICT : COMMITTED));
    } else if (thread == 1) {
        sim_test_step(first_step + (outcomes->requester_is_older ? 1 : 3));
        EXPECT(run_as(requester, request, 2 * number + writes) ==
               (outcome == 'R' ? ABORT_CONFLICT : COMMITTED));
        EXPECT((sim_test_cycles() / STEP_CYCLES == (uint64_t)first_step + 5) == (outcome == 'S'));
    } else if (holding == SHARED) {
        (void)*WORD(number, 0);
    }
}

static void meet_all(int thread, const struct outcomes *list) {
    int number = 0;
    for (const struct outcomes *outcomes = list; outcomes->reads; outcomes++)
        for (int holding = 0; holding < HOLDINGS; holding++)
            for (int request = 0; request < 2 * REQUESTERS; request++)
                meet(thread, ++number, outcomes, holding, request / 2, request % 2);
}

#define POLICY(name, ...)                                         \
    static void name(int thread, int threads) {                   \
        static const struct outcomes list[] = {__VA_ARGS__, {0}}; \
        EXPECT(threads == 3);                                     \
        meet_all(thread, list);                                   \
    }

POLICY(requester_wins, {STANDARD, false, "HHH", "HHH"}, {PAST_BARRIER, false, "HHH", "HHH"})
POLICY(requester_loses, {STANDARD, false, "HRR", "HRR"}, {PAST_BARRIER, false, "HRR", "HRR"})
POLICY(power8, {STANDARD, false, "HRR", "HHH"})
POLICY(oldest, {STANDARD, false, "HRR", "HRR"}, {STANDARD, true, "HHH", "HHH"})
POLICY(sb_stalls, {STANDARD, false, "HHS", "HHS"}, {PAST_BARRIER, false, "HHH", "HHH"})
POLICY(powertm, {STANDARD, false, "HHH", "HHH"}, {RETRY, false, "SRR", "SRR"})
POLICY(power_over_transactions, {RETRY, false, "HRR", "HRR"})

/* The second retry to begin gets no power, so it loses to the first. */
static void one_power_at_a_time(int thread, int threads) {
    sim_test_step(thread + 1);
    EXPECT(run_as(RETRY, thread < threads - 1 ? hold : request, 1) ==
           (thread == 0 ? COMMITTED : ABORT_CONFLICT));
}

static void write_and_linger(int step) {
    *WORD(0, 0) += step;
    sim_test_step(step);
}

/* Both write the line. Neither notices, nor does a reader, until the first commits. */
static void detect_lazily(int thread, int threads) {
    sim_test_step(thread + 1);
    if (thread < threads - 1) {
        EXPECT(run_as(STANDARD, write_and_linger, 5 - thread) ==
               (thread ? COMMITTED : ABORT_CONFLICT));
        EXPECT(sim_test_cycles() / STEP_CYCLES == 4 && *WORD(0, 0) == 4);
    } else {
        EXPECT(*WORD(0, 0) == 0 && sim_test_is_speculative(0) && sim_test_is_speculative(1));
    }
}

/* Line 0 is shared, so the commit must ask for it. The reads may have pushed it out to the L2. */
static void write_then_read_its_set(int reads) {
    *WORD(0, 0) += 1;
    for (int i = 1; i <= reads; i++)
        (void)*WORD(i * L1_STRIDE, 0);
}

static void evict_while_committing(int thread, int threads) {
    (void)*WORD(0, 0);
    sim_test_step(1);
    if (thread == threads - 1)
        return;
    EXPECT(run_as(STANDARD, write_then_read_its_set, L1_WAYS) == ABORT_CAPACITY);
    EXPECT(*WORD(0, 0) == 0 && sim_test_state(1, WORD(0, 0)) == 'I'); /* it had come that far */
    EXPECT(run_as(STANDARD, write_then_read_its_set, L1_WAYS - 1) == COMMITTED && *WORD(0, 0) == 1);
}

static void subscribe_lazily(int thread, int threads) {
    static alignas(SYNC_LINE) uint32_t lock;
    const struct htm_attempt attempt = {SYNC_REGION_SITE(SYNC_MUTABLE), &lock, false};
    if (thread < threads - 1) {
        EXPECT(try_once(&attempt, sim_test_step, 3) == COMMITTED); /* taken and freed meanwhile */
        EXPECT(try_once(&attempt, sim_test_step, 5) == ABORT_FALLBACK);
        EXPECT(sim_test_cycles() / STEP_CYCLES == 5);
        return;
    }
    for (int step = 1; step <= 4; step++) {
        sim_test_step(step);
        sync_atomic_store(&lock, step == 1 || step == 4);
    }
}

const struct scenario policy_scenarios[] = {
    {"policy requester-wins", 3, .work = requester_wins},
    {"policy requester-loses", 3, .work = requester_loses, .settings = {"policy=requester-loses"}},
    {"policy power8", 3, .work = power8, .settings = {"policy=power8"}},
    {"policy oldest", 3, .work = oldest, .settings = {"policy=oldest"}},
    {"policy sb-stalls", 3, .work = sb_stalls, .settings = {"policy=sb-stalls"}},
    {"policy powertm", 3, .work = powertm, .settings = {"policy=powertm"}},
    {"a power that refuses only transactions", 3, .work = power_over_transactions,
     .settings = {"policy=powertm", "power_refuses=transactions"}},
    {"one power transaction at a time", 2, .work = one_power_at_a_time,
     .settings = {"policy=powertm"}},
    {"lazy detection", 3, .work = detect_lazily, .settings = {"detection=lazy"}},
    {"a lazy commit that evicts a line of its own aborts", 2, .work = evict_while_committing,
     .settings = {"detection=lazy", "htm_read_level=1", "htm_write_level=2"}},
    {"lazy subscription", 2, .work = subscribe_lazily, .settings = {"subscription=lazy"}},
    {0},
};
