/* Translated code calls this without saving the vector registers. */
#include "sync/sim/cores/ooo/predictor.h"

#include "support/attributes.h"
#include "sync/sim/engine/host_memory.h"

enum { TABLES = 4, MOST_CONFIDENT = 3 };

#define HASH_FACTOR UINT64_C(0x9e3779b97f4a7c15)

struct predictor predictor_create(size_t jumps, size_t entries_in_table) {
    const size_t entries = TABLES * entries_in_table;
    return (struct predictor){
        .jumps = map_lazily(jumps * sizeof(struct jump)),
        .tables = entries ? table_alloc(entries * sizeof(struct guess)) : NULL,
        .index_shift = __builtin_clzll(entries_in_table | 2) + 1,
    };
}

/* Whether it was right. A guess gives way only when it has no confidence left. */
static bool guess_learn(struct guess *guess, uint32_t block, uint8_t most_confident) {
    const bool is_right = guess->block == block;
    if (is_right)
        guess->confidence += guess->confidence < most_confident;
    else if (guess->confidence)
        guess->confidence--;
    else
        guess->block = block;
    return is_right;
}

/* Also sets the tag that the entry has if it is the jump's. The tables see 6, 18, 54 and 128
 * outcomes. */
static ALWAYS_INLINE struct guess *entry_for(const struct predictor *predictor,
                                             const struct jump *jump, int table, uint16_t *tag) {
    static const uint64_t seen[TABLES] = {SHORTEST_HISTORIES - 1, UINT64_MAX >> (64 - 18),
                                          UINT64_MAX >> (64 - 54), UINT64_MAX};
    const uint64_t older = table == TABLES - 1 ? predictor->older_history * HASH_FACTOR : 0;
    const uint64_t hash = ((predictor->history & seen[table]) + older + jump->hash) * HASH_FACTOR;
    *tag = (uint16_t)(hash >> 24);
    return &predictor->tables[(hash >> predictor->index_shift) * TABLES + table];
}

static ALWAYS_INLINE uint8_t *tables_used(const struct predictor *predictor, struct jump *jump) {
    return &jump->tables_used[predictor->history % SHORTEST_HISTORIES];
}

/* The jump's entry for the longest history among the tables below *table, which becomes the one
 * that has it. If none has, the jump's own guess. */
static ALWAYS_INLINE struct guess *longest_match(const struct predictor *predictor,
                                                 struct jump *jump, int *table) {
    const unsigned used = *tables_used(predictor, jump);
    if (!used)
        return &jump->guess;
#pragma GCC unroll 8
    for (int each = TABLES - 1; each >= 0; each--) {
        if (each >= *table || !(used >> each & 1))
            continue;
        uint16_t tag;
        struct guess *entry = entry_for(predictor, jump, each, &tag);
        if (entry->tag == tag) {
            *table = each;
            return entry;
        }
    }
    return &jump->guess;
}

static void add_entry(struct predictor *predictor, struct jump *jump, uint32_t actual, int table) {
    for (uint16_t tag; table < TABLES; table++) {
        struct guess *entry = entry_for(predictor, jump, table, &tag);
        if (!entry->is_useful) {
            *entry = (struct guess){.block = actual, .tag = tag};
            *tables_used(predictor, jump) |= (uint8_t)(1 << table);
            return;
        }
        entry->is_useful = false;
    }
}

static ALWAYS_INLINE void note_outcome(struct predictor *predictor, bool falls_through) {
    predictor->older_history = predictor->older_history << 1 | predictor->history >> 63;
    predictor->history = predictor->history << 1 | falls_through;
}

/* From the longest match on. The longest history decides whose entry has been right before. If that
 * is wrong, and so is any newer entry, a longer history gets one. */
static NEVER_INLINE uint64_t learn(struct predictor *predictor, struct jump *jump, uint32_t actual,
                                   bool falls_through, struct guess *guess, int table) {
    if (!jump->guess.block) {
        *jump = (struct jump){.only_block = actual,
                              .guess = {.block = actual, .confidence = 1},
                              .hash = (uint64_t)(jump - predictor->jumps) * HASH_FACTOR};
        return !falls_through;
    }
    jump->only_block = 0;
    if (!predictor->tables)
        return !guess_learn(guess, actual, 1);
    const int longer = guess == &jump->guess ? 0 : guess->block == actual ? TABLES : table + 1;
    for (; guess != &jump->guess && !guess->confidence;
         guess = longest_match(predictor, jump, &table))
        guess_learn(guess, actual, MOST_CONFIDENT);
    guess->is_useful |= guess->block == actual && jump->guess.block != actual;
    const bool is_right = guess_learn(guess, actual, MOST_CONFIDENT);
    if (!is_right)
        add_entry(predictor, jump, actual, longer);
    note_outcome(predictor, falls_through);
    return !is_right;
}

uint64_t predictor_mispredicts(struct predictor *predictor, struct jump *jump, uint32_t actual,
                               bool falls_through) {
    int table = TABLES;
    struct guess *guess = longest_match(predictor, jump, &table);
    /* Mostly there is nothing to learn. */
    if (guess->block != actual || guess->confidence < MOST_CONFIDENT ||
        (!guess->is_useful && jump->guess.block != actual))
        return learn(predictor, jump, actual, falls_through, guess, table);
    note_outcome(predictor, falls_through);
    return 0;
}
