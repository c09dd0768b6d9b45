/* The transactional instructions of the simulated core. */
#include "sync/tm/htm.h"

#include "support/fail.h"
#include "sync/sim/mechanisms/htm/interrupts.h"
#include "sync/sim/mechanisms/htm/keys.h"
#include "sync/sim/mechanisms/htm/lazy_commit.h"
#include "sync/sim/mechanisms/htm/resources.h"
#include "sync/sim/mechanisms/mechanism.h"

/* By core: the fallback lock, until the attempt has subscribed to it. */
static const uint32_t **pending_locks;

static void subscribe(struct core *core) {
    const uint32_t *lock = pending_locks[core->id];
    if (!lock)
        return;
    pending_locks[core->id] = NULL;
    attempt_of(core)->subscription = line_of(lock);
    access_memory(core, lock, sizeof *lock, false, NULL);
    if (*lock && attempt_of(core)->state == ATTEMPT_SPECULATIVE) {
        attempt_lose(core, ABORT_FALLBACK);
        core_resume(core);
    }
}

/* False after an abort. */
static bool begin(struct core *core, const struct htm_attempt *request) {
    struct attempt *attempt = attempt_of(core);
    FOR_EACH_LISTENER(attempt_hooks, prepare)
        if (!listener->prepare(core, request))
            return false;
    if (attempt->mode == COMMIT_NS_CL) {
        core->clock += ticks(machine.htm_begin_latency);
        attempt_begin_locked(core);
        return true;
    }
    CALL_HOOKS(attempt_hooks, begin, core, request);
    if (!attempt_checkpoint(core))
        return false;
    core->clock += ticks(machine.htm_begin_latency);
    if (htm_machine.detection == LAZY)
        attempt_buffer_writes(core);
    /* In any other mode it holds the lock's line already. */
    pending_locks[core->id] = attempt->mode == COMMIT_SPECULATIVE ? request->fallback_lock : NULL;
    if (attempt->subscribes_early)
        subscribe(core);
    return true;
}

struct htm_status htm_begin(const struct htm_attempt *request) {
    struct core *core = sim_enter();
    struct attempt *attempt = attempt_of(core);
    if (!pending_locks)
        fail(EXIT_USAGE, "thread %d begins a transaction, and this variant has no HTM", core->id);
    if (attempt->state != ATTEMPT_NONE)
        fail(EXIT_WRONG, "thread %d begins a transaction inside another", core->id);
    pending_locks[core->id] = NULL;
    attempt->site = request->site;
    attempt->mode = COMMIT_SPECULATIVE;
    attempt->subscription = NO_LINE;
    attempt->subscribes_early = htm_machine.subscription == EAGER;
    attempt->is_hopeless = false;
    if (!request->is_retry)
        attempt->first_began_at = core->clock;

    const bool started = begin(core, request);
    sim_leave(core);
    return started ? (struct htm_status){.started = true}
                   : (struct htm_status){.hopeless = attempt->is_hopeless, .cause = attempt->cause};
}

enum commit_mode htm_commit(void) {
    struct core *core = sim_enter();
    const struct attempt *attempt = attempt_of(core);
    subscribe(core);
    interrupts_serve(core);
    const uint64_t done =
        core_take_turn(core) && attempt->buffers ? lazy_commit(core) : core->clock;
    if (attempt->state == ATTEMPT_RUNNING_ON)
        attempt->scout->finish(core);
    attempt_commit(core);
    core->clock = done + ticks(htm_machine.commit_latency);
    sim_leave(core);
    return attempt->mode;
}

void htm_abort(void) {
    struct core *core = sim_enter();
    attempt_abort_running(core, ABORT_EXPLICIT);
    fail(EXIT_WRONG, "thread %d aborts where nothing can be undone", core->id);
}

/* Nothing escapes a rehearsal, or its abort would leave stores behind. */
static void set_escaped(bool escaped) {
    struct core *core = sim_enter();
    attempt_set_escaped(core, escaped && !attempt_of(core)->is_rehearsal);
    sim_leave(core);
}

void htm_escape_begin(void) {
    set_escaped(true);
}

void htm_escape_end(void) {
    set_escaped(false);
}

static void start(const struct mechanism_setup *setup) {
    pending_locks = setup->core_state;
    tracking = (struct tracking){
        .reads_need_l1 = htm_machine.read_level == 1,
        .writes_need_l1 = htm_machine.write_level == 1,
        .in_last_level = htm_machine.shared_ways > 0,
        .by_word = htm_machine.grain == GRAIN_WORD,
    };
    resources_start();
    interrupts_start();
}

static const struct mechanism htm = {
    .component = {.name = "htm",
                  .summary = "best-effort hardware transactions",
                  .by_variant = true},
    .keys = htm_keys,
    .read_keys = htm_read_keys,
    .bytes_for_each_core = sizeof *pending_locks,
    .start = start,
};
REGISTER_MECHANISM(htm);
