#include "sync/sim/cores/ooo/operations.h"

#include <string.h>

#define A REGISTER(RAX)
#define B REGISTER(RBX)
#define C REGISTER(RCX)
#define D REGISTER(RDX)
#define F REGISTER(FLAGS)

/* In each table the first match holds, and the last row is for all else. */

static const struct operation on_integers[] = {
    {"mov movabs movnti movz*", WORK_NONE, WRITES_TARGET, 0, 0},
    {"movs* movbe", WORK_INTEGER, WRITES_TARGET, 0, 0},
    {"lea", WORK_INTEGER, WRITES_TARGET | TAKES_ADDRESS, 0, 0},
    {"push", WORK_NONE, READS_TARGET | PUSHES, 0, 0},
    {"pop", WORK_NONE, WRITES_TARGET | POPS, 0, 0},
    {"cmp test", WORK_INTEGER, READS_TARGET | FUSES, 0, F},
    {"add and inc dec", WORK_INTEGER, UPDATES_TARGET | FUSES, 0, F},
    {"sub", WORK_INTEGER, UPDATES_TARGET | FUSES | CLEARS, 0, F},
    {"xor", WORK_INTEGER, UPDATES_TARGET | CLEARS, 0, F},
    {"or neg sal shl sar shr rol ror bts btr btc", WORK_INTEGER, UPDATES_TARGET, 0, F},
    {"adc sbb rcl rcr adcx adox", WORK_INTEGER, UPDATES_TARGET, F, F},
    {"not bswap", WORK_INTEGER, UPDATES_TARGET, 0, 0},
    {"bt", WORK_INTEGER, READS_TARGET, 0, F},
    {"call", WORK_NONE, READS_TARGET | JUMPS | CALLS_OR_RETURNS, 0, 0},
    {"ret", WORK_NONE, CALLS_OR_RETURNS, 0, 0},
    {"jmp", WORK_NONE, READS_TARGET | JUMPS, 0, 0},
    {"jrcxz jecxz", WORK_INTEGER, JUMPS, C, 0},
    {"j*", WORK_INTEGER, JUMPS, F, 0},
    {"loop", WORK_INTEGER, JUMPS, C, C},
    {"loop*", WORK_INTEGER, JUMPS, C | F, C},
    {"cmov*", WORK_INTEGER, UPDATES_TARGET, F, 0},
    {"set*", WORK_INTEGER, WRITES_TARGET, F, 0},
    {"imul shld shrd", WORK_MULTIPLY, UPDATES_TARGET, 0, F},
    {"bsf bsr tzcnt lzcnt popcnt", WORK_MULTIPLY, WRITES_TARGET, 0, F},
    {"crc32", WORK_MULTIPLY, UPDATES_TARGET, 0, 0},
    {"pdep pext", WORK_MULTIPLY, WRITES_TARGET, 0, 0},
    {"mulx", WORK_MULTIPLY, WRITES_TARGET | HAS_TWO_TARGETS, D, 0},
    {"andn bextr blsi blsr blsmsk bzhi", WORK_INTEGER, WRITES_TARGET, 0, F},
    {"rorx sarx shlx shrx", WORK_INTEGER, WRITES_TARGET, 0, 0},
    {"cbtw cwtl cltq cbw cwde cdqe", WORK_INTEGER, 0, A, A},
    {"cwtd cltd cqto cwd cdq cqo", WORK_INTEGER, 0, A, D},
    {"xchg", WORK_INTEGER, UPDATES_TARGET | WRITES_SOURCE, 0, 0},
    {"xadd", WORK_INTEGER, UPDATES_TARGET | WRITES_SOURCE, 0, F},
    {"cmpxchg", WORK_INTEGER, UPDATES_TARGET, A, A | F},
    {"cmpxchg8b cmpxchg16b", WORK_INTEGER, UPDATES_TARGET, A | B | C | D, A | D | F},
    {"leave", WORK_INTEGER, 0, REGISTER(RBP), REGISTER(RBP)},
    {"pushf", WORK_INTEGER, PUSHES, F, 0},
    {"popf", WORK_INTEGER, POPS, 0, F},
    {"lahf", WORK_INTEGER, 0, A | F, A},
    {"sahf", WORK_INTEGER, 0, A, F},
    {"stc clc", WORK_INTEGER, 0, 0, F},
    {"cmc", WORK_INTEGER, 0, F, F},
    {"ldmxcsr", WORK_FENCE, READS_TARGET, 0, 0},
    {"stmxcsr", WORK_FENCE, WRITES_TARGET, 0, 0},
    {"mfence sfence lfence", WORK_FENCE, 0, 0, 0},
    {"rdtsc* cpuid syscall xgetbv rdpmc", WORK_FENCE, 0, 0, A | D},
    {"", WORK_NONE, 0, 0, 0},
};

