#include "sync/sim/cores/ooo/decode.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_OPERANDS = 4, LONGEST_MNEMONIC = 24, WORD = 8 };

struct operand {
    enum { IMMEDIATE, IN_REGISTER, IN_MEMORY } kind;
    register_set registers;
    int32_t number; /* the value, or the displacement */
    bool is_partial, is_indexed;
};

struct statement {
    char mnemonic[LONGEST_MNEMONIC];
    struct operand operands[MOST_OPERANDS];
    int count;
    char hooks[MOST_PARTS]; /* their letters */
    uint8_t size;
    bool is_indirect, on_vectors;
};

/* `name` follows a percent sign. The set is empty for %rip. */
static struct operand register_named(const char *name) {
    static const char stems[][3] = {"ax", "cx", "dx", "bx", "sp", "bp", "si", "di"};
    struct operand operand = {.kind = IN_REGISTER};
    char *suffix;
    if (name[0] == 'x') {
        operand.registers = REGISTER(XMM0 + strtol(name + 3, NULL, 10) % 16);
    } else if (name[0] == 'r' && name[1] >= '0' && name[1] <= '9') {
        operand.registers = REGISTER(strtol(name + 1, &suffix, 10) % 16);
        operand.is_partial = *suffix == 'b' || *suffix == 'w';
    } else {
        operand.is_partial = name[0] != 'r' && name[0] != 'e';
        name += !operand.is_partial;
        const bool is_byte = name[1] == 'l' || name[1] == 'h';
        for (int number = RAX; number <= RDI && !operand.registers; number++)
            if (name[0] == stems[number][0] && (is_byte || name[1] == stems[number][1]))
                operand.registers = REGISTER(number);
    }
    return operand;
}

static int32_t leading_sum(const char *text) {
    char *rest;
    long sum = strtol(text, &rest, 0);
    while (rest != text && (*rest == '+' || *rest == '-'))
        sum += strtol(text = rest, &rest, 0);
    return (int32_t)sum;
}

static struct operand read_operand(const char *text, const char *end) {
    if (*text == '%')
        return register_named(text + 1);
    if (*text == '$')
        return (struct operand){.kind = IMMEDIATE, .number = leading_sum(text + 1)};
    struct operand operand = {.kind = IN_MEMORY, .number = leading_sum(text)};
    for (; text < end; text++)
        if (*text == '%') {
            operand.registers |= register_named(text + 1).registers;
            operand.is_indexed |= text[-1] == ',';
        }
    return operand;
}

static struct statement read_statement(const char **cursor) {
    struct statement statement = {.size = WORD};
    const char *text = *cursor;
    const size_t length = strcspn(text, " ;");
    memcpy(statement.mnemonic, text, length < LONGEST_MNEMONIC ? length : LONGEST_MNEMONIC - 1);
    size_t hooks = 0;
    for (text += length; *text++ == ' '; text += strcspn(text, " ;")) {
        if (*text == '@' && hooks < MOST_PARTS - 1) {
            statement.hooks[hooks++] = text[1];
            statement.size = (uint8_t)leading_sum(text + 2);
        } else if (*text == '=') {
            statement.size = (uint8_t)leading_sum(text + 1);
        } else if (statement.count < MOST_OPERANDS) {
            statement.is_indirect = *text == '*';
            statement.on_vectors |= strncmp(text, "%xmm", 4) == 0;
            statement.operands[statement.count++] =
                read_operand(text + statement.is_indirect, text + strcspn(text, " ;"));
        }
    }
    /* A conversion from memory to an integer names no vector register. */
    statement.on_vectors |= strncmp(statement.mnemonic, "cvt", 3) == 0;
    *cursor = text;
    return statement;
}

static struct operand memory_at(int base, int32_t displacement) {
    return (struct operand){.kind = IN_MEMORY, .registers = REGISTER(base), .number = displacement};
}

