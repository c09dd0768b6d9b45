#include "sync/runtime/mad.h"

#include "local.h"

bool mad_execute(enum word_operation operation, enum word_type type, struct word_update *updates,
                 int count) {
    return mad_instruction(operation, type, updates, count);
}

bool sync_mad_cas(struct word_update *updates, int count) {
    return mad_instruction(WORD_CAS, WORD_u64, updates, count);
}
