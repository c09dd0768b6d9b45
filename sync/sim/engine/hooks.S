/* The entry points that instrument.awk calls, and the switch between cores. A hook takes its
 * argument in %rdi, and preserves every other register. Those named sim_hook_ preserve the flags too,
 * and those named sim_quick_ are for where the flags are dead. */
#include "sync/sim/engine/hooks.h"

    .section sim_model, "ax", @progbits

.macro FUNCTION name
    .globl \name
    .type \name, @function
    .p2align 4
\name:
.endm

/* lahf and seto are far cheaper than pushf and popf. */
.macro HOOK name
    FUNCTION \name
    pushq %rax
    lahf
    seto %al
    pushq %rcx
    pushq %rdx
.endm

.macro RETURN
    popq %rdx
    popq %rcx
    addb $127, %al
    sahf
    popq %rax
    ret
.endm

.macro ENTER_SIMULATOR event, size=0
    movl $\size, %ecx
    movl $\event, %edx
    jmp enter_simulator
.endm

/* HOOK and RETURN, or the same without the flags. */
.macro BEGIN name, keeps_flags
.if \keeps_flags
    HOOK sim_hook_\name
.else
    FUNCTION sim_quick_\name
    pushq %rcx
    pushq %rdx
.endif
.endm

.macro END keeps_flags
.if \keeps_flags
    RETURN
.else
    popq %rdx
    popq %rcx
    ret
.endif
.endm

/* With the offset in the grain in %rdi and the filter's entry in %rcx. Leaves the age's address there. */
.macro NOTE_USE size, marks
    leaq marks_of_\size(%rip), %rdx
    movq (%rdx,%rdi,8), %rdi
    movq FILTER_MARKS(%rcx), %rdx
    orq %rdi, \marks(%rdx)
    movq FILTER_AGE(%rcx), %rcx
    movq sim_uses(%rip), %rdx
    incq %rdx
    movq %rdx, sim_uses(%rip)
    movq %rdx, (%rcx)
.endm

/* From the stack of a quick hook to that of HOOK. The flags are dead. */
.macro SAVE_AS_HOOK
    popq %rdx
    movq (%rsp), %rcx
    movq %rax, (%rsp)
    pushq %rcx
    pushq %rdx
.endm

/* An L1 hit within the core's turn only updates the line's age and marks (see filter.h). An access
 * that crosses a line is too far from the tag, and so never matches. */
.macro ACCESS name, event, tag, marks, size, keeps_flags
    BEGIN \name\size, \keeps_flags
0:  movl %edi, %ecx
    shrl $(FILTER_GRAIN_SHIFT - FILTER_ENTRY_SHIFT), %ecx
    andl $((FILTER_ENTRIES - 1) << FILTER_ENTRY_SHIFT), %ecx
    addq sim_filter(%rip), %rcx
    subq \tag(%rcx), %rdi
    cmpq $((1 << FILTER_GRAIN_SHIFT) - \size), %rdi
    ja 1f
    cmpq $OVERRUN_TICKS, sim_fuel(%rip)
    jl 3f
2:  NOTE_USE \size, \marks
    END \keeps_flags
1:  addq \tag(%rcx), %rdi
.if !\keeps_flags
    SAVE_AS_HOOK
.endif
    ENTER_SIMULATOR \event, \size
    /* Out of fuel. */
3:  cmpb $0, sim_logs_within_turn(%rip)
    je 5f
4:  movq sim_access_log_end(%rip), %rdx
    addq \tag(%rcx), %rdi
    movq %rdi, (%rdx)
    andl $((1 << FILTER_GRAIN_SHIFT) - 1), %edi
    NOTE_USE \size, \marks
    addq sim_age_to_arrival(%rip), %rcx
    movq (%rcx), %rcx
    movq sim_access_log_end(%rip), %rdx
    movq %rcx, 8(%rdx)
    addq $LOGGED_BYTES, %rdx
    movq %rdx, sim_access_log_end(%rip)
    END \keeps_flags
    /* A private access waits for no one. Another looks again after the wait. */
5:  movq sim_private_age(%rip), %rdx
    cmpq %rdx, FILTER_AGE(%rcx)
    je 6f
    addq \tag(%rcx), %rdi
    call sim_hook_turn_over
    jmp 0b
6:  cmpq $0, sim_access_log_end(%rip)
    je 2b
    jmp 4b
.endm

.irp size, 1, 2, 4, 8, 16
.irp keeps_flags, 0, 1
    ACCESS load, HOOK_LOAD, FILTER_READ_TAG, MARKS_READ, \size, \keeps_flags
    ACCESS store, HOOK_STORE, FILTER_WRITE_TAG, MARKS_WRITTEN, \size, \keeps_flags
.endr
    HOOK sim_hook_atomic\size
    ENTER_SIMULATOR HOOK_ATOMIC, \size

    /* By offset in the grain: a bit for each byte of the access. */
    .pushsection .rodata
    .balign 64
