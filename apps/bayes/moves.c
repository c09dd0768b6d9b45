#include "apps/bayes/moves.h"

#include <math.h>

SYNC_SAFE uint64_t set_of(const struct item_list *list) {
    uint64_t set = 0;
    for (const struct item_node *node = list->first; node; node = node->next) {
        const struct variable *variable = node->item;
        set |= only(variable->number);
    }
    return set;
}

static uint64_t parents_of(struct graph graph, int variable) {
    return graph.lists ? set_of(graph.lists->variables[variable].parents)
                       : graph.snapshot[variable]->parents;
}

static uint64_t children_of(struct graph graph, int variable) {
    return graph.lists ? set_of(graph.lists->variables[variable].children)
                       : graph.snapshot[variable]->children;
}

static double likelihood_of(struct graph graph, int variable) {
    return graph.lists ? graph.lists->likelihoods[variable] : graph.snapshot[variable]->likelihood;
}

/* The walk is private, so software TM need not track these three. */
SYNC_PURE static void walk_start(struct walk *walk) {
    walk->seen = 0;
    while (plain_queue_pop(&walk->queue))
        continue; /* an aborted walk left these */
}

/* Returns all that the walk has seen. */
SYNC_PURE static uint64_t walk_add(struct walk *walk, uint64_t set) {
    for (uint64_t rest = set & ~walk->seen; rest; rest &= rest - 1)
        plain_queue_push(&walk->queue, (void *)(intptr_t)(lowest_of(rest) + 1));
    return walk->seen |= set;
}

/* -1 at the end. */
SYNC_PURE static int walk_next(struct walk *walk) {
    return (int)(intptr_t)plain_queue_pop(&walk->queue) - 1;
}

static uint64_t with_descendants(struct learner *learner, struct graph graph, uint64_t set) {
    walk_start(&learner->walk);
    uint64_t seen = walk_add(&learner->walk, set);
    for (int variable; (variable = walk_next(&learner->walk)) >= 0;)
        seen = walk_add(&learner->walk, children_of(graph, variable));
    return seen;
}

static bool has_room(const struct learner *learner, uint64_t parents) {
    return size_of(parents) <= learner->rules->parent_limit;
}

/* The variables that `to` could take as one more parent. */
static uint64_t candidates_for(struct learner *learner, struct graph graph, int to,
                               uint64_t parents) {
    return has_room(learner, parents)
               ? learner->rules->variables & ~parents & ~with_descendants(learner, graph, only(to))
               : 0;
}

/* Turning the edge closes a cycle if `from` leads to `to` by another way too. */
static bool can_turn(struct learner *learner, struct graph graph, int from, int to) {
    return has_room(learner, parents_of(graph, from)) &&
           !(with_descendants(learner, graph, children_of(graph, from) & ~only(to)) & only(to));
}

SYNC_SAFE bool move_is_allowed(struct learner *learner, struct graph graph, struct move move) {
    const uint64_t parents = parents_of(graph, move.to);
    if (move.kind == INSERTION)
        return candidates_for(learner, graph, move.to, parents) & only(move.from);
    return (parents & only(move.from)) &&
           (move.kind == REMOVAL || can_turn(learner, graph, move.from, move.to));
}

SYNC_PURE struct move best_parent(struct learner *learner, int to, struct view view,
                                  double present) {
    struct move best = {INSERTION, 0, to, -INFINITY};
    scorer_choose(&learner->scorer, to, view.parents);
    for (uint64_t rest = view.candidates; rest; rest &= rest - 1) {
        const int from = lowest_of(rest);
        const double gain =
            scorer_try_parent(&learner->scorer, from) - present - learner->rules->insertion_penalty;
        if (gain > best.gain)
            best = (struct move){INSERTION, from, to, gain};
    }
    return best;
}

/* Sums of the same terms in another order may differ a little, which must not count as a gain. */
static double gain_with(struct learner *learner, struct graph graph, int variable,
                        uint64_t parents) {
    const double present = likelihood_of(graph, variable);
    return scorer_likelihood(&learner->scorer, variable, parents) - present + 1e-12 * present;
}

static struct move best_loss_of_parent(struct learner *learner, struct graph graph,
                                       enum move_kind kind, int to) {
    struct move best = {kind, 0, to, -INFINITY};
    const uint64_t parents = parents_of(graph, to);
    for (uint64_t rest = parents; rest; rest &= rest - 1) {
        const int from = lowest_of(rest);
        if (kind == REVERSAL && !can_turn(learner, graph, from, to))
            continue;
        const double gain =
            gain_with(learner, graph, to, parents & ~only(from)) +
            (kind == REMOVAL ? learner->rules->edge_penalty
                             : gain_with(learner, graph, from, parents_of(graph, from) | only(to)));
        if (gain > best.gain)
            best = (struct move){kind, from, to, gain};
    }
    return best;
}

SYNC_SAFE struct move best_move(struct learner *learner, struct graph graph, enum move_kind kind,
                                int to, struct view *view) {
    if (kind != INSERTION)
        return best_loss_of_parent(learner, graph, kind, to);
    const uint64_t parents = parents_of(graph, to);
    const struct view seen = {parents, candidates_for(learner, graph, to, parents)};
    *view = seen;
    return best_parent(learner, to, seen, likelihood_of(graph, to));
}
