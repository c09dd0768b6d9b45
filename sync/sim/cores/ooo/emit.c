#include "sync/sim/cores/ooo/emit.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>

#include "support/fail.h"
#include "sync/sim/engine/host_memory.h"

enum { CODE_MIB = 128 };

void code_create(struct code *first, struct code *second) {
    const size_t half = (size_t)CODE_MIB << 19;
    uint8_t *start = map_lazily(2 * half);
    if (mprotect(start, 2 * half, PROT_READ | PROT_WRITE | PROT_EXEC) != 0)
        fail(EXIT_USAGE, "core = ooo must run code that it writes, which this system forbids: %s",
             strerror(errno));
    *first = (struct code){start, start + half};
    *second = (struct code){start + half, start + 2 * half};
}

/* The lowest first. */
static inline void put(struct code *code, uint64_t value, int bytes) {
    if (code->next + sizeof value > code->end)
        fail(EXIT_USAGE, "core = ooo has used its %d MiB for the program's timing", CODE_MIB);
    memcpy(code->next, &value, sizeof value);
    code->next += bytes;
}

static void put_opcode(struct code *code, unsigned opcode) {
    put(code, opcode >> 8, opcode > UINT8_MAX);
    put(code, opcode, 1);
}

/* It makes the operation 64 bits wide, and holds the high bit of each register's number. */
static void put_prefix(struct code *code, int target, int base) {
    put(code, (uint64_t)(0x48 | target / 8 << 2 | base / 8), 1);
}

void emit(struct code *code, enum opcode opcode, int target, struct host_operand other) {
    enum { NEEDS_INDEX_BYTE = 4, NO_INDEX = 0x24 };
    const bool is_near = other.displacement >= INT8_MIN && other.displacement <= INT8_MAX;
    const int mode = !other.in_memory ? 3 : is_near ? 1 : 2;
    put_prefix(code, target, other.base);
    put_opcode(code, opcode);
    put(code, (uint64_t)(mode << 6 | target % 8 << 3 | other.base % 8), 1);
    if (other.in_memory) {
        put(code, NO_INDEX, other.base % 8 == NEEDS_INDEX_BYTE);
        put(code, (uint32_t)other.displacement, is_near ? 1 : 4);
    }
}

void emit_constant(struct code *code, int target, uint64_t value) {
    put_prefix(code, 0, target);
    put(code, 0xb8 + (unsigned)target % 8, 1);
    put(code, value, 8);
}

void emit_compare(struct code *code, struct host_operand operand, int32_t constant) {
    emit(code, WITH_CONSTANT, 7, operand);
    put(code, (uint32_t)constant, sizeof constant);
}

/* A jump is known by the place of its distance, which is its last part. */
void emit_redirect(uint8_t *jump, const uint8_t *to) {
    const int32_t distance = (int32_t)(to - (jump + sizeof distance));
    memcpy(jump, &distance, sizeof distance);
}

uint8_t *emit_jump(struct code *code, enum jump_condition condition, const uint8_t *to) {
    put_opcode(code, condition);
    uint8_t *jump = code->next;
    put(code, 0, sizeof(int32_t));
    emit_redirect(jump, to);
    return jump;
}

void emit_call(struct code *code, int through) {
    emit(code, INDIRECT, 2, in_register(through));
}

void emit_return(struct code *code) {
    put(code, 0xc3, 1);
}
