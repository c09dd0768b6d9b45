#include "sync/sim/cores/pipeline.h"

#include "local.h"

struct core_hooks core_hooks[HOOK_ROWS];
struct pipeline *pipelines;

static void end_request(struct request *request, bool served, uint64_t answered_at) {
    struct core *core = request->timer.core;
    struct pipeline *pipeline = &pipelines[core->id];
    pipeline->was_served = served;
    pipeline->answered_at = answered_at;
    pipeline->performed_at = request->timer.time;
    if (!served || !pipeline->overlaps)
        core->clock = answered_at;
    core_unblock(core);
}

void pipelines_create(void) {
    pipelines = state_for_each_core(sizeof *pipelines);
    for (int id = 0; id < core_count; id++)
        request_create(&pipelines[id].request, &cores[id], end_request);
}

/* For the core's own request, which has been launched. True if it is served. */
static bool await_answer(struct core *core, uint64_t arrival,
                         uint64_t (*serve)(struct core *core, const struct claim *claim)) {
    struct pipeline *pipeline = &pipelines[core->id];
    pipeline->request.serve = serve;
    return core_block(core, &pipeline->request.timer, arrival) && pipeline->was_served;
}

bool core_request_with(struct core *core, const struct claim *claim,
                       uint64_t (*serve)(struct core *core, const struct claim *claim)) {
    return await_answer(core, request_launch(&pipelines[core->id].request, claim, core->clock),
                        serve);
}

bool core_request(struct core *core, const struct claim *claim) {
    return core_request_with(core, claim, coherence_serve);
}

uint64_t core_launch(const struct core *core, struct request *request, const struct claim *claim,
                     uint64_t departure) {
    const uint64_t unhindered = request_launch(request, claim, departure);
    const uint64_t arrival = later(unhindered, pipelines[core->id].performed_at);
    request->claim.head_start = arrival - unhindered;
    return arrival;
}

uint64_t core_request_from(struct core *core, const struct claim *claim, uint64_t departure) {
    struct pipeline *pipeline = &pipelines[core->id];
    const uint64_t arrival = core_launch(core, &pipeline->request, claim, departure);
    return await_answer(core, arrival, coherence_serve) ? pipeline->answered_at : 0;
}

void core_interrupt(struct core *core) {
    request_cancel(&pipelines[core->id].request);
    core_wake(core, scheduler_now());
}

void core_report(struct core *core, enum event_kind kind, const struct sync_site *site) {
    CALL_HOOKS(core_hooks, event, core, &(struct event){.kind = kind, .site = site});
}

static enum activity activity_after(enum event_kind kind, enum activity before) {
    switch (kind) {
    case EVENT_LOCK_WAIT:
        return TIME_LOCK;
    case EVENT_SERIALIZE:
        return TIME_FALLBACK;
    case EVENT_BACKOFF:
        return TIME_BACKOFF;
    case EVENT_BARRIER_ARRIVE:
        return TIME_BARRIER;
    case EVENT_PHASE_BEGIN:
        return TIME_PHASE;
    case EVENT_PHASE_END:
    case EVENT_BEGIN:
    case EVENT_COMMIT:
    case EVENT_LOCK_HELD:
    case EVENT_BARRIER_LEAVE:
        return TIME_SAFE;
    default:
        return before;
    }
}

void sim_trace(enum event_kind kind, const struct sync_site *site, uint64_t value) {
    if (!sim_core)
        return;
    struct core *core = sim_enter_in_flight();
    struct pipeline *pipeline = &pipelines[core->id];
    CALL_HOOKS(core_hooks, event, core,
               &(struct event){.kind = kind, .site = site, .value = value});
    pipeline->activity = activity_after(kind, pipeline->activity);
    if (kind == EVENT_BEGIN || kind == EVENT_PHASE_BEGIN || kind == EVENT_LOCK_WAIT ||
        kind == EVENT_COMMIT)
        pipeline->section = kind == EVENT_COMMIT ? NULL : site;
    sim_leave_unchanged(core);
}
