/* The network being learnt, in each form. */
#ifndef APPS_BAYES_NETWORK_H
#define APPS_BAYES_NETWORK_H

#include "apps/bayes/moves.h"

struct network {
    /* For set-up: a network without edges. */
    void (*create)(int variables);
    /* Gives a variable its first likelihood, before any thread moves or searches. */
    void (*start)(int variable, double likelihood);

    /* Each of these three is one section. The first makes the move if it is still allowed. */
    bool (*apply)(struct learner *learner, struct move move);
    /* Brings a variable's likelihood up to date, and returns the change. */
    double (*rescore)(struct learner *learner, int variable);
    /* best_move: a long section that writes nothing shared. */
    struct move (*search)(struct learner *learner, enum move_kind kind, int to, struct view *view);

    /* For a network at rest. */
    struct state (*inspect)(int variable);
};

extern const struct network network_in_regions, network_without_locks;

#endif