static void add_access(struct part *part, enum touch touch, const struct operand *memory,
                       const struct statement *statement, char hook) {
    const bool in_frame = memory->registers == REGISTER(RSP);
    part->touch = touch;
    part->place = strchr(statement->hooks, hook) ? PLACE_HOOKED
                  : in_frame                     ? PLACE_FRAME
                                                 : PLACE_CONSTANT;
    part->address = memory->registers;
    part->displacement = memory->number;
    part->size = statement->size;
    part->is_indexed = memory->is_indexed;
    part->is_vector = statement->on_vectors;
}

/* Either operand may be NULL. */
static void add_accesses(struct decoded *decoded, const struct statement *statement,
                         const struct operand *loaded, const struct operand *stored) {
    struct part *part = decoded->parts;
    const char hook = statement->hooks[0];
    if (hook == 'a' || hook == 'p' || hook == 'w') {
        add_access(part,
                   hook == 'a'   ? TOUCH_ATOMIC
                   : hook == 'p' ? TOUCH_PREFETCH
                                 : TOUCH_PAUSE,
                   statement->count && hook == 'p' ? statement->operands
                   : loaded                        ? loaded
                                                   : &(struct operand){0},
                   statement, hook);
        return;
    }
    if (loaded)
        add_access(part, TOUCH_LOAD, loaded, statement, 'l');
    if (loaded && stored) {
        if (loaded == stored && hook == 's')
            part->place = PLACE_NEXT_HOOK;
        part->writes |= REGISTER(TEMPORARY);
        part = &decoded->parts[decoded->part_count++];
        part->reads = REGISTER(TEMPORARY);
    }
    if (stored)
        add_access(part, TOUCH_STORE, stored, statement, 's');
    decoded->pushed_for_hooks = statement->hooks[1] ? WORD : 0;
}

/* Which arguments it takes is not known. Most take one. */
static struct decoded decode_library_call(const struct statement *statement) {
    struct decoded decoded = {
        .parts = {{.reads = REGISTER(XMM0) | REGISTER(RDI),
                   .writes = REGISTER(XMM0) | REGISTER(RAX) | REGISTER(RDX)}},
        .part_count = 1,
        .library_instructions = statement->operands[0].number,
        .choice = NO_CHOICE,
    };
    for (const char *hook = statement->hooks; *hook; hook++) {
        const struct operand result = memory_at(hook == statement->hooks ? RDI : RSI, 0);
        struct part *part = &decoded.parts[decoded.part_count++];
        part->reads = REGISTER(XMM0);
        add_access(part, TOUCH_STORE, &result, statement, 's');
    }
    return decoded;
}

/* One element. That its pointers advance delays nothing. */
static struct decoded decode_string_move(const struct statement *statement) {
    const bool copies = statement->mnemonic[0] == 'm';
    const struct operand from = memory_at(RSI, 0);
    const struct operand to = memory_at(RDI, 0);
    struct decoded decoded = {
        .parts = {{.reads = copies ? 0 : REGISTER(RAX)}}, .part_count = 1, .choice = NO_CHOICE};
    add_accesses(&decoded, statement, copies ? &from : NULL, &to);
    return decoded;
}

static bool is_string_move(const struct statement *statement) {
    const char *name = statement->mnemonic;
    return (strncmp(name, "movs", 4) == 0 || strncmp(name, "stos", 4) == 0) && strlen(name) == 5 &&
           strchr("bwlq", name[4]);
}

