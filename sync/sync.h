/* Everything a workload says about synchronization. The variant that it is linked with decides
 * what each construct does; docs/adding-a-workload.md has that table.
 *
 * Three rules make one source right under every variant:
 *  1. Workers share only static data and memory from sync_alloc or sync_new, never a stack.
 *  2. All concurrent accesses to a word use one family: regions, updates, multi-word updates or
 *     sync_atomic_*. After a barrier the family may change, and plain C may read the word.
 *  3. A thread waits only in a barrier, sync_flag_wait or sync_pause.
 *
 * Set-up and verification may use sections and updates too; they count for nothing there. */
#ifndef SYNC_SYNC_H
#define SYNC_SYNC_H

#include "sync/api/entry_points.h"

/* ---- Threads ---- */

#define SYNC_MAX_THREADS 256

int sync_thread_count(void);
/* From 0. Also 0 during set-up and verification. */
SYNC_PURE int sync_thread_id(void);

struct sync_range {
    int64_t begin, end;
};

/* Part `part` of [0, count), cut into `parts` adjacent ranges that differ by at most one. */
static inline struct sync_range sync_share(int64_t count, int part, int parts) {
    return (struct sync_range){count * part / parts, count * (part + 1) / parts};
}

/* ---- Memory ---- */

/* Data this far apart never shares a cache line. */
#define SYNC_LINE 128

/* A zeroed array, aligned to SYNC_LINE, that lasts until exit. For set-up. */
void *sync_alloc(size_t count, size_t size);

/* An uninitialized block, aligned to 16. Both calls roll back with a transaction. */
SYNC_SAFE void *sync_new(size_t bytes);
SYNC_SAFE void sync_delete(void *block);

/* ---- Regions and chunks ----
 *
 *     SYNC_BEGIN(&account->lock, SYNC_IMMUTABLE)
 *         account->balance += amount;
 *     SYNC_END()
 *
 * The body is plain C that may run more than once. It may call a function that holds another
 * region, but use no update, barrier or wait, and it must not jump out. A function that it calls in
 * another file is declared and defined SYNC_SAFE.
 *
 * A zeroed sync_lock is ready for use. The last argument is an enum sync_mutability. */
/* clang-format off */
#define SYNC_BEGIN(lock, mutability) SYNC_SECTION_BEGIN(SYNC_REGION_SITE(mutability), 1, lock)
/* Takes two locks in a safe order. They may be the same. */
#define SYNC_BEGIN_PAIR(first, second, mutability) \
    SYNC_SECTION_BEGIN(SYNC_REGION_SITE(mutability), 2, first, second)
#define SYNC_END() SYNC_SECTION_END()
/* clang-format on */

/* Work that needs no protection. Transactional variants run it as a transaction, and barrier
 * speculation checks at its end whether it can commit. The rules of a region's body apply. */
#define SYNC_CHUNK_BEGIN(mutability) SYNC_CHUNK_OPEN(SYNC_SITE(SYNC_SITE_CHUNK, mutability))
#define SYNC_CHUNK_END() SYNC_CHUNK_CLOSE()

/* Inside a region: a memcpy into private memory that the transaction does not track, like STAMP's
 * early release. The copy may be stale or torn, so the region must check what it relies on. */
SYNC_PURE void sync_peek(void *to, const void *from, size_t bytes);

/* ---- One-word updates ----
 *
 * The word is a 32- or 64-bit integer, a float or a double. `lock` guards it in the variants that
 * use mutexes. Each returns the old value, except that a CAS returns whether it succeeded. */
#define sync_read(lock, word) SYNC_UPDATE(read, lock, word)
#define sync_add(lock, word, value) SYNC_UPDATE(add, lock, word, value)
#define sync_min(lock, word, value) SYNC_UPDATE(min, lock, word, value)
#define sync_max(lock, word, value) SYNC_UPDATE(max, lock, word, value)
#define sync_swap(lock, word, value) SYNC_UPDATE(swap, lock, word, value)
#define sync_cas(lock, word, expected, value) SYNC_UPDATE(cas, lock, word, expected, value)

/* The same for a word that is any object pointer. */
#define sync_read_pointer(lock, word) SYNC_POINTER_UPDATE(read, lock, word)
#define sync_swap_pointer(lock, word, value) SYNC_POINTER_UPDATE(swap, lock, word, value)
#define sync_cas_pointer(lock, word, expected, value) \
    SYNC_POINTER_UPDATE(cas, lock, word, expected, value)

