#include "sync/sim/cores/ooo/ooo.h"

#include "sync/sim/cores/access.h"
#include "sync/sim/cores/ooo/indirection.h"
#include "sync/sim/cores/ooo/keys.h"
#include "sync/sim/cores/ooo/window.h"
#include "sync/sim/engine/source_map.h"

static struct front {
    /* Of the hook that is in the simulator. */
    const void *pc;
    uintptr_t stack;
    uint64_t miss_registers[MOST_MISS_REGISTERS];
} * fronts;

/* Within the current block. */
static void advance(struct window *window, const struct core *core) {
    if (window->next->kind == STEP_END)
        return;
    if (window->is_watched)
        indirection_follow(core);
    window_run(window, sim_block_log);
}

/* The jump is timed with the block's first step. `stack` is the stack pointer at that depth. */
static void begin_block(struct window *window, const struct edge *edge, uintptr_t stack,
                        int32_t depth) {
    window->block = edge->to;
    window->next = edge->to->steps;
    window->code = edge->code;
    window->frame = stack - (uintptr_t)(intptr_t)depth;
}

/* When blocks are timed one by one, this must not move the clock: whether a hit enters the
 * simulator depends on the filter. Otherwise it must always go as far as it can, for the same
 * reason. */
static void catch_up(struct core *core) {
    struct window *window = &windows[core->id];
    if (sim_block_log_end == sim_block_log && sim_block_log_limit == sim_block_log + 1)
        return;
    if (window_next_block < sim_block_log_end && !window->is_charged) {
        window->is_charged = true;
        window_next_block++;
    }
    for (;;) {
        if (window->is_watched || window_next_block == sim_block_log_end)
            advance(window, core);
        else
            window_run(window, sim_block_log_end);
        if (window_next_block == sim_block_log_end)
            break;
        const struct logged_block *logged = window_next_block++;
        const struct edge *edge = block_edge_to(window->block, logged->pc);
        begin_block(window, edge, logged->stack, edge->to->depth_at_charge);
    }
    window_next_block = sim_block_log_end = sim_block_log;
}

static void drain(struct core *core) {
    struct window *window = &windows[core->id];
    advance(window, core);
    core->clock = later(later(core->clock, pipelines[core->id].performed_at),
                        later(window->retired_at, window->stores_written_at));
}

/* The depth of the stack at the hook that follows so many others. */
static int32_t depth_at_hook(const struct block *block, ptrdiff_t hooks_before) {
    const struct step_origin *origin = block->origins;
    while (origin->part.place != PLACE_HOOKED || hooks_before-- > 0)
        origin++;
    return origin->depth_at_hook;
}

/* Only for what enters the simulator whatever the filter holds: a hit must not move the clock. */
static void time_up_to_hook(struct core *core) {
    struct window *window = &windows[core->id];
    struct front *front = &fronts[core->id];
    advance(window, core);
    if (window->next->kind != STEP_END)
        return;
    const struct edge *edge = block_edge_to(window->block, front->pc);
    begin_block(window, edge, front->stack,
                depth_at_hook(edge->to, sim_access_log_end - window->log_next));
    window->is_charged = false;
    advance(window, core);
}

uint64_t ooo_issue_time(struct core *core) {
    time_up_to_hook(core);
    return window_issue_time(&windows[core->id]);
}

/* Times do not come in order. The one that was freed last leaves the others to misses that come
 * later in the program and issue sooner. */
uint64_t *ooo_miss_register(const struct core *core, uint64_t time) {
    uint64_t *registers = fronts[core->id].miss_registers;
    /* The index rides in the low bits, so that the minimum needs no branch. Free ones come first.
     */
    uint64_t best = UINT64_MAX;
    for (uint64_t i = 0; i < ooo_machine.miss_registers; i++) {
        const uint64_t distance = registers[i] <= time ? time - registers[i] : registers[i];
        const uint64_t rank = distance * MOST_MISS_REGISTERS + i;
        best = rank < best ? rank : best;
    }
    return &registers[best % MOST_MISS_REGISTERS];
}

static NEVER_INLINE void on_hook(const char *address, uint32_t size, const void *pc,
                                 uintptr_t stack, uint32_t reason) {
    struct core *core = access_enter();
    struct pipeline *pipeline = &pipelines[core->id];
    fronts[core->id].pc = pc;
    fronts[core->id].stack = stack + sizeof(uint64_t); /* the rewriter has pushed %rdi */
    if (reason == HOOK_ATOMIC) {
        time_up_to_hook(core);
        drain(core);
    }
    const bool is_private = line_of(address) == NO_LINE || core_has_on_stack(core, address);
    pipeline->arrival = is_private ? PRIVATE_ARRIVAL : EARLIEST_ARRIVAL;
    pipeline->overlaps = reason != HOOK_ATOMIC;
    access_for_hook(core, address, size, pc, reason);
    pipeline->overlaps = false;
    *sim_access_log_end++ = (struct logged_access){(uintptr_t)address, pipeline->arrival};
    sim_leave(core);
}

static bool take_shortcut(const char *address, uint32_t size, bool writes) {
    const struct pipeline *pipeline = &pipelines[sim_core->id];
    if (!pipeline->shortcut || !pipeline->shortcut(sim_core, address, size, writes))
        return false;
    uint64_t *age = filter_entry(sim_filter, address)->age;
    *sim_access_log_end++ =
        (struct logged_access){(uintptr_t)address, *cache_arrival(&private_caches->l1, age)};
    return true;
}

