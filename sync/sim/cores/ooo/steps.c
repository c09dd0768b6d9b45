#include "sync/sim/cores/ooo/steps.h"

#include "support/scratch.h"
#include "sync/sim/cores/ooo/keys.h"
#include "sync/sim/engine/core.h"

enum unit { NO_UNIT, INTEGER, MULTIPLIER, ADDER, FLOAT_MULTIPLIER, LOAD_UNIT, DIVIDER, UNITS };

struct cost {
    enum unit unit;
    uint64_t latency, interval;
};

static struct cost cost_of(enum work work) {
    const struct ooo_machine *core = &ooo_machine;
    const uint64_t on_float = ticks(1) / core->float_units;
    const uint64_t on_divider = ticks(core->divider_interval);
    switch (work) {
    case WORK_INTEGER:
        return (struct cost){INTEGER, ticks(1), ticks(1) / core->integer_units};
    case WORK_MULTIPLY:
        return (struct cost){MULTIPLIER, ticks(core->multiply_latency), ticks(1)};
    case WORK_DIVIDE:
        return (struct cost){DIVIDER, ticks(core->divide_latency), on_divider};
    case WORK_VECTOR:
        return (struct cost){NO_UNIT, ticks(core->vector_latency), 0};
    case WORK_TRANSFER:
        return (struct cost){ADDER, ticks(core->transfer_latency), on_float};
    case WORK_CONVERT:
        return (struct cost){ADDER, ticks(core->float_add_latency + core->transfer_latency),
                             on_float};
    case WORK_FLOAT_ADD:
        return (struct cost){ADDER, ticks(core->float_add_latency), on_float};
    case WORK_FLOAT_MULTIPLY:
        return (struct cost){FLOAT_MULTIPLIER, ticks(core->float_multiply_latency), on_float};
    case WORK_FLOAT_DIVIDE:
        return (struct cost){DIVIDER, ticks(core->float_divide_latency), on_divider};
    case WORK_SQUARE_ROOT:
        /* The divider is busy for the same share of the time. */
        return (struct cost){DIVIDER, ticks(core->square_root_latency),
                             on_divider * core->square_root_latency / core->float_divide_latency};
    default:
        return (struct cost){NO_UNIT, 0, 0};
    }
}

struct draft {
    struct step *steps;
    struct step_origin *origins;
    size_t count, step_capacity, origin_capacity;
    size_t group; /* the step of the open one */
    uint64_t dispatch, taken_until[UNITS], busy[UNITS];
    struct step_origin origin; /* of the current instruction, but for the part */
    int32_t depth;
};

static struct step *add_step(struct draft *draft, enum step_kind kind, const struct part *part) {
    const size_t at = draft->count++;
    draft->steps =
        scratch_reserve(draft->steps, &draft->step_capacity, draft->count, sizeof *draft->steps);
    draft->origins = scratch_reserve(draft->origins, &draft->origin_capacity, draft->count,
                                     sizeof *draft->origins);
    draft->origins[at] = draft->origin;
    draft->origins[at].part = *part;
    draft->steps[at] = (struct step){
        .kind = kind, .place = part->place, .dispatch = draft->dispatch, .start = draft->dispatch};
    return &draft->steps[at];
}

/* Groups save host time. They are small beside the queues, so that little of those is lost. */
uint64_t steps_group_limit(void) {
    enum { GROUPS_IN_BUFFER = 10, GROUPS_IN_QUEUE = 8 };
    return ooo_share_of(ooo_machine.reorder_buffer) / GROUPS_IN_BUFFER +
           ooo_share_of(ooo_machine.load_queue) / GROUPS_IN_QUEUE * LOAD_ENTRY;
}

static void take_slot(struct draft *draft, bool loads) {
    const uint64_t wanted = loads ? LOAD_ENTRY + 1 : 1;
    if (!draft->count ||
        (draft->steps[draft->group].entries + wanted + margin_for(steps_group_limit())) &
            TOO_MANY_ENTRIES) {
        draft->group = draft->count;
        add_step(draft, STEP_GROUP, &(struct part){0});
    }
    draft->steps[draft->group].entries += wanted;
}

/* A unit serves a block's instructions in order, as if none had to wait for its sources. That
 * bounds its rate, and lets no instruction that waits hold up another. */
static uint64_t take_unit(struct draft *draft, enum unit unit, uint64_t interval) {
    const uint64_t start = later(draft->dispatch, draft->taken_until[unit]);
    draft->taken_until[unit] = start + interval;
    draft->busy[unit] += interval;
    return start;
}

