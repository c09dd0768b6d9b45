#include "sync/sim/engine/scheduler.h"

#include "local.h"
#include "support/fail.h"
#include "sync/sim/engine/ready_queue.h"
#include "sync/sim/engine/thread_data.h"

_Static_assert(SYNC_MAX_THREADS << TIMER_SLOT_BITS == 1 << RANK_ID_BITS, "an id must fit its rank");

struct engine_hooks engine_hooks[HOOK_ROWS];
struct scheduler scheduler;
struct core *sim_core;
struct thread *sim_thread;
int *sim_errno;
int64_t sim_fuel = INT64_MAX;
uint64_t sim_turn_end, sim_uses;
uint64_t *sim_private_age = &(uint64_t){0};
struct logged_access *sim_access_log_end;
struct logged_block sim_block_log[MOST_LOGGED_BLOCKS], *sim_block_log_end, *sim_block_log_limit;
bool sim_logs_within_turn;
ptrdiff_t sim_age_to_arrival;
hook_handler *sim_handlers[HOOK_REASONS];
void (*sim_set_up_handler)(const char *address, uint32_t size, uint32_t reason);
bool (*sim_block_handler)(void);

struct filter empty_filter;
struct filter *sim_filter = &empty_filter;

/* By id: a core's number, and below that a slot. Slot 0 stands for the core itself. */
static struct timer **timers;
static size_t timer_count;
static struct core *unblocked;
static void (*thread_body)(int thread);
static void *host_context;

static uint64_t rank_of(const struct core *core) {
    return rank_at(core->clock, (uint32_t)core->id << TIMER_SLOT_BITS);
}

static struct core *core_of(uint64_t rank) {
    return &cores[id_of(rank) >> TIMER_SLOT_BITS];
}

static void make_ready(uint64_t rank) {
    queue_set(&scheduler.ready, id_of(rank), (struct ranks){NO_RANK, rank});
}

/* NO_RANK if nothing is ready. */
static ALWAYS_INLINE uint64_t take_earliest(void) {
    const uint64_t rank = scheduler_next_rank();
    if (rank != NO_RANK)
        queue_set(&scheduler.ready, id_of(rank), NO_RANKS);
    return rank;
}

/* Takes the earliest rank, of which there is one, and then puts this one in. */
static ALWAYS_INLINE uint64_t exchange_rank(uint64_t rank, bool is_acting) {
    const uint64_t earliest = scheduler_next_rank();
    queue_replace(&scheduler.ready, id_of(earliest), id_of(rank),
                  is_acting ? (struct ranks){NO_RANK, rank} : (struct ranks){rank, NO_RANK});
    return earliest;
}

static _Noreturn void end_in_deadlock(void) {
    FOR_EACH_LISTENER(engine_hooks, deadlock)
        listener->deadlock();
    fail(EXIT_STUCK, "no thread can go on");
}

/* Fires timers, from `rank` on, and returns the first core that can run. NULL if there is none. */
static ALWAYS_INLINE struct core *core_after_timers(uint64_t rank) {
    for (; rank & TIMERS_OF_A_CORE; rank = take_earliest()) {
        if (rank == NO_RANK)
            return NULL;
        struct timer *timer = timers[id_of(rank)];
        timer->is_set = false;
        scheduler.now = &timer->time;
        timer->fire(timer);
        struct core *core = unblocked;
        unblocked = NULL;
        if (core)
            return core;
    }
    return core_of(rank);
}

static struct core *next_ready_core(void) {
    return core_after_timers(take_earliest());
}

static NEVER_INLINE void switch_with_errno(void **from, void *to) {
    const int error = *sim_errno;
    fiber_switch(from, to);
    *sim_errno = error;
}

/* With many cores, a stack has left the host's nearest caches by its next turn. */
static ALWAYS_INLINE void prefetch_coming_stack(void) {
    enum { LINES = 16 };
    const uint64_t rank = scheduler_next_rank();
    if (rank == NO_RANK)
        return;
    const char *frames = core_of(rank)->saved_context;
#pragma GCC unroll 16
    for (size_t line = 0; line < LINES; line++)
        __builtin_prefetch(frames + line * HOST_LINE, 1);
}

static ALWAYS_INLINE void switch_to(void **from, struct core *next) {
    scheduler.now = &next->clock;
    if (next == sim_core)
        return;
    if (next->access_log_end) {
        if (sim_core)
            sim_core->access_log_end = sim_access_log_end;
        sim_access_log_end = next->access_log_end;
    }
    prefetch_coming_stack();
    sim_core = next;
    sim_thread = next->thread;
    sim_thread_pointer = next->thread_pointer;
    if (__builtin_expect(sim_errno != NULL, false))
        switch_with_errno(from, next->saved_context);
    else
        fiber_switch(from, next->saved_context);
}

/* Lets `rank` and whatever follows it run, until the core is chosen again. */
static bool yield_to(struct core *core, uint64_t rank) {
    void (*const on_yield)(struct core *) = core->on_yield;
    if (on_yield) {
        core->on_yield = NULL;
        on_yield(core);
    }
    struct core *next = core_after_timers(rank);
    if (!next)
        end_in_deadlock();
    switch_to(&core->saved_context, next);
    core_resume(core);
    return !core->runs_alone;
}

bool core_take_turn(struct core *core) {
    if (core->runs_alone || scheduler_is_next(core->clock))
        return !core->runs_alone;
    return yield_to(core, exchange_rank(rank_of(core), true));
}

