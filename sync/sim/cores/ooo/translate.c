#include "sync/sim/cores/ooo/translate.h"

#include <string.h>

#include "sync/sim/cores/ooo/emit.h"
#include "sync/sim/cores/ooo/window.h"

/* The host's registers. enter.S sets the first six, which a call preserves. */
enum {
    WINDOW = RBX,
    NEXT_BLOCK = RBP, /* in the log */
    BLOCK_START = R8 + 4,
    RETIRED_AT,
    ACCESS, /* the next in the log */
    ACCESS_END,
    TIME = RAX,
    ADDRESS = RCX, /* also a call's fourth argument */
    BUCKET = RSI,
    ENTRY = RDI,
};

/* What seldom runs is kept out of the way. */
static struct code usual, rare;

#define FIELD(name) word_at(WINDOW, offsetof(struct window, name))
#define LOGGED(name) word_at(ACCESS, offsetof(struct logged_access, name))
#define LOGGED_BLOCK(name) word_at(NEXT_BLOCK, offsetof(struct logged_block, name))
#define IN_ENTRY(name) word_at(ENTRY, offsetof(struct buffered_store, name))
#define IN_BUCKET(name) word_at(BUCKET, offsetof(struct window, buckets[0].name))

static struct host_operand ready_at(uint8_t guest_register) {
    return word_at(
        WINDOW, (int64_t)(offsetof(struct window, ready_at) + guest_register * sizeof(uint64_t)));
}

static void wait_for(int time, struct host_operand other) {
    emit(&usual, COMPARE, time, other);
    emit(&usual, MOVE_IF_BELOW, time, other);
}

static void add_to(int target, uint64_t amount) {
    if (amount)
        emit(&usual, ADDRESS_OF, target, word_at(target, (int64_t)amount));
}

static bool has(const uint8_t *list, size_t room, uint8_t guest_register) {
    return guest_register != NO_REGISTER && memchr(list, guest_register, room);
}

/* Whether a later step is done no sooner, with nothing in between that looks at RETIRED_AT. */
static bool is_awaited(const struct step *step) {
    const uint8_t result = step->results[0];
    while ((++step)->kind == STEP_COMPUTE && step->place < PLACE_HOOKED) {
        if (has(step->sources, COUNT_OF(step->sources), result))
            return true;
        if (has(step->results, COUNT_OF(step->results), result))
            break;
    }
    return false;
}

/* A step that needs the result of the one before it finds that in TIME, where it is late enough. */
static bool goes_on_from_last(const struct step *step) {
    const struct step *last = step - 1;
    return step->place < PLACE_HOOKED && last->kind <= STEP_LOAD &&
           has(step->sources, COUNT_OF(step->sources), last->results[0]) &&
           last->start + last->latency + (last->kind == STEP_LOAD ? last->load_latency : 0) >=
               step->start;
}

/* Whether the block replaces this result before anything looks for it in the window. */
static bool is_unread(const struct step *step, uint8_t result) {
    for (const struct step *next = step + 1; next->kind != STEP_END; next++) {
        const bool is_in_time = next == step + 1 && result == step->results[0] &&
                                next->kind == STEP_COMPUTE && goes_on_from_last(next);
        if (next->kind == STEP_GROUP)
            continue;
        if (!is_in_time && (has(next->sources, COUNT_OF(next->sources), result) ||
                            has(next->address, COUNT_OF(next->address), result)))
            return false;
        if (has(next->results, COUNT_OF(next->results), result))
            return true;
    }
    return false;
}

static void start_at_dispatch(const struct step *step) {
    emit(&usual, ADDRESS_OF, TIME, word_at(BLOCK_START, (int64_t)step->start));
    for (size_t i = 0; i < COUNT_OF(step->address) && step->address[i] != NO_REGISTER; i++)
        wait_for(TIME, ready_at(step->address[i]));
}

/* TIME is past the register `known` already. */
static void finish(const struct step *step, uint8_t known) {
    for (size_t i = 0; i < COUNT_OF(step->sources) && step->sources[i] != NO_REGISTER; i++)
        if (step->sources[i] != known)
            wait_for(TIME, ready_at(step->sources[i]));
    add_to(TIME, step->latency);
    for (size_t i = 0; i < COUNT_OF(step->results) && step->results[i] != NO_REGISTER; i++)
        if (!is_unread(step, step->results[i]))
            emit(&usual, STORE, TIME, ready_at(step->results[i]));
    if (!is_awaited(step))
        wait_for(RETIRED_AT, in_register(TIME));
}

/* Leaves the first word of the result in TIME, and the second in RDX. */
static void call(struct code *code, uintptr_t function, const struct step *step) {
    emit(code, MOVE, RDI, in_register(WINDOW));
    emit_constant(code, RSI, (uintptr_t)step);
    emit_constant(code, RAX, function);
    emit_call(code, RAX);
}