/* With one operand, these work on the pair of %rdx and %rax. */
static const struct operation on_pair[] = {
    {"mul imul", WORK_MULTIPLY, READS_TARGET, A, A | D | F},
    {"div idiv", WORK_DIVIDE, READS_TARGET, A | D, A | D | F},
    {"", WORK_NONE, 0, 0, 0},
};

static const struct operation on_vector_registers[] = {
    {"movsd movss", WORK_NONE, WRITES_TARGET | MERGES, 0, 0},
    {"movap* movup* movdq* movnt* lddqu", WORK_NONE, WRITES_TARGET, 0, 0},
    {"movq movd movmsk* pmovmskb pextr* extractps", WORK_TRANSFER, WRITES_TARGET, 0, 0},
    {"pinsr*", WORK_TRANSFER, UPDATES_TARGET, 0, 0},
    {"addsd addss addpd addps subsd subss subpd subps", WORK_FLOAT_ADD, UPDATES_TARGET, 0, 0},
    {"min* max* cmp* cvtss2sd cvtsd2ss rounds*", WORK_FLOAT_ADD, UPDATES_TARGET, 0, 0},
    {"mul* pmul* pmadd*", WORK_FLOAT_MULTIPLY, UPDATES_TARGET, 0, 0},
    {"div*", WORK_FLOAT_DIVIDE, UPDATES_TARGET, 0, 0},
    {"sqrts*", WORK_SQUARE_ROOT, UPDATES_TARGET, 0, 0},
    {"sqrtp*", WORK_SQUARE_ROOT, WRITES_TARGET, 0, 0},
    {"comis* ucomis* ptest", WORK_TRANSFER, READS_TARGET, 0, F},
    {"cvtsi2*", WORK_CONVERT, UPDATES_TARGET, 0, 0},
    {"cvttsd2si cvttss2si cvtsd2si cvtss2si", WORK_CONVERT, WRITES_TARGET, 0, 0},
    {"cvt* roundp*", WORK_FLOAT_ADD, WRITES_TARGET, 0, 0},
    {"pxor xorpd xorps pcmpeq* psubb psubw psubd psubq", WORK_VECTOR, UPDATES_TARGET | CLEARS, 0,
     0},
    {"pshufd pshufhw pshuflw movddup movshdup movsldup pmov* pabs*", WORK_VECTOR, WRITES_TARGET, 0,
     0},
    {"movh* movl*", WORK_VECTOR, WRITES_TARGET | MERGES, 0, 0},
    {"", WORK_VECTOR, UPDATES_TARGET, 0, 0},
};

static bool has_name(const struct operation *operation, const char *mnemonic) {
    for (const char *name = operation->names; *name; name += *name == ' ') {
        const char *rest = mnemonic;
        for (; *name && *name == *rest; name++)
            rest++;
        const bool ends = !*name || *name == ' ';
        if (*name == '*' || (ends && (!*rest || (strchr("bwlq", *rest) && !rest[1]))))
            return true;
        while (*name && *name != ' ')
            name++;
    }
    return false;
}

static const struct operation *find(const struct operation *table, const char *mnemonic) {
    while (*table->names && !has_name(table, mnemonic))
        table++;
    return table;
}

const struct operation *operation_of(const char *mnemonic, int operands, bool on_vectors) {
    if (on_vectors)
        return find(on_vector_registers, mnemonic);
    const struct operation *paired = operands == 1 ? find(on_pair, mnemonic) : NULL;
    return paired && *paired->names ? paired : find(on_integers, mnemonic);
}