bool core_fall_in(struct core *core) {
    return !core->runs_alone && yield_to(core, exchange_rank(rank_of(core), false));
}

bool core_park(struct core *core) {
    core->state = CORE_PARKED;
    return yield_to(core, take_earliest());
}

void core_wake(struct core *core, uint64_t time) {
    if (core->state != CORE_PARKED)
        return;
    if (time > core->clock) {
        if (core->spins)
            totals.spin_instructions += (time - core->clock) / topology.instruction_ticks;
        core->clock = time;
    }
    core->spins = false;
    core->state = CORE_READY;
    make_ready(rank_of(core));
}

bool core_block(struct core *core, struct timer *timer, uint64_t time) {
    const uint64_t rank = rank_at(time, timer->id);
    core->state = CORE_BLOCKED;
    timer->time = time;
    timer->is_set = true;
    return yield_to(core, scheduler_is_next(time) ? rank : exchange_rank(rank, true));
}

void core_unblock(struct core *core) {
    core->state = CORE_READY;
    unblocked = core;
}

void timer_init(struct timer *timer, struct core *core, void (*fire)(struct timer *timer)) {
    uint16_t id = (uint16_t)(core->id << TIMER_SLOT_BITS);
    do
        if (++id % (1 << TIMER_SLOT_BITS) == 0)
            fail(EXIT_USAGE, "a core may have %d timers and requests", TIMERS_OF_A_CORE);
    while (timers[id]);
    *timer = (struct timer){.fire = fire, .core = core, .id = id};
    timers[id] = timer;
    timer_count++;
}

struct timer *timer_with_id(uint16_t id) {
    return timers[id];
}

void timer_cancel(struct timer *timer) {
    if (timer->is_set)
        queue_set(&scheduler.ready, timer->id, NO_RANKS);
    timer->is_set = false;
}

void timer_set(struct timer *timer, uint64_t time) {
    timer->time = time;
    timer->is_set = true;
    make_ready(rank_at(time, timer->id));
}

void sim_set_thread(struct thread *self) {
    sim_thread = self;
    if (sim_core)
        sim_core->thread = self;
}

uint64_t sim_clock(void) {
    struct core *core = sim_enter();
    sim_leave(core);
    return core->clock;
}

void scheduler_inspect(void) {
    CALL_HOOKS(engine_hooks, inspect, scheduler.saw_progress);
    scheduler.work = 0;
    scheduler.saw_progress = false;
}

static void core_main(void) {
    sim_leave(sim_core);
    thread_body(sim_core->id);
    struct core *core = sim_enter();
    core->state = CORE_FINISHED;
    struct core *next = next_ready_core();
    if (next)
        switch_to(&core->saved_context, next);
    for (int id = 0; id < core_count; id++)
        if (cores[id].state != CORE_FINISHED) /* NOLINT(clang-analyzer-core.NullDereference) */
            end_in_deadlock();
    fiber_switch(&core->saved_context, host_context);
}

void core_start(struct core *core, uint64_t time) {
    core_count = core->id < core_count ? core_count : core->id + 1;
    core->state = CORE_READY;
    core->clock = time;
    core->saved_context = fiber_create(thread_data_start(core->thread_pointer), core_main);
    make_ready(rank_of(core));
}

void scheduler_stop(void) {
    fiber_switch(&sim_core->saved_context, host_context);
}

void scheduler_create(uint64_t lookahead) {
    const size_t ids = (size_t)core_count << TIMER_SLOT_BITS;
    timers = table_alloc(ids * sizeof *timers);
    filter_clear(&empty_filter);
    scheduler.lookahead = lookahead;
    scheduler.slack = ticks(machine.slack);
    scheduler.ticks_for_fuel = topology.instruction_ticks;
}

void scheduler_leave_time_to_cores(void (*catch_up)(struct core *core),
                                   void (*drain)(struct core *core)) {
    sim_block_log_end = sim_block_log;
    scheduler.catch_up = catch_up;
    scheduler.ticks_for_fuel = 0;
    scheduler.drain = drain;
}

void scheduler_expect_surprises(void) {
    scheduler.expects_surprises = true;
}

static void create_queue(void) {
    const size_t ids = (size_t)core_capacity << TIMER_SLOT_BITS;
    size_t leaves = 1;
    while (leaves < (size_t)core_capacity + timer_count)
        leaves *= 2;
    scheduler.ready = queue_create(ids, leaves);
    for (size_t id = 0, leaf = leaves; id < ids; id++)
        if (id % (1 << TIMER_SLOT_BITS) == 0 || timers[id])
            scheduler.ready.leaf_by_id[id] = (uint16_t)leaf++;
}

void scheduler_run(void (*body)(int thread)) {
    char *const outside = sim_thread_pointer;
    thread_body = body;
    if (!scheduler.ready.nodes)
        create_queue();
    scheduler.safe_lookahead = scheduler.expects_surprises ? 0 : scheduler.lookahead;
    for (int id = 0; id < core_count; id++)
        if (cores[id].state == CORE_READY)
            core_start(&cores[id], cores[id].clock);
    switch_to(&host_context, next_ready_core());
    sim_core->access_log_end = sim_access_log_end;
    sim_core = NULL;
    sim_thread_pointer = outside;
    sim_fuel = INT64_MAX;
    sim_filter = &empty_filter;
}
