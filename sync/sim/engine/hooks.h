/* What hooks.S and the C side of the simulator agree on. */
#ifndef SYNC_SIM_ENGINE_HOOKS_H
#define SYNC_SIM_ENGINE_HOOKS_H

/* Instructions that a core may run past its turn while it touches no shared memory. */
#define OVERRUN_TICKS 256

#define FILTER_ENTRIES 1024
#define FILTER_GRAIN_SHIFT 6
#define FILTER_ENTRY_SHIFT 5
#define FILTER_READ_TAG 0
#define FILTER_WRITE_TAG 8
#define FILTER_AGE 16
#define FILTER_MARKS 24
#define MARKS_READ 0
#define MARKS_WRITTEN 8
#define LOGGED_BYTES 16 /* of a block and of an access alike */

/* Why a hook enters the simulator. */
#define HOOK_LOAD 0
#define HOOK_STORE 1
#define HOOK_ATOMIC 2
#define HOOK_OVERRUN 3
#define HOOK_LIBRARY_CALL 4
#define HOOK_X87 5
#define HOOK_PREFETCH 6
#define HOOK_TURN_OVER 7 /* the access would hit, but must wait for other cores */
#define HOOK_PAUSE 8
#define HOOK_REASONS 9

#ifndef __ASSEMBLER__
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* What the hooks call, for each reason. `pc` is where the hook returns to, and `stack` is the stack
 * pointer there. */
typedef void hook_handler(const char *address, uint32_t size, const void *pc, uintptr_t stack);
extern hook_handler *sim_handlers[HOOK_REASONS];
/* Takes their place during set-up, unless it is NULL. */
extern void (*sim_set_up_handler)(const char *address, uint32_t size, uint32_t reason);

/* A core that times each instruction never has fuel, and so the hooks log what it runs. Both ends
 * are NULL for another core. */
extern struct logged_access {
    uintptr_t address;
    uint64_t arrival; /* of its line in the L1 */
} * sim_access_log_end;

enum { PRIVATE_ARRIVAL, EARLIEST_ARRIVAL, MOST_LOGGED_BLOCKS = 512 };

extern struct logged_block {
    const void *pc;
    uintptr_t stack;
} sim_block_log[MOST_LOGGED_BLOCKS], *sim_block_log_end, *sim_block_log_limit;

/* Bytes from a line's age to its arrival. */
extern ptrdiff_t sim_age_to_arrival;
/* Whether the core has a log, and a shared access need not wait for other cores. */
extern bool sim_logs_within_turn;
/* Called when the log of blocks has reached its limit, without saving the vector registers. If it
 * returns false, the hook goes on to HOOK_OVERRUN. */
extern bool (*sim_block_handler)(void);

/* Saves the caller's context, stores its stack pointer in *from, and resumes `to`. */
void fiber_switch(void **from, void *to);
/* Saves the caller's context on its stack and calls `save` with the stack pointer. */
void fiber_checkpoint(void (*save)(char *stack_pointer));
/* Calls `restore` to put that stack back, then returns from fiber_checkpoint again. */
_Noreturn void fiber_rewind(char *stack_pointer, void (*restore)(void));

/* Words that a saved context takes, below its return address. */
enum { FIBER_CONTEXT_WORDS = 7 };

/* Lays out a stack from which fiber_switch "returns" into `body`, aligned as after a call. */
static inline void *fiber_create(void *stack_top, void (*body)(void)) {
    uintptr_t *words = stack_top;
    words[-2] = (uintptr_t)body;
    return words - 2 - FIBER_CONTEXT_WORDS;
}
#endif

#endif
