/* The machine keys of hardware transactions. docs/machines.md explains each. */
#ifndef SYNC_SIM_MECHANISMS_HTM_KEYS_H
#define SYNC_SIM_MECHANISMS_HTM_KEYS_H

#include "sync/sim/machines/machine.h"

enum { MAX_SPECULATION_IDS = 4096 };
enum id_reclaim { RECLAIM_SINGLY, RECLAIM_PERIODICALLY };
enum l1_mode { L1_KEEP, L1_BYPASS, L1_FLUSH };
enum conflict_grain { GRAIN_LINE, GRAIN_WORD };
enum interrupted { INTERRUPTS_LOSER, INTERRUPTS_BOTH };

extern struct htm_machine {
    uint64_t commit_latency, read_level, write_level, lines, shared_ways, ids, id_reclaim_latency;
    uint64_t id_reclaim, l1, grain, interrupts, detection, subscription;
} htm_machine;

extern const struct machine_key htm_keys[];

void htm_read_keys(void);

#endif