/* Returns where the code starts that returns to enter.S, at that step. */
static const uint8_t *stop_at(struct code *code, const struct step *step) {
    const uint8_t *start = code->next;
    emit_constant(code, RAX, (uintptr_t)step);
    emit_return(code);
    return start;
}

/* The step is dispatched no sooner than TIME, which this changes. */
static void stall_until_time(const struct step *step) {
    emit(&usual, ADDRESS_OF, TIME, word_at(TIME, -(int64_t)step->dispatch));
    emit(&usual, COMPARE, BLOCK_START, in_register(TIME));
    emit(&usual, MOVE_IF_LESS, BLOCK_START, in_register(TIME));
}

/* Sets ADDRESS, and BUCKET for IN_BUCKET. */
static void find_bucket(const struct step *step) {
    if (step->place == PLACE_FRAME) {
        emit(&usual, MOVE, ADDRESS, FIELD(frame));
        emit(&usual, ADDRESS_OF, ADDRESS, word_at(ADDRESS, step->frame_offset));
    } else {
        emit(&usual, MOVE, ADDRESS, LOGGED(address));
    }
    emit(&usual, MOVE, BUCKET, FIELD(bucket_mask));
    emit(&usual, AND, BUCKET, in_register(ADDRESS));
    emit(&usual, ADD, BUCKET, in_register(WINDOW));
}

/* Only if a buffered store may have the address does it call window_load. */
static void translate_load(const struct step *step) {
    start_at_dispatch(step);
    find_bucket(step);
    emit(&usual, COMPARE, TIME, IN_BUCKET(written_at));
    emit_jump(&usual, IF_BELOW, rare.next);
    if (step->place != PLACE_FRAME)
        wait_for(TIME, LOGGED(arrival));
    add_to(TIME, step->load_latency);

    emit(&rare, MOVE, RDX, in_register(TIME));
    if (step->place == PLACE_FRAME)
        emit_constant(&rare, R8, PRIVATE_ARRIVAL);
    else
        emit(&rare, MOVE, R8, LOGGED(arrival));
    call(&rare, (uintptr_t)window_load, step);
    emit_jump(&rare, ALWAYS, usual.next);
    finish(step, NO_REGISTER);
}

/* It takes the oldest entry of the buffer, and is written in order, once it has retired and its
 * line has come. */
static void translate_store(const struct step *step) {
    emit(&usual, MOVE, ENTRY, FIELD(oldest_store));
    emit(&usual, MOVE, TIME, IN_ENTRY(next));
    emit(&usual, STORE, TIME, FIELD(oldest_store));
    emit(&usual, MOVE, TIME, IN_ENTRY(written_at));
    stall_until_time(step);
    start_at_dispatch(step);
    finish(step, NO_REGISTER);
    emit(&usual, STORE, TIME, IN_ENTRY(known_at));

    emit(&usual, MOVE, TIME, FIELD(stores_written_at));
    wait_for(TIME, in_register(RETIRED_AT));
    if (step->place != PLACE_FRAME)
        wait_for(TIME, LOGGED(arrival));
    add_to(TIME, step->interval);
    emit(&usual, STORE, TIME, FIELD(stores_written_at));
    emit(&usual, STORE, TIME, IN_ENTRY(written_at));

    find_bucket(step);
    emit(&usual, STORE, TIME, IN_BUCKET(written_at));
    emit(&usual, MOVE, TIME, IN_BUCKET(newest));
    emit(&usual, STORE, TIME, IN_ENTRY(older));
    emit(&usual, STORE, ENTRY, IN_BUCKET(newest));
    emit(&usual, STORE, ADDRESS, IN_ENTRY(start));
    add_to(ADDRESS, step->size);
    emit(&usual, STORE, ADDRESS, IN_ENTRY(end));
}

static void translate_group(const struct step *step) {
    emit_constant(&usual, TIME, step->entries);
    emit(&usual, ADD, TIME, FIELD(open_entries));
    emit(&usual, TEST, TIME, FIELD(too_many_entries));
    emit_jump(&usual, IF_NOT_ZERO, rare.next);
    emit(&usual, STORE, TIME, FIELD(open_entries));

    emit(&rare, MOVE, RDX, in_register(BLOCK_START));
    emit(&rare, MOVE, RCX, in_register(RETIRED_AT));
    call(&rare, (uintptr_t)window_begin_group, step);
    emit(&rare, MOVE, BLOCK_START, in_register(RAX));
    emit(&rare, MOVE, RETIRED_AT, in_register(RDX));
    emit_jump(&rare, ALWAYS, usual.next);
}

static void translate_computation(const struct step *step) {
    const bool goes_on = goes_on_from_last(step);
    if (!goes_on)
        start_at_dispatch(step);
    finish(step, goes_on ? step[-1].results[0] : NO_REGISTER);
}

static void translate_division(const struct step *step) {
    start_at_dispatch(step);
    wait_for(TIME, FIELD(divider_taken_until));
    emit(&usual, ADDRESS_OF, RDX, word_at(TIME, (int64_t)step->interval));
    emit(&usual, STORE, RDX, FIELD(divider_taken_until));
    finish(step, NO_REGISTER);
}

