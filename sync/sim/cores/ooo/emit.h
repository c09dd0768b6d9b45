/* Writes the few x86-64 instructions that translate.c needs. All work on 64 bits. */
#ifndef SYNC_SIM_CORES_OOO_EMIT_H
#define SYNC_SIM_CORES_OOO_EMIT_H

#include <stdbool.h>
#include <stdint.h>

struct code {
    uint8_t *next, *end;
};

/* Two places to write, within a jump of each other. Exits if the system lets no written code run.
 */
void code_create(struct code *first, struct code *second);

/* A register, or the word at a distance from it. */
struct host_operand {
    int base;
    int32_t displacement;
    bool in_memory;
};

static inline struct host_operand in_register(int number) {
    return (struct host_operand){.base = number};
}

static inline struct host_operand word_at(int base, int64_t displacement) {
    return (struct host_operand){base, (int32_t)displacement, true};
}

/* Each changes its register, but for these: STORE changes the other operand, and COMPARE and TEST
 * only the flags. */
enum opcode {
    ADD = 0x03,
    AND = 0x23,
    COMPARE = 0x3b,
    TEST = 0x85,
    STORE = 0x89,
    MOVE = 0x8b,
    ADDRESS_OF = 0x8d,
    MOVE_IF_BELOW = 0x0f42,
    MOVE_IF_LESS = 0x0f4c, /* with signs */
    /* In these two, the place of the register says which of several operations is meant. */
    WITH_CONSTANT = 0x81,
    INDIRECT = 0xff,
};

enum jump_condition {
    ALWAYS = 0xe9,
    IF_BELOW = 0x0f82,
    IF_NOT_BELOW = 0x0f83,
    IF_EQUAL = 0x0f84,
    IF_NOT_ZERO = 0x0f85,
};

void emit(struct code *code, enum opcode opcode, int target, struct host_operand other);
void emit_constant(struct code *code, int target, uint64_t value);
void emit_compare(struct code *code, struct host_operand operand, int32_t constant);
/* Returns the jump, for emit_redirect. */
uint8_t *emit_jump(struct code *code, enum jump_condition condition, const uint8_t *to);
void emit_redirect(uint8_t *jump, const uint8_t *to);
/* To the address in a register. */
void emit_call(struct code *code, int through);
void emit_return(struct code *code);

#endif
