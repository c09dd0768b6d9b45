#include "datastructs/common/multi_counter.h"

static int64_t increment_in_region(struct multi_counter *counter) {
    int64_t *words = counter->words;
    int64_t sum;
    SYNC_BEGIN(&counter->lock, SYNC_IMMUTABLE)
        sum = words[0]++ + words[1]++ + words[2]++ + words[3]++;
    SYNC_END()
    return sum;
}

static int64_t increment_by_cas(struct multi_counter *counter) {
    sync_lock *lock = &counter->lock;
    int64_t *words = counter->words;
    int64_t old[MULTI_COUNTER_WORDS];
    sync_operation_begin_unguarded();
    do {
        old[0] = sync_multi_read(lock, &words[0]);
        old[1] = sync_multi_read(lock, &words[1]);
        old[2] = sync_multi_read(lock, &words[2]);
        old[3] = sync_multi_read(lock, &words[3]);
    } while (!sync_multi_cas(SYNC_CHANGE(lock, &words[0], old[0], old[0] + 1),
                             SYNC_CHANGE(lock, &words[1], old[1], old[1] + 1),
                             SYNC_CHANGE(lock, &words[2], old[2], old[2] + 1),
                             SYNC_CHANGE(lock, &words[3], old[3], old[3] + 1)));
    sync_operation_end();
    return old[0] + old[1] + old[2] + old[3];
}

int64_t multi_counter_increment(struct multi_counter *counter) {
    return sync_form() == SYNC_FORM_REGION ? increment_in_region(counter)
                                           : increment_by_cas(counter);
}
