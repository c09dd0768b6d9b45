/* The sparse AD-tree of Moore and Lee (JAIR 1998), which answers counting queries on the records.
 * It never changes. */
#ifndef APPS_BAYES_ADTREE_H
#define APPS_BAYES_ADTREE_H

#include "apps/bayes/records.h"
#include "datastructs/common/containers/vector.h"

struct adtree;

struct query {
    int variable;
    bool value;
};

/* Exits 2 if the tree would pass its limit of memory. */
const struct adtree *adtree_build(const struct records *records);

/* How many records meet the first `count` queries, which are in order of their variables. */
int32_t adtree_count(const struct adtree *tree, const struct plain_vector *queries, int count);

#endif
