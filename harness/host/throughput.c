/* How many independent instructions of each kind run in a cycle. */
#include "harness/host/survey.h"
#include "harness/host/timing.h"

#define EACH(values, instruction) ".irp n, " values "\n" instruction "\n.endr\n"
#define TWELVE_REGISTERS "rax, rbx, rcx, rdx, r8, r9, r10, r11, r12, r13, r14, r15"
#define TWELVE_NUMBERS "0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11"

/* No unit limits this mix. No-ops alone would not do: some processors take several as one. */
TIMED_LOOP(mixture, "",
           EACH("8, 9, 10", "add %%rdi, %%r\\n; nop; mov (%%rdi), %%eax; xorps %%xmm\\n, %%xmm\\n"))
TIMED_LOOP(integer_additions, "", EACH(TWELVE_REGISTERS, "add %%rdi, %%\\n"))
TIMED_LOOP(float_additions, EACH(TWELVE_NUMBERS ", 12", "xorpd %%xmm\\n, %%xmm\\n"),
           EACH(TWELVE_NUMBERS, "addsd %%xmm12, %%xmm\\n"))
TIMED_LOOP(loads, "", EACH(TWELVE_NUMBERS, "mov 8 * \\n(%%rdi), %%rax"))
TIMED_LOOP(stores, "", EACH(TWELVE_NUMBERS, "mov %%rax, 8 * \\n(%%rdi)"))
TIMED_LOOP(taken_branches, "", "jmp 1f\n.p2align 5\n1:")

__asm__(".pushsection .text\n.p2align 6\nempty_function: ret\n.popsection");
/* Nothing here keeps data below the stack pointer, where a call writes. */
TIMED_LOOP(calls, "", "call empty_function")

void survey_throughput(struct survey *survey) {
    static _Alignas(LINE) uint64_t words[12];
    double *figures = survey->figures;
    figures[CLOCK_MHZ] = measure_clock_mhz();
    figures[DISPATCH_WIDTH] = 12 / cycles_of(mixture, words);
    figures[INTEGER_UNITS] = 12 / cycles_of(integer_additions, words);
    figures[FLOAT_UNITS] = 12 / cycles_of(float_additions, words);
    figures[LOAD_UNITS] = 12 / cycles_of(loads, words);
    figures[STORE_UNITS] = 12 / cycles_of(stores, words);
    figures[BRANCH_UNITS] = 1 / cycles_of(taken_branches, words);
    figures[CALL_INTERVAL] = cycles_of(calls, words) / 2;
}