marks_of_\size:
    .rept (1 << FILTER_GRAIN_SHIFT) - \size + 1
    .quad ((1 << \size) - 1) << ((. - marks_of_\size) / 8)
    .endr
    .popsection
.endr

    HOOK sim_hook_prefetch1
    ENTER_SIMULATOR HOOK_PREFETCH

/* `pushed` is what lies on the stack above the return address, and `saved` what lies below it. It
 * leaves the flags of a comparison with the log's limit, or goes to `no_log`. */
.macro LOG_BLOCK pushed, saved, no_log
    movq sim_block_log_end(%rip), %rcx
    jrcxz \no_log
    movq \saved(%rsp), %rdx
    movq %rdx, (%rcx)
    leaq \saved+8+\pushed(%rsp), %rdx
    movq %rdx, 8(%rcx)
    addq $LOGGED_BYTES, %rcx
    movq %rcx, sim_block_log_end(%rip)
    cmpq sim_block_log_limit(%rip), %rcx
.endm

    HOOK sim_hook_charge
    subq %rdi, sim_fuel(%rip)
    js 1f
    RETURN
1:  LOG_BLOCK 8, 24, 2f
    jae run_logged_blocks
    RETURN
2:  ENTER_SIMULATOR HOOK_OVERRUN

    FUNCTION sim_hook_overrun
    pushq %rcx
    pushq %rdx
    LOG_BLOCK 0, 16, 1f
    jae 1f
    END 0
1:  SAVE_AS_HOOK
    cmpq $0, sim_block_log_end(%rip)
    je 2b
run_logged_blocks:
.irp register, rax, rsi, rdi, r8, r9, r10, r11
    pushq %\register
.endr
    call *sim_block_handler(%rip)
    testb %al, %al
.irp register, r11, r10, r9, r8, rdi, rsi, rax
    popq %\register
.endr
    je 2b
    RETURN

    HOOK sim_hook_turn_over
    ENTER_SIMULATOR HOOK_TURN_OVER

    HOOK sim_hook_pause
    ENTER_SIMULATOR HOOK_PAUSE

    HOOK sim_hook_x87
    ENTER_SIMULATOR HOOK_X87

/* Goes to `inside` if the address is in instrumented code or in the model's. */
.macro CHECK_TARGET inside
    cmpq code_bounds(%rip), %rdi
    jb 8f
    cmpq code_bounds+8(%rip), %rdi
    jb \inside
8:  cmpq code_bounds+16(%rip), %rdi
    jb 9f
    cmpq code_bounds+24(%rip), %rdi
    jb \inside
9:
.endm

    .pushsection .data.rel.ro, "aw"
    .balign 32
code_bounds:
    .quad __start_sim_text, __stop_sim_text, __start_sim_model, __stop_sim_model
    .popsection

    FUNCTION sim_quick_call
    CHECK_TARGET 1f
    jmp sim_hook_call
1:  ret

    HOOK sim_hook_call
    CHECK_TARGET 1f
    ENTER_SIMULATOR HOOK_LIBRARY_CALL
1:  RETURN

/* Calls the handler for the reason in %edx, with %rdi and %ecx. Outside the run there may be none. */
    .type enter_simulator, @function
enter_simulator:
    cmpq $0, sim_core(%rip)
    jne 1f
    cmpq $0, sim_set_up_handler(%rip)
    jne 1f
    RETURN
1:
.irp register, rax, rsi, rdi, r8, r9, r10, r11, rbp
    pushq %\register
.endr
    movq %rsp, %rbp
    andq $-16, %rsp
    subq $256, %rsp
.irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    movaps %xmm\n, 16*\n(%rsp)
.endr
    movl %ecx, %esi
    movq sim_set_up_handler(%rip), %rax
    testq %rax, %rax
    jne 2f
    leaq sim_handlers(%rip), %rax
    movq (%rax,%rdx,8), %rax
    movq 11*8(%rbp), %rdx
    leaq 12*8(%rbp), %rcx
2:  call *%rax
.irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    movaps 16*\n(%rsp), %xmm\n
.endr
    movq %rbp, %rsp
.irp register, rbp, r11, r10, r9, r8, rdi, rsi, rax
    popq %\register
.endr
    RETURN

/* The last push only aligns the stack. */
.macro SAVE_CONTEXT
.irp register, rbx, rbp, r12, r13, r14, r15, rax
    pushq %\register
.endr
.endm

    FUNCTION fiber_switch
    SAVE_CONTEXT
    movq %rsp, (%rdi)
    movq %rsi, %rsp
restore_context:
.irp register, rax, r15, r14, r13, r12, rbp, rbx
    popq %\register
.endr
    ret

    FUNCTION fiber_checkpoint
    SAVE_CONTEXT
    movq %rdi, %rax
    movq %rsp, %rdi
    call *%rax
    jmp restore_context

    FUNCTION fiber_rewind
    movq %rdi, %rsp
    call *%rsi
    jmp restore_context

    .section .note.GNU-stack, "", @progbits
