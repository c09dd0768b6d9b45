/* window_enter, in window.h: runs translated code with its registers, which translate.c names. */
    .section sim_model, "ax", @progbits
    .globl window_enter
    .type window_enter, @function
    .p2align 4
window_enter:
/* The last only aligns the stack. */
.irp register, rbx, rbp, r12, r13, r14, r15, rsi, rax
    pushq %\register
.endr
    movq %rdi, %rbx
    movq (%rsi), %r12
    movq 8(%rsi), %r13
    movq 16(%rsi), %r14
    movq 24(%rsi), %rbp
    movq sim_access_log_end(%rip), %r15
    call *%rdx
    popq %rsi
    popq %rsi
    movq %r12, (%rsi)
    movq %r13, 8(%rsi)
    movq %r14, 16(%rsi)
    movq %rbp, 24(%rsi)
.irp register, r15, r14, r13, r12, rbp, rbx
    popq %\register
.endr
    ret

    .section .note.GNU-stack, "", @progbits
