/* Which changes to the network are allowed, and which is best. This is plain code that only reads
 * the graph: the caller puts it in a region, or gives it a snapshot. */
#ifndef APPS_BAYES_MOVES_H
#define APPS_BAYES_MOVES_H

#include "apps/bayes/scorer.h"
#include "datastructs/common/containers/item_list.h"
#include "datastructs/common/containers/queue.h"

enum move_kind { INSERTION, REMOVAL, REVERSAL };

/* A change to the edge from `from` to `to`. */
struct move {
    enum move_kind kind;
    int from, to;
    double gain; /* in score; -INFINITY if there is no such move */
};

/* What the network holds for one variable. */
struct state {
    uint64_t parents, children;
    double likelihood; /* behind the parents from a move until its rescoring */
};

/* The same for all variables, as regions keep it. Each list is a block of its own, as STAMP's are.
 * Neighbours share cache lines, which is part of the workload. */
struct lists {
    struct variable {
        int number;
        struct item_list *parents, *children; /* of variables, by number */
    } variables[MAX_VARIABLES];
    double likelihoods[MAX_VARIABLES];
};

/* One of the two is NULL. */
struct graph {
    const struct lists *lists;
    struct state *const *snapshot;
};

struct rules {
    uint64_t variables;   /* the set of all */
    int64_t parent_limit; /* a variable with more gains none */
    double edge_penalty, insertion_penalty;
};

/* One thread's private memory. */
struct learner {
    alignas(SYNC_LINE) const struct rules *rules;
    struct scorer scorer;
    struct walk {
        uint64_t seen;
        struct plain_queue queue; /* of numbers, from 1 */
    } walk;                       /* through a variable's descendants */
};

/* What a search for an insertion saw. */
struct view {
    uint64_t parents, candidates;
};

/* The variables in a list of parents or children. */
SYNC_SAFE uint64_t set_of(const struct item_list *list);

/* False if other moves have made it impossible, or it would close a cycle. */
SYNC_SAFE bool move_is_allowed(struct learner *learner, struct graph graph, struct move move);

/* The best move of a kind on an edge into `to`. A search for an insertion fills in the view. */
SYNC_SAFE struct move best_move(struct learner *learner, struct graph graph, enum move_kind kind,
                                int to, struct view *view);

/* The best insertion for a view, in which `to` has the `present` likelihood. */
SYNC_PURE struct move best_parent(struct learner *learner, int to, struct view view,
                                  double present);

#endif
