/* Updates of up to four words as one step, in each of the three forms. */
#include "sync/runtime/mad.h"
#include "sync/runtime/software_mcas.h"
#include "sync/runtime/thread.h"

static ALWAYS_INLINE bool apply_in_section(const struct sync_site *site,
                                           enum word_operation operation,
                                           struct word_update *updates, int count) {
    sync_lock *locks[SYNC_MAX_WORDS];
    for (int i = 0; i < count; i++)
        locks[i] = updates[i].lock;
    bool done;
    SYNC_SECTION_OPEN(site, locks, count)
        done = words_apply(operation, WORD_u64, updates, count);
    SYNC_SECTION_END()
    return done;
}

/* A constant count unrolls the loops, so the section is as short as one written by hand. */
static ALWAYS_INLINE bool update_in_section(const struct sync_site *site,
                                            enum word_operation operation,
                                            struct word_update *updates, int count) {
    switch (count) {
    case 1:
        return apply_in_section(site, operation, updates, 1);
    case 2:
        return apply_in_section(site, operation, updates, 2);
    case 3:
        return apply_in_section(site, operation, updates, 3);
    default:
        return apply_in_section(site, operation, updates, SYNC_MAX_WORDS);
    }
}

static bool try_to_add(const struct word_update *updates, int count) {
    struct word_update sums[SYNC_MAX_WORDS];
    int distinct = 0;
    for (int i = 0; i < count; i++) {
        int same = 0;
        while (same < distinct && sums[same].word != updates[i].word)
            same++;
        if (same == distinct) {
            sums[distinct++].word = updates[i].word;
            sums[same].value = sums[same].expected = mcas_read(updates[i].word);
        }
        sums[same].value += updates[i].value;
    }
    return mcas_execute(sums, distinct);
}

void sync_count_multi_cas(const struct sync_site *site) {
    thread_count_update(this_thread(), site);
}

void sync_count_failed_multi_cas(const struct sync_site *site) {
    struct thread *self = this_thread();
    self->counters.cas_failures++;
    thread_count_update(self, site);
}

bool sync_multi_cas_at(const struct sync_site *site, struct word_update *updates, int count) {
    if (sync_form() == SYNC_FORM_REGION)
        return update_in_section(site, WORD_CAS, updates, count);
    const bool done = sync_form() == SYNC_FORM_MULTI_WORD ? sync_mad_cas(updates, count)
                                                          : mcas_execute(updates, count);
    struct thread *self = this_thread();
    self->counters.cas_failures += !done;
    thread_count_update(self, site);
    return done;
}

void sync_multi_add_at(const struct sync_site *site, struct word_update *updates, int count) {
    if (sync_form() == SYNC_FORM_REGION) {
        update_in_section(site, WORD_ADD, updates, count);
        return;
    }
    struct thread *self = this_thread();
    if (sync_form() == SYNC_FORM_MULTI_WORD)
        mad_execute(WORD_ADD, WORD_u64, updates, count);
    else
        while (!try_to_add(updates, count))
            self->counters.cas_failures++;
    thread_count_update(self, site);
}

int64_t sync_multi_read_slowly(const struct sync_site *site, sync_lock *lock, void *word) {
    if (sync_form() == SYNC_FORM_REGION)
        return sync_read_i64(site, lock, word);
    if (sync_form() == SYNC_FORM_LOCK_FREE)
        return (int64_t)mcas_read(word);
    struct word_update update = {.word = word};
    mad_execute(WORD_READ, WORD_u64, &update, 1);
    return (int64_t)update.old;
}
