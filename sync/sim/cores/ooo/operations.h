/* What each x86-64 mnemonic does with registers, and which kind of work it is. */
#ifndef SYNC_SIM_CORES_OOO_OPERATIONS_H
#define SYNC_SIM_CORES_OOO_OPERATIONS_H

#include <stdbool.h>
#include <stdint.h>

/* In the processor's own order. TEMPORARY joins the parts of one instruction. */
enum { RAX, RCX, RDX, RBX, RSP, RBP, RSI, RDI, R8, XMM0 = 16, FLAGS = 32, TEMPORARY, REGISTERS };

typedef uint64_t register_set;
#define REGISTER(number) (UINT64_C(1) << (number))

enum work {
    WORK_NONE, /* renaming does it: a move, or the clearing of a register */
    WORK_INTEGER,
    WORK_MULTIPLY,
    WORK_DIVIDE,
    WORK_VECTOR,
    WORK_TRANSFER, /* between a general and a vector register */
    WORK_CONVERT,  /* an addition's time, and then a transfer's */
    WORK_FLOAT_ADD,
    WORK_FLOAT_MULTIPLY,
    WORK_FLOAT_DIVIDE,
    WORK_SQUARE_ROOT,
    WORK_FENCE,
    WORK_KINDS,
};

/* The target is the last operand. Every other operand is read. */
enum trait {
    READS_TARGET = 1,
    WRITES_TARGET = 2,
    UPDATES_TARGET = READS_TARGET | WRITES_TARGET,
    WRITES_SOURCE = 4,
    MERGES = 8,  /* from a register, it keeps the rest of its target */
    CLEARS = 16, /* with one register twice, its result does not depend on that */
    FUSES = 32,  /* with a conditional jump that follows it */
    PUSHES = 64,
    POPS = 128,
    TAKES_ADDRESS = 256, /* and does not touch what is there */
    JUMPS = 512,
    HAS_TWO_TARGETS = 1024,
    CALLS_OR_RETURNS = 2048,
};

struct operation {
    const char *names; /* between blanks; * ends a prefix; a size suffix may follow the others */
    enum work work;
    uint32_t traits;
    register_set reads, writes; /* beside its operands */
};

/* The rewriter lets through only what this knows, or what works on vector registers. */
const struct operation *operation_of(const char *mnemonic, int operands, bool on_vectors);

#endif
