/* Turns counts from the AD-tree into likelihoods. As in STAMP, the queries stand in vectors on
 * the heap, which grow as they must. Each thread has a scorer of its own, so software TM need not
 * track it; a hardware transaction does. */
#ifndef APPS_BAYES_SCORER_H
#define APPS_BAYES_SCORER_H

#include "apps/bayes/adtree.h"

/* A variable with a set of parents. */
struct family {
    struct query *own;
    /* Queries, in order of their variables. The second has the variable's own too. */
    struct plain_vector *parents, *members;
};

struct scorer {
    const struct adtree *tree;
    struct family chosen, trial;
    struct query queries[MAX_VARIABLES]; /* what the vectors point to */
};

/* For the thread that will use it, so that the vectors lie in its part of the heap. */
void scorer_start(struct scorer *scorer, const struct adtree *tree);

/* The log-likelihood of one variable given these parents. It chooses them too. */
SYNC_PURE double scorer_likelihood(struct scorer *scorer, int variable, uint64_t parents);

void scorer_choose(struct scorer *scorer, int variable, uint64_t parents);
/* The log-likelihood of the chosen variable with one more parent. */
double scorer_try_parent(struct scorer *scorer, int parent);

#endif
