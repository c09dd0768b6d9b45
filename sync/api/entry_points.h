/* What the macros of sync.h expand to. Workloads do not use these names. */
#ifndef SYNC_API_ENTRY_POINTS_H
#define SYNC_API_ENTRY_POINTS_H

#include "support/attributes.h"
#include "sync/api/types.h"

extern const struct sync_traits sync_traits;

#define SYNC_SITE(kind, mutability)                                                            \
    __extension__({                                                                            \
        static const struct sync_site sync_site_here = {__FILE__, __LINE__, kind, mutability}; \
        &sync_site_here;                                                                       \
    })
#define SYNC_REGION_SITE(mutability) SYNC_SITE(SYNC_SITE_REGION, mutability)
#define SYNC_UPDATE_SITE SYNC_SITE(SYNC_SITE_UPDATE, SYNC_IMMUTABLE)
#define SYNC_WAIT_SITE(kind) SYNC_SITE(kind, SYNC_MUTABLE)

/* ---- Sections ---- */

SYNC_PURE void sync_section_begin(const struct sync_section *section);
SYNC_PURE void sync_section_end(const struct sync_section *section);
SYNC_PURE void sync_chunk_begin(const struct sync_site *site);
SYNC_PURE void sync_chunk_end(const struct sync_site *site);
SYNC_PURE void sync_stm_attempt(void);
void sync_operation_end_at(const struct sync_site *site);
void sync_count_cas_failure(void);
/* For the runtime's own words, whose failures are not the workload's. */
#define SYNC_UNCOUNTED_CAS(word, expected, value) \
    __atomic_compare_exchange_n(word, expected, value, false, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST)

/* clang-format off */
/* GCC 12 miscompiles a function that holds one transaction inside another: it instruments code
 * outside both. So sections nest only through calls, and the alloca keeps those from being inlined.
 * At -O0 nothing is inlined, and GCC would hold the alloca unsafe. */
#if defined(SYNC_STM) && defined(__OPTIMIZE__)
#define SYNC_TRANSACTION \
    __attribute__((unused)) const void *sync_no_inlining = __builtin_alloca(1); \
    __transaction_atomic { sync_stm_attempt();
#elif defined(SYNC_STM)
#define SYNC_TRANSACTION __transaction_atomic { sync_stm_attempt();
#else
#define SYNC_TRANSACTION {
#endif
enum { sync_nesting = 0 };
#define SYNC_BODY_OPEN \
    enum { sync_nesting = sync_nesting + 1 }; \
    _Static_assert(sync_nesting == 1, "put the inner section in a function of its own"); \
    SYNC_TRANSACTION

#define SYNC_SECTION_OPEN(site, locks, count) \
    { \
        const struct sync_section sync_section_here = {site, locks, count}; \
        sync_section_begin(&sync_section_here); \
        SYNC_BODY_OPEN
#define SYNC_SECTION_BEGIN(site, count, ...) \
    SYNC_SECTION_OPEN(site, ((sync_lock *[]){__VA_ARGS__}), count)
#define SYNC_SECTION_END() \
        } \
        sync_section_end(&sync_section_here); \
    }

/* Tested inline, so that a chunk costs the other variants next to nothing. */
#define SYNC_CHUNK_OPEN(site) \
    { \
        const struct sync_site *const sync_chunk_here = site; \
        if (sync_traits.sees_chunks) \
            sync_chunk_begin(sync_chunk_here); \
        SYNC_BODY_OPEN
#define SYNC_CHUNK_CLOSE() \
        } \
        if (sync_traits.sees_chunks) \
            sync_chunk_end(sync_chunk_here); \
    }

/* ---- One-word updates ---- */

#define SYNC_FOR_EACH_WORD_TYPE(X) \
    X(int32_t, i32) X(uint32_t, u32) X(int64_t, i64) X(uint64_t, u64) X(float, f32) X(double, f64)