/* Only instructions that drain the core have more registers than a step has room for. */
static void list_registers(uint8_t *list, size_t room, register_set set) {
    for (size_t i = 0; i < room; i++, set &= set - 1)
        list[i] = set ? (uint8_t)__builtin_ctzll(set) : NO_REGISTER;
}

static enum step_kind kind_of(const struct part *part) {
    if (part->touch == TOUCH_STORE)
        return STEP_STORE;
    if (part->touch == TOUCH_LOAD && part->place != PLACE_CONSTANT)
        return STEP_LOAD;
    if (cost_of(part->work).unit == DIVIDER)
        return STEP_DIVIDE;
    return part->work == WORK_FENCE && part->touch == TOUCH_NONE ? STEP_FENCE : STEP_COMPUTE;
}

static struct step *add_work(struct draft *draft, const struct part *part) {
    const struct ooo_machine *core = &ooo_machine;
    const struct cost cost = cost_of(part->work);
    struct step *step = add_step(draft, kind_of(part), part);
    step->latency = cost.latency;
    step->frame_offset = draft->depth + part->displacement;
    step->size = part->size;
    list_registers(step->sources, COUNT_OF(step->sources), part->reads);
    list_registers(step->results, COUNT_OF(step->results), part->writes);
    /* The processor follows the stack pointer as it dispatches. */
    list_registers(step->address, COUNT_OF(step->address), part->address & ~REGISTER(RSP));
    if (part->touch == TOUCH_LOAD) {
        step->start = take_unit(draft, LOAD_UNIT, ticks(1) / core->load_units);
        step->load_latency =
            (uint32_t)ticks(part->is_vector ? core->float_load_latency : core->l1_latency);
        step->forward_latency = (uint32_t)ticks(part->is_vector    ? core->float_forward_latency
                                                : part->is_indexed ? core->forward_latency
                                                                   : core->spill_latency);
        step->start += part->place == PLACE_CONSTANT ? step->load_latency : 0;
    }
    if (part->touch == TOUCH_STORE)
        step->interval = ticks(1) / core->store_units;
    if (cost.unit == DIVIDER)
        step->interval = cost.interval;
    else
        step->start = later(step->start, take_unit(draft, cost.unit, cost.interval));
    return step;
}

/* A division of what is loaded takes two steps. */
static void add_part(struct draft *draft, struct part part, uint64_t more_latency) {
    take_slot(draft, part.touch == TOUCH_LOAD);
    if (part.touch == TOUCH_LOAD && cost_of(part.work).unit == DIVIDER) {
        const struct part work = {
            .reads = part.reads | REGISTER(TEMPORARY), .writes = part.writes, .work = part.work};
        part.reads = 0;
        part.writes = REGISTER(TEMPORARY);
        part.work = WORK_NONE;
        add_work(draft, &part);
        part = work;
    }
    if (part.writes || part.touch != TOUCH_NONE || part.work != WORK_NONE)
        add_work(draft, &part)->latency += more_latency;
    draft->dispatch += topology.instruction_ticks;
}

static void add_instruction(struct draft *draft, const struct decoded *instruction) {
    /* The library's instructions are not seen. They are taken to run two at a time. */
    const uint64_t unseen = (uint64_t)instruction->library_instructions;
    draft->origin.depth_at_hook = draft->depth - instruction->pushed_for_hooks;
    draft->origin.is_library = unseen > 0;
    add_part(draft, instruction->parts[0], ticks(unseen) / 2);
    for (uint64_t i = 1; i < unseen; i++)
        add_part(draft, (struct part){0}, 0);
    for (int i = 1; i < instruction->part_count; i++)
        add_part(draft, instruction->parts[i], 0);
    draft->depth += instruction->stack_change;
}

struct block steps_of(const struct block_listing *listing) {
    struct block block = {.choice = NO_CHOICE};
    struct draft draft = {0};
    bool last_fuses = false;
    const char *text = listing->text;
    for (int at = 0; *text; at++) {
        const struct decoded instruction = decode_instruction(&text);
        if (at == listing->charged_at)
            block.depth_at_charge = draft.depth;
        if (!last_fuses || instruction.choice != FLAGS)
            add_instruction(&draft, &instruction);
        last_fuses = instruction.fuses && instruction.part_count == 1;
        block.choice = instruction.choice;
        block.calls_or_returns = instruction.calls_or_returns;
    }
    /* A block lasts as long as its busiest unit needs. */
    for (int unit = 0; unit < UNITS; unit++)
        draft.dispatch = later(draft.dispatch, draft.busy[unit]);
    block.end = add_step(&draft, STEP_END, &(struct part){0});
    block.steps = draft.steps;
    block.origins = draft.origins;
    return block;
}
