/* The multi-address atomic instruction. */
#include "sync/runtime/mad.h"

#include "sync/sim/cores/line_locks.h"
#include "sync/sim/mechanisms/mechanism.h"

/* Load and lock, compute, store and unlock (Listing 5.1 of Gómez Hernández's thesis). */
enum { MICRO_OPS_PER_WORD = 3 };

bool mad_execute(enum word_operation operation, enum word_type type, struct word_update *updates,
                 int count) {
    if (!sim_core)
        return words_apply(operation, type, updates, count);

    struct core *core = sim_enter();
    core_trap(core, ABORT_IRREVOCABLE);
    struct line_to_lock lines[SYNC_MAX_WORDS];
    size_t distinct = 0;
    for (int i = 0; i < count; i++) {
        const line_id line = access_require_line(core, updates[i].word, true);
        size_t same = 0;
        while (same < distinct && lines[same].line != line)
            same++;
        if (same == distinct)
            lines[distinct++] = (struct line_to_lock){.line = line};
        lines[same].bytes |=
            bytes_at((uintptr_t)updates[i].word % machine.line_bytes, word_size(type));
    }
    line_locks_acquire(core, lines, distinct);

    core->clock +=
        ticks(machine.atomic_latency) + MICRO_OPS_PER_WORD * (uint64_t)count * machine.slot_ticks;
    core_take_turn(core);
    const bool done = words_apply(operation, type, updates, count);
    line_locks_release(core);
    totals.atomic_instructions++;
    scheduler_note_progress();
    sim_leave(core);
    return done;
}

bool sync_mad_cas(struct word_update *updates, int count) {
    return mad_execute(WORD_CAS, WORD_u64, updates, count);
}

static void start(const struct mechanism_setup *setup) {
    (void)setup;
    line_locks_enable();
}

static const struct mechanism mad = {
    .component = {.name = "mad",
                  .summary = "atomic instructions on up to four addresses",
                  .by_variant = true},
    .start = start,
};
REGISTER_MECHANISM(mad);