#define SYNC_UPDATE(operation, lock, ...) \
    _Generic(*SYNC_FIRST(__VA_ARGS__, unused), \
        int32_t: sync_##operation##_i32, uint32_t: sync_##operation##_u32, \
        int64_t: sync_##operation##_i64, uint64_t: sync_##operation##_u64, \
        float: sync_##operation##_f32, double: sync_##operation##_f64) \
    (SYNC_UPDATE_SITE, lock, __VA_ARGS__)
/* clang-format on */

#define SYNC_FIRST(first, ...) (first)
#define SYNC_POINTER_UPDATE(operation, ...) sync_##operation##_ptr(SYNC_UPDATE_SITE, __VA_ARGS__)

#define SYNC_DECLARE_UPDATES(T, tag)                                                        \
    T sync_read_##tag(const struct sync_site *site, sync_lock *lock, T *word);              \
    T sync_add_##tag(const struct sync_site *site, sync_lock *lock, T *word, T value);      \
    T sync_min_##tag(const struct sync_site *site, sync_lock *lock, T *word, T value);      \
    T sync_max_##tag(const struct sync_site *site, sync_lock *lock, T *word, T value);      \
    T sync_swap_##tag(const struct sync_site *site, sync_lock *lock, T *word, T value);     \
    bool sync_cas_##tag(const struct sync_site *site, sync_lock *lock, T *word, T expected, \
                        T value);                                                           \
    void sync_accumulate_##tag(const struct sync_site *site, sync_lock *lock, T *words,     \
                               const T *values, size_t count);
SYNC_FOR_EACH_WORD_TYPE(SYNC_DECLARE_UPDATES)

void *sync_read_ptr(const struct sync_site *site, sync_lock *lock, void *word);
void *sync_swap_ptr(const struct sync_site *site, sync_lock *lock, void *word, void *value);
bool sync_cas_ptr(const struct sync_site *site, sync_lock *lock, void *word, void *expected,
                  void *value);

/* ---- Multi-word updates ---- */

#define SYNC_WIDE(word)                                                                           \
    __extension__({                                                                               \
        _Static_assert(sizeof(__typeof__(*(word))) == 8, "multi-word updates take 64-bit words"); \
        word;                                                                                     \
    })
#define SYNC_MULTI(function, ...)                                                   \
    __extension__({                                                                 \
        struct word_update sync_changes[] = {__VA_ARGS__};                          \
        _Static_assert(COUNT_OF(sync_changes) <= SYNC_MAX_WORDS, "too many words"); \
        function(SYNC_UPDATE_SITE, sync_changes, COUNT_OF(sync_changes));           \
    })

bool sync_multi_cas_at(const struct sync_site *site, struct word_update *updates, int count);
void sync_multi_add_at(const struct sync_site *site, struct word_update *updates, int count);
int64_t sync_multi_read_slowly(const struct sync_site *site, sync_lock *lock, void *word);
/* The MAD instruction itself, which counts nothing. */
bool sync_mad_cas(struct word_update *updates, int count);
void sync_count_multi_cas(const struct sync_site *site);
void sync_count_failed_multi_cas(const struct sync_site *site);

/* Whether a retry succeeds hangs on how soon it follows a failure. So under MAD this stores only
 * the operands that the instruction would have in registers, and issues it from the caller. */
static ALWAYS_INLINE bool sync_multi_cas_inline(const struct sync_site *site,
                                                const struct word_update *changes, int count) {
    struct word_update updates[SYNC_MAX_WORDS];
#pragma GCC unroll 4
    for (int i = 0; i < count; i++) {
        updates[i].word = changes[i].word;
        updates[i].value = changes[i].value;
        updates[i].expected = changes[i].expected;
    }
    if (sync_traits.has_mad_instruction) {
        const bool done = sync_mad_cas(updates, count);
        if (done)
            sync_count_multi_cas(site);
        else
            sync_count_failed_multi_cas(site);
        return done;
    }
#pragma GCC unroll 4
    for (int i = 0; i < count; i++)
        updates[i].lock = changes[i].lock;
    return sync_multi_cas_at(site, updates, count);
}

/* Integers that may stand for the bits of any word. */
typedef uint32_t __attribute__((may_alias)) sync_bits32;
typedef uint64_t __attribute__((may_alias)) sync_bits64;

/* Values have their top two bits equal. */
static inline bool sync_is_multi_value(uint64_t bits) {
    return (bits + (UINT64_C(1) << 62)) >> 63 == 0;
}

static inline int64_t sync_multi_read_at(const struct sync_site *site, sync_lock *lock,
                                         void *word) {
    const sync_bits64 *source = word;
    if (sync_traits.plain_multi_reads) {
        const uint64_t bits = __atomic_load_n(source, __ATOMIC_SEQ_CST);
        if (sync_is_multi_value(bits))
            return (int64_t)bits;
    } else if (sync_traits.has_mad_instruction) {
        return (int64_t)__atomic_load_n(source, __ATOMIC_SEQ_CST);
    }
    return sync_multi_read_slowly(site, lock, word);
}

/* ---- Waiting ---- */

void sync_barrier_at(const struct sync_site *site);
void sync_barrier_speculative_at(const struct sync_site *site);
void sync_flag_wait_at(const struct sync_site *site, sync_flag *flag, uint32_t count);

#endif
