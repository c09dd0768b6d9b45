/* The out-of-order core's machine keys. docs/machines.md explains each. */
#ifndef SYNC_SIM_CORES_OOO_KEYS_H
#define SYNC_SIM_CORES_OOO_KEYS_H

#include "sync/sim/machines/topology.h"

enum { MOST_MISS_REGISTERS = 256 };

/* X(key, least, most) */
#define OOO_KEYS(X)                           \
    X(dispatch_width, 1, 16)                  \
    X(reorder_buffer, 1, 1 << 16)             \
    X(load_queue, 1, 1 << 16)                 \
    X(miss_registers, 1, MOST_MISS_REGISTERS) \
    X(integer_units, 1, 16)                   \
    X(float_units, 1, 16)                     \
    X(load_units, 1, 16)                      \
    X(store_units, 1, 16)                     \
    X(branch_units, 1, 16)                    \
    X(call_interval, 0, 1000)                 \
    X(l1_latency, 1, 1000)                    \
    X(float_load_latency, 1, 1000)            \
    X(forward_latency, 0, 1000)               \
    X(spill_latency, 0, 1000)                 \
    X(float_forward_latency, 0, 1000)         \
    X(multiply_latency, 1, 1000)              \
    X(divide_latency, 1, 1000)                \
    X(float_add_latency, 1, 1000)             \
    X(float_multiply_latency, 1, 1000)        \
    X(float_divide_latency, 1, 1000)          \
    X(square_root_latency, 1, 1000)           \
    X(divider_interval, 1, 1000)              \
    X(vector_latency, 1, 1000)                \
    X(transfer_latency, 1, 1000)              \
    X(mispredict_latency, 0, 1000)            \
    X(predictor_entries, 0, 1 << 20)

struct ooo_machine {
#define FIELD(key, ...) uint64_t key;
    OOO_KEYS(FIELD)
#undef FIELD
};

extern struct ooo_machine ooo_machine;

/* SMT siblings split the core's queues evenly. */
static inline uint64_t ooo_share_of(uint64_t entries) {
    const uint64_t share = entries / (uint64_t)topology.threads_per_core;
    return share ? share : 1;
}

#endif
