/* Reads an instruction of a block's listing (see instrument/listing.awk). */
#ifndef SYNC_SIM_CORES_OOO_DECODE_H
#define SYNC_SIM_CORES_OOO_DECODE_H

#include "sync/sim/cores/ooo/operations.h"

enum touch { TOUCH_NONE, TOUCH_LOAD, TOUCH_STORE, TOUCH_ATOMIC, TOUCH_PREFETCH, TOUCH_PAUSE };

/* How the address of an access is known. */
enum place {
    PLACE_CONSTANT, /* it is not, and nothing is stored there */
    PLACE_FRAME,    /* from the stack pointer */
    PLACE_HOOKED,
    PLACE_NEXT_HOOK, /* it is that of the next part */
};

/* An instruction has a part for each access, and otherwise one. */
struct part {
    register_set reads, writes;
    register_set address; /* the registers that make it */
    enum work work;
    enum touch touch;
    enum place place;
    int32_t displacement; /* in the frame: from the stack pointer before the instruction */
    uint8_t size;
    bool is_indexed, is_vector;
};

enum { MOST_PARTS = 3, NO_CHOICE = -1 };

struct decoded {
    struct part parts[MOST_PARTS];
    int part_count;
    int32_t stack_change;
    int32_t pushed_for_hooks; /* bytes that the rewriter has put on the stack when they run */
    int library_instructions; /* if it stands for a function of the C library */
    int choice;               /* the register that decides where it jumps, or NO_CHOICE */
    bool fuses, calls_or_returns;
};

/* Decodes up to the next semicolon, and leaves *text after that. */
struct decoded decode_instruction(const char **text);

#endif
