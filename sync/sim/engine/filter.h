/* A table, by host address, of accesses that would hit and change nothing but a line's age and the
 * record of its touched bytes. The hooks settle those without entering the simulator. It only saves
 * host time: no simulated figure depends on what it holds. */
#ifndef SYNC_SIM_ENGINE_FILTER_H
#define SYNC_SIM_ENGINE_FILTER_H

#include "sync/sim/engine/address_space.h"
#include "sync/sim/engine/hooks.h"
#include "sync/sim/machines/machine.h"

enum { FILTER_GRAIN = 1 << FILTER_GRAIN_SHIFT };

/* A tag is the address of a grain. No address is near this one. */
#define NO_TAG (UINTPTR_MAX / 2 + 1)

/* A bit for each byte of one grain. */
struct marks {
    uint64_t read, written;
};

struct filter_entry {
    alignas(1 << FILTER_ENTRY_SHIFT) uintptr_t read_tag;
    uintptr_t write_tag;
    uint64_t *age;
    struct marks *marks;
};

_Static_assert(offsetof(struct filter_entry, write_tag) == FILTER_WRITE_TAG &&
                   offsetof(struct filter_entry, age) == FILTER_AGE &&
                   offsetof(struct filter_entry, marks) == FILTER_MARKS &&
                   offsetof(struct marks, written) == MARKS_WRITTEN,
               "hooks.S reads these fields");

struct filter {
    struct filter_entry entries[FILTER_ENTRIES];
};

/* A use sets a line's age to the next value of this count. */
extern uint64_t sim_uses;
/* The age of what only its own core can reach. Such an access need not wait for the core's turn. */
extern uint64_t *sim_private_age;

static inline struct filter_entry *filter_entry(struct filter *filter, const void *address) {
    return &filter->entries[(uintptr_t)address / FILTER_GRAIN % FILTER_ENTRIES];
}

/* The entry that would settle the access, or NULL. */
static inline const struct filter_entry *filter_find(struct filter *filter, const char *address,
                                                     uint32_t size, bool writes) {
    const struct filter_entry *entry = filter_entry(filter, address);
    const uintptr_t offset = (uintptr_t)address - (writes ? entry->write_tag : entry->read_tag);
    return offset <= FILTER_GRAIN - size ? entry : NULL;
}

/* `marks` are those of the address's grain, or NULL if no one wants them. */
static inline void filter_admit(struct filter *filter, const void *address, bool writes,
                                uint64_t *age, struct marks *marks) {
    static struct marks unwanted;
    const uintptr_t tag = (uintptr_t)address / FILTER_GRAIN * FILTER_GRAIN;
    /* For the host's sake: programs mostly go on to the next lines. */
    __builtin_prefetch(&filter->entries[((uintptr_t)address / FILTER_GRAIN + 2) % FILTER_ENTRIES]);
    *filter_entry(filter, address) =
        (struct filter_entry){tag, writes ? tag : NO_TAG, age, marks ? marks : &unwanted};
}

/* `data` is the start of a line. Whatever shares its entries goes too: to look first would cost a
 * miss on the host. */
static inline void filter_forget(struct filter *filter, const uint8_t *data) {
    struct filter_entry *first = filter_entry(filter, data);
    first->read_tag = first->write_tag = NO_TAG;
    if (machine.line_bytes > FILTER_GRAIN) {
        struct filter_entry *last = filter_entry(filter, data + FILTER_GRAIN);
        last->read_tag = last->write_tag = NO_TAG;
    }
}

static inline struct filter *filter_clear(struct filter *filter) {
    for (size_t i = 0; i < FILTER_ENTRIES; i++)
        filter->entries[i].read_tag = filter->entries[i].write_tag = NO_TAG;
    return filter;
}

_Static_assert(SYNC_LINE <= 2 * FILTER_GRAIN, "a line has a first and a last grain, and no other");

#endif