/* words[i] += values[i] for `count` independent words: one section under a lock or a transaction,
 * an atomic add per word without locks, and four words at a time with MAD. */
#define sync_accumulate(lock, words, values, count) \
    SYNC_UPDATE(accumulate, lock, words, values, count)

/* ---- Multi-word updates ----
 *
 * Up to SYNC_MAX_WORDS 64-bit words change as one step. They hold pointers, or integers
 * in [-2^62, 2^62): the software multi-CAS needs the other bit patterns. Each argument is a
 * SYNC_CHANGE or a SYNC_DELTA. A CAS names each word once; an add may repeat one. */
#define SYNC_CHANGE(lock, word, expected, value) \
    ((struct word_update){SYNC_WIDE(word), (uint64_t)(value), (uint64_t)(expected), 0, lock})
#define SYNC_DELTA(lock, word, delta) SYNC_CHANGE(lock, word, 0, delta)

#define sync_multi_cas(...) SYNC_MULTI(sync_multi_cas_inline, __VA_ARGS__)
#define sync_multi_add(...) SYNC_MULTI(sync_multi_add_at, __VA_ARGS__)
/* A CAS of an array of 1 to SYNC_MAX_WORDS changes, each a struct word_update. */
#define sync_multi_cas_array(changes, count) sync_multi_cas_at(SYNC_UPDATE_SITE, changes, count)
/* The only way to read such a word while others may change it. */
#define sync_multi_read(lock, word) \
    ((__typeof__(*(word)))sync_multi_read_at(SYNC_UPDATE_SITE, lock, SYNC_WIDE(word)))

/* ---- Operations with more than one form ----
 *
 * Where lock-free code is another algorithm, write each form and pick by sync_form(). A workload
 * with no multi-word form uses its lock-free one for both. */
static inline enum sync_form sync_form(void) {
    return sync_traits.form;
}

/* Bracket a lock-free or multi-word operation. It counts as one section, whatever updates it
 * makes, and no block that it can reach is reclaimed before it ends. They do not nest. */
void sync_operation_begin(void);
/* For one that reads no block that another thread may retire. It saves an atomic swap. */
void sync_operation_begin_unguarded(void);
#define sync_operation_end() sync_operation_end_at(SYNC_SITE(SYNC_SITE_OPERATION, SYNC_MUTABLE))
/* Deletes an unlinked block from sync_new once no operation can still hold it. */
void sync_retire(void *block);

/* Hardware atomics on plain integers and pointers, for the lock-free form. Sequentially
 * consistent, except that sync_atomic_store only releases. A failed CAS updates *expected. */
#define sync_atomic_load(word) __atomic_load_n(word, __ATOMIC_SEQ_CST)
#define sync_atomic_store(word, value) __atomic_store_n(word, value, __ATOMIC_RELEASE)
#define sync_atomic_swap(word, value) __atomic_exchange_n(word, value, __ATOMIC_SEQ_CST)
#define sync_atomic_add(word, value) __atomic_fetch_add(word, value, __ATOMIC_SEQ_CST)
#define sync_atomic_cas(word, expected, value) \
    (SYNC_UNCOUNTED_CAS(word, expected, value) || (sync_count_cas_failure(), false))

/* ---- Waiting ---- */

/* No thread passes until all have arrived. */
#define sync_barrier() sync_barrier_at(SYNC_WAIT_SITE(SYNC_SITE_BARRIER))
/* The same to the program, but a variant may run on past it speculatively. All threads use the
 * same kind in an episode. */
#define sync_barrier_speculative() sync_barrier_speculative_at(SYNC_WAIT_SITE(SYNC_SITE_BARRIER))

/* A flag counts how often it has been raised. It starts zeroed. What a thread wrote before it
 * raised the flag is visible to one that has waited for that. */
void sync_flag_raise(sync_flag *flag);
uint32_t sync_flag_count(const sync_flag *flag);
#define sync_flag_wait(flag, count) sync_flag_wait_at(SYNC_WAIT_SITE(SYNC_SITE_FLAG), flag, count)
/* Only while no other thread uses the flag. */
void sync_flag_reset(sync_flag *flag);

/* Call in each round of a loop that polls for another thread's work. */
void sync_pause(void);

#endif
