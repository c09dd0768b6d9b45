/* Each variable has a word for its move. In regions a sorted list leads to the words of the moves
 * that wait. Without locks a thread claims the best word that it sees by a CAS. */
#include "apps/bayes/agenda.h"

static struct {
    alignas(SYNC_LINE) struct item_list list;
    sync_lock lock;
    alignas(SYNC_LINE) int64_t keys[MAX_VARIABLES]; /* without locks, 0 for none */
} agenda;

/* A key holds the whole move, with its gain in steps of 1/1024. Every key is negative, and a better
 * move has a lower one. */
enum { KINDS = 4, GAIN_STEPS = 1024 };
static const int64_t gain_offset = INT64_C(1) << 40;

static int64_t key_of(struct move move) {
    const int64_t steps = gain_offset + (int64_t)(move.gain * GAIN_STEPS);
    return -(((steps * KINDS + move.kind) * MAX_VARIABLES + move.from) * MAX_VARIABLES + move.to);
}

/* Leaves out the gain, which nothing needs once the move is taken. */
static struct move move_of(int64_t key) {
    return (struct move){.kind = -key / MAX_VARIABLES / MAX_VARIABLES % KINDS,
                         .from = (int)(-key / MAX_VARIABLES % MAX_VARIABLES),
                         .to = (int)(-key % MAX_VARIABLES)};
}

SYNC_PURE static int compare_keys(const void *first, const void *second) {
    const int64_t *one = first;
    const int64_t *other = second;
    return (*one > *other) - (*one < *other);
}

void agenda_add(struct move move) {
    const int64_t key = key_of(move);
    if (sync_form() != SYNC_FORM_REGION) {
        sync_operation_begin_unguarded();
        sync_atomic_store(&agenda.keys[move.to], key);
        sync_operation_end();
        return;
    }
    SYNC_BEGIN(&agenda.lock, SYNC_MUTABLE)
        agenda.keys[move.to] = key;
        item_list_insert(&agenda.list, &agenda.keys[move.to], compare_keys);
    SYNC_END()
}

static int64_t take_in_region(void) {
    int64_t key;
    SYNC_BEGIN(&agenda.lock, SYNC_MUTABLE)
        const int64_t *first = item_list_pop(&agenda.list);
        key = first ? *first : 0;
    SYNC_END()
    return key;
}

static int64_t take_by_cas(void) {
    int64_t best;
    sync_operation_begin_unguarded();
    do {
        best = 0;
        for (int variable = 0; variable < MAX_VARIABLES; variable++) {
            const int64_t key = sync_atomic_load(&agenda.keys[variable]);
            best = key < best ? key : best;
        }
    } while (best && !sync_atomic_cas(&agenda.keys[move_of(best).to], &best, 0));
    sync_operation_end();
    return best;
}

bool agenda_take(struct move *move) {
    const int64_t key = sync_form() == SYNC_FORM_REGION ? take_in_region() : take_by_cas();
    *move = move_of(key);
    return key != 0;
}
