/* The classic network: a sorted list of parents and one of children for each variable. */
#include "apps/bayes/network.h"

static struct {
    alignas(SYNC_LINE) struct lists lists;
    alignas(SYNC_LINE) sync_lock lock;
} shared;

static const struct graph graph = {.lists = &shared.lists};

static void create(int variables) {
    for (int number = 0; number < variables; number++)
        shared.lists.variables[number] =
            (struct variable){number, item_list_create(), item_list_create()};
}

static void start(int variable, double likelihood) {
    shared.lists.likelihoods[variable] = likelihood;
}

SYNC_PURE static int compare_variables(const void *first, const void *second) {
    const struct variable *one = first;
    const struct variable *other = second;
    return one->number - other->number;
}

static void add_edge(struct variable *from, struct variable *to) {
    item_list_insert(to->parents, from, compare_variables);
    item_list_insert(from->children, to, compare_variables);
}

static void remove_edge(const struct variable *from, const struct variable *to) {
    item_list_remove(to->parents, from, compare_variables);
    item_list_remove(from->children, to, compare_variables);
}

static void edit(struct move move) {
    struct variable *tail = &shared.lists.variables[move.from];
    struct variable *head = &shared.lists.variables[move.to];
    if (move.kind == INSERTION)
        add_edge(tail, head);
    else
        remove_edge(tail, head);
    if (move.kind == REVERSAL)
        add_edge(head, tail);
}

static bool apply(struct learner *learner, struct move move) {
    bool allowed;
    SYNC_BEGIN(&shared.lock, SYNC_MUTABLE)
        allowed = move_is_allowed(learner, graph, move);
        if (allowed)
            edit(move);
    SYNC_END()
    return allowed;
}

static double rescore(struct learner *learner, int variable) {
    double change;
    SYNC_BEGIN(&shared.lock, SYNC_MUTABLE)
        const double likelihood = scorer_likelihood(
            &learner->scorer, variable, set_of(shared.lists.variables[variable].parents));
        change = likelihood - shared.lists.likelihoods[variable];
        shared.lists.likelihoods[variable] = likelihood;
    SYNC_END()
    return change;
}

/* Each kind has a site of its own, as in STAMP, since managers and CLEAR learn by site. */
static struct move search(struct learner *learner, enum move_kind kind, int to, struct view *view) {
    struct move best;
    if (kind == INSERTION) {
        SYNC_BEGIN(&shared.lock, SYNC_MUTABLE)
            best = best_move(learner, graph, INSERTION, to, view);
        SYNC_END()
    } else if (kind == REMOVAL) {
        SYNC_BEGIN(&shared.lock, SYNC_MUTABLE)
            best = best_move(learner, graph, REMOVAL, to, view);
        SYNC_END()
    } else {
        SYNC_BEGIN(&shared.lock, SYNC_MUTABLE)
            best = best_move(learner, graph, REVERSAL, to, view);
        SYNC_END()
    }
    return best;
}

static struct state inspect(int variable) {
    return (struct state){set_of(shared.lists.variables[variable].parents),
                          set_of(shared.lists.variables[variable].children),
                          shared.lists.likelihoods[variable]};
}

const struct network network_in_regions = {create, start, apply, rescore, search, inspect};
