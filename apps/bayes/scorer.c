#include "apps/bayes/scorer.h"

#include "inputs/portable_math.h"

void scorer_start(struct scorer *scorer, const struct adtree *tree) {
    scorer->tree = tree;
    scorer->chosen = (struct family){NULL, plain_vector_create(), plain_vector_create()};
    scorer->trial = (struct family){NULL, plain_vector_create(), plain_vector_create()};
    for (int variable = 0; variable < MAX_VARIABLES; variable++)
        scorer->queries[variable].variable = variable;
}

SYNC_PURE static int compare_queries(const void *first, const void *second) {
    const struct query *one = first;
    const struct query *other = second;
    return one->variable - other->variable;
}

static void copy_with(struct plain_vector *to, const struct plain_vector *from,
                      struct query *added) {
    plain_vector_copy(to, from);
    plain_vector_append(to, added);
    plain_vector_sort(to, compare_queries);
}

/* The terms of the `total` rows that have the parents' present values. */
static double sum_over_values(const struct adtree *tree, const struct family *family,
                              int32_t total) {
    double sum = 0;
    for (int value = 0; value <= 1; value++) {
        family->own->value = value;
        const int32_t count =
            adtree_count(tree, family->members, plain_vector_count(family->members));
        if (count)
            sum += count * portable_log((double)count / total);
    }
    return sum;
}

/* The first `fixed` parents have their values. Stopping where no row has those keeps many parents
 * from taking exponential time. */
static double sum_over_parents(const struct adtree *tree, const struct family *family, int fixed) {
    const int32_t total = adtree_count(tree, family->parents, fixed);
    if (total == 0)
        return 0;
    if (fixed == plain_vector_count(family->parents))
        return sum_over_values(tree, family, total);
    struct query *query = plain_vector_at(family->parents, fixed);
    double sum = 0;
    for (int value = 0; value <= 1; value++) {
        query->value = value;
        sum += sum_over_parents(tree, family, fixed + 1);
    }
    return sum;
}

void scorer_choose(struct scorer *scorer, int variable, uint64_t parents) {
    struct family *chosen = &scorer->chosen;
    chosen->own = &scorer->queries[variable];
    plain_vector_clear(chosen->parents);
    for (uint64_t rest = parents; rest; rest &= rest - 1)
        plain_vector_append(chosen->parents, &scorer->queries[lowest_of(rest)]);
    copy_with(chosen->members, chosen->parents, chosen->own);
}

double scorer_try_parent(struct scorer *scorer, int parent) {
    struct query *added = &scorer->queries[parent];
    scorer->trial.own = scorer->chosen.own;
    copy_with(scorer->trial.parents, scorer->chosen.parents, added);
    copy_with(scorer->trial.members, scorer->chosen.members, added);
    return sum_over_parents(scorer->tree, &scorer->trial, 0);
}

SYNC_PURE double scorer_likelihood(struct scorer *scorer, int variable, uint64_t parents) {
    scorer_choose(scorer, variable, parents);
    return sum_over_parents(scorer->tree, &scorer->chosen, 0);
}
