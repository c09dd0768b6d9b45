/* Predicts which block follows a conditional or an indirect jump, after TAGE (Seznec and Michaud,
 * "A case for (partially) tagged geometric history length branch prediction"). Each jump has a
 * guess of its own, which tables for ever longer histories may overrule. Returns are always right.
 */
#ifndef SYNC_SIM_CORES_OOO_PREDICTOR_H
#define SYNC_SIM_CORES_OOO_PREDICTOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { SHORTEST_HISTORIES = 1 << 6 };

struct guess {
    uint32_t block; /* its number */
    uint16_t tag;
    uint8_t confidence;
    bool is_useful;
};

struct jump {
    /* The guess's block, as long as the jump has gone nowhere else. Till then it is predicted, and
     * stays out of the history. */
    uint64_t only_block;
    struct guess guess;
    uint64_t hash;
    /* By the last few outcomes, which every table sees: a bit for each table in which it has had an
     * entry. That spares most look-ups. */
    uint8_t tables_used[SHORTEST_HISTORIES];
};

struct predictor {
    struct jump *jumps;   /* by the number of their blocks */
    struct guess *tables; /* interleaved; NULL if there are none */
    int index_shift;
    uint64_t history, older_history; /* a bit for each outcome, the newest lowest */
};

struct predictor predictor_create(size_t jumps, size_t entries_in_table);

/* For a jump that goes elsewhere than to its only_block: 1 if the predictor would not have chosen
 * the block `actual`, which it then learns. A jump that it has never seen is taken to fall through.
 */
uint64_t predictor_mispredicts(struct predictor *predictor, struct jump *jump, uint32_t actual,
                               bool falls_through);

#endif
