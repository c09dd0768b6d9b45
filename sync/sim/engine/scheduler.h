/* Runs whatever is earliest, a core or a timer. */
#ifndef SYNC_SIM_ENGINE_SCHEDULER_H
#define SYNC_SIM_ENGINE_SCHEDULER_H

#include "sync/sim/engine/core.h"
#include "sync/sim/engine/hook_table.h"
#include "sync/sim/engine/ranks.h"
#include "sync/sim/machines/topology.h"

struct engine_hooks {
    /* Every core is parked or finished. */
    void (*deadlock)(void);
    /* Another machine.stall_limit instructions have run. */
    void (*inspect)(bool saw_progress);
    /* sync_alloc has made an array. */
    void (*allocated)(const char *start, size_t bytes);
};

extern struct engine_hooks engine_hooks[HOOK_ROWS];

/* Other layers use this only through the functions below. */
extern struct scheduler {
    /* What is ready, but for what runs. Apart from those that are acting, nothing can disturb a
     * core until `lookahead` ticks after some core's clock. */
    struct ready_queue ready;
    uint64_t lookahead, slack;
    bool expects_surprises;
    uint64_t safe_lookahead; /* from `acting` too, for a core that has had no warning */
    bool in_model, saw_progress;
    const uint64_t *now;
    int64_t granted_fuel;
    uint64_t ticks_for_fuel;
    void (*catch_up)(struct core *core);
    void (*drain)(struct core *core);
    uint64_t work; /* since the last inspection */
    uint64_t exposed_until[SYNC_MAX_THREADS];
} scheduler;

/* Instrumented code counts this down, an instruction at a time. At OVERRUN_TICKS the core's turn is
 * over, and its next shared access enters the simulator; at zero it enters anyway. */
extern int64_t sim_fuel;
/* In its place, for a core with a log. */
extern uint64_t sim_turn_end;
extern struct filter *sim_filter, empty_filter;
/* The host's errno, if each thread is to have its own value of it. Otherwise NULL. */
extern int *sim_errno;

/* No core can disturb another sooner than `lookahead` ticks after it decides to. */
void scheduler_create(uint64_t lookahead);
/* For a mechanism that can disturb a core without core_warn. Cores then take shorter turns. */
void scheduler_expect_surprises(void);
/* For cores with logs, which move their own clocks. At each entry, `catch_up` empties the log of
 * blocks. `drain` then ends all that the core has under way. */
void scheduler_leave_time_to_cores(void (*catch_up)(struct core *core),
                                   void (*drain)(struct core *core));
/* Runs `body` on every core that is ready, and returns when all have finished. */
void scheduler_run(void (*body)(int thread));
/* Runs it on a finished or unused core too, from `time`. */
void core_start(struct core *core, uint64_t time);
/* Ends the run at once, wherever the cores are. It returns, outside the model, if the caller of
 * scheduler_run then switches to the core's saved context. */
void scheduler_stop(void);

/* The running core's clock, or the time of the timer that is firing. */
static inline uint64_t scheduler_now(void) {
    return *scheduler.now;
}

/* NO_RANK if nothing else is ready. */
static inline uint64_t scheduler_next_rank(void) {
    const struct ranks *earliest = &scheduler.ready.earliest;
    return earliest->computing < earliest->acting ? earliest->computing : earliest->acting;
}

/* Whether nothing else is ready before `time`. */
static inline bool scheduler_is_next(uint64_t time) {
    return time <= time_of(scheduler_next_rank());
}

/* A commit, or a store or a miss that cannot be undone. */
static inline void scheduler_note_progress(void) {
    scheduler.saw_progress = true;
}

void scheduler_inspect(void);

/* Counts instructions, or ticks spent on trying again, towards the next inspection. */
static inline void scheduler_count_work(uint64_t work) {
    scheduler.work += work;
    if (scheduler.work > machine.stall_limit)
        scheduler_inspect();
}

/* Something that is under way may disturb the core at `time`. */
static inline void core_warn(int id, uint64_t time) {
    uint64_t *until = &scheduler.exposed_until[id];
    *until = time > *until ? time : *until;
}

/* Until this time nothing can disturb the core. */
static inline uint64_t core_horizon(const struct core *core) {
    const uint64_t first_decision =
        time_of(scheduler.ready.earliest.computing) + scheduler.lookahead;
    uint64_t first_action = time_of(scheduler.ready.earliest.acting);
    /* As a mask, since a branch here is mispredicted too often. */
    first_action +=
        scheduler.safe_lookahead & -(uint64_t)(first_action > scheduler.exposed_until[core->id]);
    return (first_decision < first_action ? first_decision : first_action) + scheduler.slack;
}