HANDLER(on_load) {
    if (!take_shortcut(address, size, false))
        on_hook(address, size, pc, stack, HOOK_LOAD);
}

HANDLER(on_store) {
    if (!take_shortcut(address, size, true))
        on_hook(address, size, pc, stack, HOOK_STORE);
}

HANDLER(on_atomic) {
    on_hook(address, size, pc, stack, HOOK_ATOMIC);
}

HANDLER(on_prefetch) {
    on_hook(address, size, pc, stack, HOOK_PREFETCH);
}

HANDLER(on_pause) {
    struct core *core = access_enter();
    fronts[core->id].pc = pc;
    fronts[core->id].stack = stack;
    time_up_to_hook(core);
    *sim_access_log_end++ = (struct logged_access){0};
    sim_leave_unchanged(core);
    backend_pause();
}

/* A store takes effect when it runs, but no other core may have its value before it has left the
 * store buffer. */
static uint64_t last_store_to(const struct core *owner, line_id line) {
    const struct window *window = &windows[owner->id];
    const struct buffered_store *store = window->oldest_store;
    const uintptr_t start = (uintptr_t)line_data(line);
    do {
        store = (store == window->stores ? window->stores_end : store) - 1;
        if (store->written_at <= scheduler_now())
            break;
        if (store->start - start < machine.line_bytes)
            return store->written_at;
    } while (store != window->oldest_store);
    return 0;
}

static void forget_stores(struct window *window, uint64_t time) {
    for (struct buffered_store *store = window->oldest_store;; store->written_at = 0) {
        store = (store == window->stores ? window->stores_end : store) - 1;
        if (store->written_at <= time)
            return;
    }
}

void ooo_squash(struct core *core) {
    struct window *window = &windows[core->id];
    struct pipeline *pipeline = &pipelines[core->id];
    const uint64_t now = core->clock = later(core->clock, pipeline->performed_at);
    pipeline->overlaps = false;
    window->oldest_group = window->newest_group;
    window->groups[window->newest_group].retired_at = now;
    window->open_entries = window_limits.group_margin;
    forget_stores(window, now);
    for (int i = 0; i < REGISTERS; i++)
        window->ready_at[i] = 0;
    window->retired_at = window->stores_written_at = now;
    window->block = block_map.empty;
    window->next = block_map.empty->steps;
    window->code = window->next->code;
    window->is_charged = true;
    window->is_watched = false;
    window->log_next = sim_access_log_end = window->log;
}

static void create_window(struct core *core) {
    static const struct buffered_store no_store;
    const size_t stores = ooo_share_of(machine.store_queue);
    struct window *window = &windows[core->id];
    window->groups = table_alloc((window_limits.group_mask + 1) * sizeof *window->groups);
    window->oldest_store = window->stores = table_alloc(stores * sizeof *window->stores);
    window->stores_end = window->stores + stores;
    for (size_t i = 0; i < stores; i++)
        window->stores[i].next = &window->stores[(i + 1) % stores];
    for (size_t i = 0; i < BUCKETS; i++)
        window->buckets[i].newest = &no_store;
    window->bucket_mask = (BUCKETS - 1) * sizeof(struct bucket);
    window->too_many_entries = TOO_MANY_ENTRIES;
    core->access_log_end = window->log =
        map_lazily((MOST_LOGGED_BLOCKS + 2) * block_map.most_hooks * sizeof *window->log);
    window->predictor = predictor_create(block_map.count + 2, ooo_machine.predictor_entries);
    ooo_squash(core);
}

void ooo_create(void) {
    const uint64_t instructions = ooo_share_of(ooo_machine.reorder_buffer);
    const uint64_t loads = ooo_share_of(ooo_machine.load_queue);
    const uint64_t jump_interval = ticks(1) / ooo_machine.branch_units;
    window_limits = (struct window_limits){
        .slot = topology.instruction_ticks,
        .jump_interval = jump_interval,
        .call_interval = later(jump_interval, ticks(ooo_machine.call_interval)),
        .misprediction = ticks(ooo_machine.mispredict_latency),
        .overrun = OVERRUN_TICKS * topology.instruction_ticks,
        .group_mask = UINT64_MAX >> __builtin_clzll(instructions + 2),
        .group_margin = margin_for(steps_group_limit()),
        .queue_margin = margin_for(instructions + loads * LOAD_ENTRY),
    };
    windows = state_for_each_core(sizeof *windows);
    fronts = state_for_each_core(sizeof *fronts);
    blocks_create();
    indirection_create();
    for (int id = 0; id < core_count; id++)
        create_window(&cores[id]);

    sim_handlers[HOOK_LOAD] = on_load;
    sim_handlers[HOOK_STORE] = on_store;
    sim_handlers[HOOK_ATOMIC] = on_atomic;
    sim_handlers[HOOK_PREFETCH] = on_prefetch;
    sim_handlers[HOOK_PAUSE] = on_pause;
    sim_block_handler = window_run_logged_blocks;
    /* The private age gets an arrival too, which stays PRIVATE_ARRIVAL. */
    sim_age_to_arrival = (ptrdiff_t)(cache_age_to_arrival(&private_caches->l1) * sizeof(uint64_t));
    sim_private_age = map_lazily((size_t)sim_age_to_arrival + sizeof(uint64_t));
    scheduler_leave_time_to_cores(catch_up, drain);
    HOOKS_ADD(memory_hooks, &(struct memory_hooks){.last_store = last_store_to});
}
