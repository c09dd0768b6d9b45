/* What the forms of the deque share. */
#include "datastructs/common/concurrent_deque.h"

const struct deque_form *deque_form(enum deque_use use) {
    static const struct deque_form *const lock_free[] = {
        [DEQUE_AS_STACK] = &stack_lock_free,
        [DEQUE_AS_QUEUE] = &queue_lock_free,
        [DEQUE_AT_BOTH_ENDS] = &deque_lock_free,
    };
    if (sync_form() == SYNC_FORM_LOCK_FREE)
        return lock_free[use];
    return sync_form() == SYNC_FORM_REGION ? &deque_in_regions : &deque_multi_word;
}
