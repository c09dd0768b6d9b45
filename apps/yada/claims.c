/* Nothing is deleted while a thread looks at its `owner`: the thread references that element, or
 * holds a neighbour, which its remover would need. The multi-word form takes all the neighbours of
 * an element in one step, and releases four elements in one. */
#include "apps/yada/claims.h"

enum { NOBODY = 0 };

/* By a thread's number. A loser waits on this, since what it wanted may be deleted meanwhile. */
static struct { alignas(SYNC_LINE) int64_t count; } releases[1 + SYNC_MAX_THREADS];

static bool is_multi_word(void) {
    return sync_form() == SYNC_FORM_MULTI_WORD;
}

static int64_t owner_of(struct element *element) {
    return is_multi_word() ? sync_multi_read(NULL, &element->owner)
                           : sync_atomic_load(&element->owner);
}

static bool try_to_take(const struct claims *claims, struct element *element) {
    return is_multi_word()
               ? sync_multi_cas(SYNC_CHANGE(NULL, &element->owner, NOBODY, claims->number))
               : sync_atomic_cas(&element->owner, &(int64_t){NOBODY}, claims->number);
}

static bool take(struct claims *claims, struct element *element, bool gives_way) {
    for (int64_t owner; (owner = owner_of(element)) != claims->number;) {
        if (owner == NOBODY) {
            if (try_to_take(claims, element)) {
                plain_queue_push(&claims->held, element);
                break;
            }
        } else if (gives_way && owner < claims->number) {
            /* If it is still the owner after its count is read, it will raise the count. */
            claims->winner_releases = sync_atomic_load(&releases[owner].count);
            if (owner_of(element) == owner) {
                claims->winner = owner;
                return false;
            }
        } else {
            sync_pause();
        }
    }
    return true;
}

void claims_take_first(struct claims *claims, struct element *element) {
    take(claims, element, false);
}

static bool try_to_take_together(struct claims *claims, const struct item_list *neighbours) {
    struct element *wanted[TRIANGLE];
    struct word_update changes[TRIANGLE];
    int count = 0;
    for (const struct item_node *node = neighbours->first; node; node = node->next) {
        struct element *element = node->item;
        const int64_t owner = owner_of(element);
        if (owner == claims->number)
            continue;
        if (owner != NOBODY)
            return false;
        wanted[count] = element;
        changes[count++] = SYNC_CHANGE(NULL, &element->owner, NOBODY, claims->number);
    }
    if (count && !sync_multi_cas_array(changes, count))
        return false;
    for (int i = 0; i < count; i++)
        plain_queue_push(&claims->held, wanted[i]);
    return true;
}

SYNC_PURE bool claims_take_neighbours(struct claims *claims, const struct element *element) {
    if (is_multi_word() && try_to_take_together(claims, element->neighbours))
        return true;
    for (const struct item_node *node = element->neighbours->first; node; node = node->next)
        if (!take(claims, node->item, true))
            return false;
    return true;
}

static void release_held(struct claims *claims) {
    struct word_update changes[SYNC_MAX_WORDS];
    int count = 0;
    for (struct element *element; (element = plain_queue_pop(&claims->held));) {
        if (element->dead && !element->referenced)
            element_delete(element);
        else if (is_multi_word())
            changes[count++] = SYNC_CHANGE(NULL, &element->owner, claims->number, NOBODY);
        else
            sync_atomic_store(&element->owner, NOBODY);
        if (count == SYNC_MAX_WORDS) {
            sync_multi_cas_array(changes, count);
            count = 0;
        }
    }
    if (count)
        sync_multi_cas_array(changes, count);
}

void claims_release(struct claims *claims) {
    release_held(claims);
    int64_t *own = &releases[claims->number].count;
    sync_atomic_store(own, sync_atomic_load(own) + 1);
    while (claims->winner != NOBODY &&
           sync_atomic_load(&releases[claims->winner].count) == claims->winner_releases)
        sync_pause();
    claims->winner = NOBODY;
}