/* If the log has another block, it goes to the edges, each of which leads on to the next. */
static void translate_end(struct block *block) {
    emit(&usual, COMPARE, NEXT_BLOCK, FIELD(blocks_end));
    block->last_jump = emit_jump(&usual, IF_BELOW, usual.next);
    emit_redirect(block->last_jump, stop_at(&usual, block->end));
}

static void translate_step(struct block *block, struct step *step) {
    step->code = usual.next;
    if (step->place >= PLACE_HOOKED) {
        emit(&usual, COMPARE, ACCESS, in_register(ACCESS_END));
        emit_jump(&usual, IF_EQUAL, stop_at(&rare, step));
    }
    switch (step->kind) {
    case STEP_LOAD:
        translate_load(step);
        break;
    case STEP_STORE:
        translate_store(step);
        break;
    case STEP_GROUP:
        translate_group(step);
        break;
    case STEP_DIVIDE:
        translate_division(step);
        break;
    case STEP_END:
        translate_end(block);
        break;
    case STEP_FENCE:
        emit(&usual, MOVE, TIME, FIELD(stores_written_at));
        wait_for(TIME, in_register(RETIRED_AT));
        stall_until_time(step);
        start_at_dispatch(step);
        finish(step, NO_REGISTER);
        break;
    case STEP_COMPUTE:
        translate_computation(step);
    }
    if (step->place == PLACE_HOOKED)
        add_to(ACCESS, sizeof(struct logged_access));
}

void translate_block(struct block *block) {
    if (!usual.next)
        code_create(&usual, &rare);
    for (struct step *step = block->steps; step <= block->end; step++)
        translate_step(block, step);
}

/* Takes the next block from the log, if that is `to`. */
static void translate_choice_of_edge(struct block *from, const struct block *to) {
    emit_redirect(from->last_jump, usual.next);
    emit_constant(&usual, TIME, -to->first_return);
    emit(&usual, ADD, TIME, LOGGED_BLOCK(pc));
    emit_compare(&usual, in_register(TIME), (int32_t)to->bytes);
    from->last_jump = emit_jump(&usual, IF_NOT_BELOW, stop_at(&rare, from->end));

    emit(&usual, MOVE, TIME, LOGGED_BLOCK(stack));
    add_to(TIME, -(uint64_t)(int64_t)to->depth_at_charge);
    emit(&usual, STORE, TIME, FIELD(frame));
    emit_constant(&usual, TIME, (uintptr_t)to);
    emit(&usual, STORE, TIME, FIELD(block));
    add_to(NEXT_BLOCK, sizeof(struct logged_block));
    add_to(BLOCK_START, from->end->dispatch);
}

/* After a wrong prediction, dispatch starts again once the jump's condition is known. */
static void translate_prediction(const struct block *from, const struct block *to) {
    emit(&usual, MOVE, RSI, FIELD(predictor.jumps));
    add_to(RSI, from->number * sizeof(struct jump));
    emit_compare(&usual, word_at(RSI, offsetof(struct jump, only_block)), (int32_t)to->number);
    uint8_t *if_it_always_goes_there = emit_jump(&usual, IF_EQUAL, usual.next);
    emit(&usual, ADDRESS_OF, RDI, FIELD(predictor));
    emit_constant(&usual, RDX, to->number);
    emit_constant(&usual, RCX, to == from + 1);
    emit_constant(&usual, RAX, (uintptr_t)predictor_mispredicts);
    emit_call(&usual, RAX);
    emit(&usual, TEST, RAX, in_register(RAX));
    emit_jump(&usual, IF_NOT_ZERO, rare.next);
    emit_redirect(if_it_always_goes_there, usual.next);

    emit(&rare, COMPARE, BLOCK_START, ready_at((uint8_t)from->choice));
    emit(&rare, MOVE_IF_BELOW, BLOCK_START, ready_at((uint8_t)from->choice));
    emit(&rare, ADDRESS_OF, BLOCK_START,
         word_at(BLOCK_START, (int64_t)window_limits.misprediction));
    emit_jump(&rare, ALWAYS, usual.next);
}

const uint8_t *translate_edge(struct block *from, const struct block *to) {
    translate_choice_of_edge(from, to);
    const uint8_t *code = usual.next;
    if (from->choice != NO_CHOICE)
        translate_prediction(from, to);
    if (to != from + 1) {
        const uint64_t interval =
            from->calls_or_returns ? window_limits.call_interval : window_limits.jump_interval;
        wait_for(BLOCK_START, FIELD(jumps_taken_until));
        emit(&usual, ADDRESS_OF, TIME, word_at(BLOCK_START, (int64_t)interval));
        emit(&usual, STORE, TIME, FIELD(jumps_taken_until));
    }
    emit_jump(&usual, ALWAYS, to->steps->code);
    return code;
}