/* The mnemonic's row, as the operands change it. */
static struct operation operation_in(const struct statement *statement) {
    struct operation operation =
        *operation_of(statement->mnemonic, statement->count, statement->on_vectors);
    const struct operand *source = statement->operands;
    const struct operand *target = source + (statement->count ? statement->count - 1 : 0);
    const bool has_memory = source->kind == IN_MEMORY || target->kind == IN_MEMORY;
    if (statement->count == 3 && strncmp(statement->mnemonic, "imul", 4) == 0)
        operation.traits = WRITES_TARGET;
    if (operation.traits & MERGES && target->kind == IN_REGISTER &&
        (!has_memory || operation.work != WORK_NONE)) {
        operation.traits |= READS_TARGET;
        operation.work = WORK_VECTOR;
    }
    if (operation.traits & WRITES_TARGET && target->is_partial)
        operation.traits |= READS_TARGET;
    /* Loads extend their values for nothing, and reach either kind of register. */
    if (has_memory && operation.traits == WRITES_TARGET && statement->mnemonic[0] == 'm')
        operation.work = WORK_NONE;
    if (operation.traits & JUMPS && !statement->is_indirect)
        operation.traits &= JUMPS | CALLS_OR_RETURNS;
    if (operation.traits & CLEARS &&
        (has_memory || source->registers != target->registers || target->is_partial))
        operation.traits ^= CLEARS;
    return operation;
}

/* As far as the instruction alone says. */
static int32_t stack_change_of(const struct statement *statement, uint32_t traits) {
    const struct operand *source = statement->operands;
    if (traits & (PUSHES | POPS))
        return traits & PUSHES ? -WORD : WORD;
    if (statement->count != 2 || source[1].kind != IN_REGISTER ||
        source[1].registers != REGISTER(RSP))
        return 0;
    if (traits & TAKES_ADDRESS)
        return source->registers == REGISTER(RSP) ? source->number : 0;
    return strncmp(statement->mnemonic, "add", 3) == 0   ? source->number
           : strncmp(statement->mnemonic, "sub", 3) == 0 ? -source->number
                                                         : 0;
}

static struct decoded decode_statement(const struct statement *statement) {
    const struct operation operation = operation_in(statement);
    const uint32_t traits = operation.traits;
    struct decoded decoded = {
        .parts = {{.reads = operation.reads, .writes = operation.writes, .work = operation.work}},
        .part_count = 1,
        .stack_change = stack_change_of(statement, traits),
        .choice = NO_CHOICE,
        .fuses = traits & FUSES,
        .calls_or_returns = traits & CALLS_OR_RETURNS,
    };
    struct part *part = decoded.parts;
    const struct operand top = memory_at(RSP, traits & PUSHES ? -WORD : 0);
    const struct operand *loaded = traits & POPS ? &top : NULL;
    const struct operand *stored = traits & PUSHES ? &top : NULL;
    for (int i = 0; i < statement->count; i++) {
        const struct operand *operand = &statement->operands[i];
        const int behind_target = statement->count - 1 - i;
        const bool reads = behind_target == 0 ? traits & READS_TARGET
                                              : behind_target > 1 || !(traits & HAS_TWO_TARGETS);
        const bool writes = traits & (behind_target == 0   ? WRITES_TARGET
                                      : behind_target == 1 ? WRITES_SOURCE | HAS_TWO_TARGETS
                                                           : 0);
        if (operand->kind == IN_MEMORY && !(traits & TAKES_ADDRESS)) {
            loaded = reads ? operand : loaded;
            stored = writes ? operand : stored;
        } else {
            part->reads |= reads && !(traits & CLEARS) ? operand->registers : 0;
            part->writes |= writes ? operand->registers : 0;
        }
    }
    if (traits & CLEARS)
        part->work = WORK_NONE;
    if (statement->is_indirect)
        part->writes = REGISTER(TEMPORARY);
    if (traits & JUMPS && (statement->is_indirect || part->reads))
        decoded.choice = statement->is_indirect ? TEMPORARY : __builtin_ctzll(part->reads);
    add_accesses(&decoded, statement, loaded, stored);
    return decoded;
}

struct decoded decode_instruction(const char **text) {
    const struct statement statement = read_statement(text);
    if (strcmp(statement.mnemonic, "library") == 0)
        return decode_library_call(&statement);
    return is_string_move(&statement) ? decode_string_move(&statement)
                                      : decode_statement(&statement);
}
