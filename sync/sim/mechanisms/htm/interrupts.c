#include "sync/sim/mechanisms/htm/interrupts.h"

#include "sync/sim/mechanisms/htm/keys.h"
#include "sync/sim/speculation/attempt.h"

/* By core. NULL if winners are not interrupted. */
static struct handler { uint64_t busy_until, owed_ticks; } * handlers;

/* A handler that is running settles further conflicts with the first. */
static void interrupt_winner(const struct conflict *conflict) {
    const struct core *winner =
        conflict->loser == conflict->holder ? conflict->requester : conflict->holder;
    struct handler *handler = &handlers[winner->id];
    if (attempt_of(winner)->state != ATTEMPT_SPECULATIVE || scheduler_now() < handler->busy_until)
        return;
    handler->busy_until = scheduler_now() + ticks(machine.htm_abort_latency);
    handler->owed_ticks += ticks(machine.htm_abort_latency);
}

static void forget_interrupts(struct core *core) {
    handlers[core->id] = (struct handler){0};
}

void interrupts_start(void) {
    if (htm_machine.interrupts == INTERRUPTS_LOSER)
        return;
    handlers = state_for_each_core(sizeof *handlers);
    HOOKS_ADD(attempt_hooks, &((struct attempt_hooks){.conflict = interrupt_winner,
                                                      .release = forget_interrupts}));
}

void interrupts_serve(struct core *core) {
    while (handlers && core_take_turn(core) && handlers[core->id].owed_ticks) {
        core->clock += handlers[core->id].owed_ticks;
        handlers[core->id].owed_ticks = 0;
    }
}