/* In place of sim_enter, for what need not wait for the instructions before it. */
static ALWAYS_INLINE struct core *sim_enter_in_flight(void) {
    struct core *core = sim_core;
    core->entered_at = __builtin_dwarf_cfa();
    const uint64_t executed = (uint64_t)(scheduler.granted_fuel - sim_fuel);
    scheduler.in_model = true;
    core->clock += executed * scheduler.ticks_for_fuel;
    core->instructions += executed;
    if (scheduler.catch_up)
        scheduler.catch_up(core);
    scheduler_count_work(executed);
    return core;
}

/* These two bracket every entry from instrumented code. In between, core->clock is exact. */
static ALWAYS_INLINE struct core *sim_enter(void) {
    struct core *core = sim_enter_in_flight();
    if (scheduler.drain)
        scheduler.drain(core);
    return core;
}

static inline void sim_leave(const struct core *core) {
    enum { LONGEST_TURN = 1 << 20 }; /* ticks */
    int64_t left = (int64_t)core_horizon(core) - (int64_t)core->clock;
    if (scheduler.ticks_for_fuel > 1) {
        const int64_t each = (int64_t)scheduler.ticks_for_fuel;
        left = (left < 0 ? left - each + 1 : left) / each;
    }
    left = core->runs_alone ? 0 : left < LONGEST_TURN ? left : LONGEST_TURN;
    sim_fuel = scheduler.granted_fuel = OVERRUN_TICKS + left;
    if (scheduler.catch_up) {
        /* With nothing to keep in order with, blocks are timed many at once. */
        const bool is_all = !core->runs_alone && scheduler_next_rank() == NO_RANK;
        sim_block_log_limit = sim_block_log + (is_all ? MOST_LOGGED_BLOCKS : 1);
        sim_turn_end = core->clock + (uint64_t)left;
        sim_logs_within_turn = left >= 0;
        sim_fuel = scheduler.granted_fuel = -1;
    }
    sim_filter = core->runs_alone ? &empty_filter : core->filter;
    scheduler.in_model = false;
}

/* For instrumented code: whether its next shared access must wait for other cores. */
static inline bool scheduler_turn_is_over(void) {
    return sim_fuel < OVERRUN_TICKS && !sim_logs_within_turn;
}

/* In place of sim_leave, if the core's clock and filter are as they were and it has let nothing
 * run. */
static inline void sim_leave_unchanged(const struct core *core) {
    scheduler.granted_fuel = sim_fuel;
    scheduler.in_model = false;
    if (core->runs_alone)
        sim_leave(core);
}

/* The running core's clock in ticks, for instrumented code. */
uint64_t sim_clock(void);

/* These let others run, and then call the core's on_resume. They return false if the core runs
 * alone, and the caller gives up. */

/* Returns once nothing is behind this core. It comes before whatever affects other cores. */
bool core_take_turn(struct core *core);
bool core_fall_in(struct core *core);
/* Returns once the core is within its horizon, which is enough for what affects only itself. */
static inline bool core_stay_within_horizon(struct core *core) {
    return core->clock <= core_horizon(core) ? !core->runs_alone : core_fall_in(core);
}
/* Returns after core_wake. */
bool core_park(struct core *core);

/* Makes a parked core ready, no earlier than `time`. Does nothing to others. */
void core_wake(struct core *core, uint64_t time);

static inline void core_resume(struct core *core) {
    void (*const on_resume)(struct core *) = core->on_resume;
    if (on_resume) {
        core->on_resume = NULL;
        on_resume(core);
    }
}

/* Calls `fire` at a set time, while no core runs. So `fire` cannot wait: it sets a timer again. */
struct timer {
    void (*fire)(struct timer *timer);
    struct core *core; /* whose it is; at equal times, lower cores and their timers go first */
    uint64_t time;
    uint16_t id;
    bool is_set;
};

enum { TIMER_SLOT_BITS = 4, TIMERS_OF_A_CORE = (1 << TIMER_SLOT_BITS) - 1, NO_TIMER = 0 };

/* Before the run. The timer must stay where it is. */
void timer_init(struct timer *timer, struct core *core, void (*fire)(struct timer *timer));
struct timer *timer_with_id(uint16_t id);
/* Sets or moves it. */
void timer_set(struct timer *timer, uint64_t time);
void timer_cancel(struct timer *timer);

/* Sets an idle timer of the core, and returns like core_park once some timer has called
 * core_unblock. Nothing else runs in between that call and the core. */
bool core_block(struct core *core, struct timer *timer, uint64_t time);
void core_unblock(struct core *core);

#endif
