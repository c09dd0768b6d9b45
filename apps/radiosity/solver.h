/* The tasks of hierarchical radiosity. */
#ifndef APPS_RADIOSITY_SOLVER_H
#define APPS_RADIOSITY_SOLVER_H

#include "apps/radiosity/deque.h"
#include "apps/radiosity/link.h"

enum { MAX_ITERATIONS = 200 };

/* Each is a round of tasks. SOLVING repeats. */
enum phase { PHASE_LINKING, PHASE_SOLVING, PHASE_SUMMING, PHASE_SHADING, PHASES };

struct solver {
    /* The options. */
    double least_area, most_error, convergence;
    int64_t links_to_spawn, links_per_batch;

    const struct room *room;
    const struct bsp *bsp; /* made by the first task */
    struct mesh mesh;

    /* These change between rounds. An energy is the room's mean radiosity, summed over colours. */
    alignas(SYNC_LINE) enum phase phase;
    int iteration;
    double energy_before;

    alignas(SYNC_LINE) double energy;
    sync_lock energy_lock;
};

extern struct solver solver;

void solver_run(struct task task);

/* Moves on to the next round. For one thread, between rounds. */
void solver_advance(void);

static inline double summed_colours(struct vector colour) {
    return colour.x + colour.y + colour.z;
}

#endif
