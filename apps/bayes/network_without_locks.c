/* The network in its lock-free and multi-word forms.
 *
 * Each variable points to a state that never changes, and is replaced whole. A move replaces those
 * of its edge's two ends and counts itself, in one three-word CAS. So pointers that are read
 * between two equal counts are a snapshot of the graph, and a move that was checked on a snapshot
 * cannot close a cycle. A search runs on its snapshot, and is never repeated.
 *
 * It is lock-free: a thread tries again only because another has moved or rescored. */
#include "apps/bayes/network.h"

static struct {
    alignas(SYNC_LINE) int64_t moves;
    alignas(SYNC_LINE) struct state *states[MAX_VARIABLES];
} shared;

static struct state *copy_of(const struct state *state) {
    struct state *copy = sync_new(sizeof *copy);
    *copy = *state;
    return copy;
}

static void create(int variables) {
    for (int variable = 0; variable < variables; variable++)
        shared.states[variable] = copy_of(&(struct state){0});
}

static void start(int variable, double likelihood) {
    shared.states[variable]->likelihood = likelihood;
}

/* Returns the count of moves at which it was taken. */
static int64_t take_snapshot(const struct learner *learner, struct state **snapshot) {
    for (;;) {
        const int64_t moves = sync_multi_read(NULL, &shared.moves);
        for (uint64_t rest = learner->rules->variables; rest; rest &= rest - 1)
            snapshot[lowest_of(rest)] = sync_multi_read(NULL, &shared.states[lowest_of(rest)]);
        if (sync_multi_read(NULL, &shared.moves) == moves)
            return moves;
    }
}

static bool try_to_move(struct move move, int64_t moves, struct state *old_from,
                        struct state *old_to) {
    struct state *from = copy_of(old_from);
    struct state *to = copy_of(old_to);
    from->children ^= only(move.to);
    to->parents ^= only(move.from);
    if (move.kind == REVERSAL) {
        from->parents |= only(move.to);
        to->children |= only(move.from);
    }
    const bool moved = sync_multi_cas(SYNC_CHANGE(NULL, &shared.moves, moves, moves + 1),
                                      SYNC_CHANGE(NULL, &shared.states[move.from], old_from, from),
                                      SYNC_CHANGE(NULL, &shared.states[move.to], old_to, to));
    if (moved) {
        sync_retire(old_from);
        sync_retire(old_to);
    } else {
        sync_delete(from);
        sync_delete(to);
    }
    return moved;
}

static bool apply(struct learner *learner, struct move move) {
    struct state *snapshot[MAX_VARIABLES];
    int64_t moves;
    bool allowed;
    sync_operation_begin();
    do {
        moves = take_snapshot(learner, snapshot);
        allowed = move_is_allowed(learner, (struct graph){.snapshot = snapshot}, move);
    } while (allowed && !try_to_move(move, moves, snapshot[move.from], snapshot[move.to]));
    sync_operation_end();
    return allowed;
}

/* It changes no edge, so it is not counted as a move. */
static double rescore(struct learner *learner, int variable) {
    struct state *fresh = sync_new(sizeof *fresh);
    struct state *old;
    sync_operation_begin();
    do {
        old = sync_multi_read(NULL, &shared.states[variable]);
        *fresh = (struct state){old->parents, old->children,
                                scorer_likelihood(&learner->scorer, variable, old->parents)};
    } while (!sync_multi_cas(SYNC_CHANGE(NULL, &shared.states[variable], old, fresh)));
    const double change = fresh->likelihood - old->likelihood;
    sync_retire(old);
    sync_operation_end();
    return change;
}

static struct move search(struct learner *learner, enum move_kind kind, int to, struct view *view) {
    struct state *snapshot[MAX_VARIABLES];
    sync_operation_begin();
    take_snapshot(learner, snapshot);
    const struct move best =
        best_move(learner, (struct graph){.snapshot = snapshot}, kind, to, view);
    sync_operation_end();
    return best;
}

static struct state inspect(int variable) {
    return *shared.states[variable];
}

const struct network network_without_locks = {create, start, apply, rescore, search, inspect};
