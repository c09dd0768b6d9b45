/* The workload that both waters are. Each adds a name and a way to find pairs. */
#ifndef APPS_COMMON_WATER_WATER_H
#define APPS_COMMON_WATER_WATER_H

#include "apps/common/water/model.h"
#include "harness/driver/workload.h"

typedef void molecule_visitor(struct molecule *molecule, double sums[SUMS]);

/* Each function does one thread's share. Barriers separate the three kinds of pass. */
struct pair_search {
    /* Visits the molecules that the thread owns. `moves` says that the visitor changes their sites;
     * a pass over the pairs comes next, and then one that does not move them. */
    void (*visit)(int thread, molecule_visitor *visitor, bool moves, double sums[SUMS]);
    /* Adds to the molecules' forces, and to sums[VIRIAL]. */
    void (*add_forces)(int thread, double sums[SUMS]);
    void (*add_energies)(int thread, double sums[SUMS]);
};

extern const struct option_spec water_options[];

int water_read_parameters(const char *path);
const struct water *water_setup(const struct setup *setup, struct pair_search search);
void water_work(int thread, int threads);
bool water_verify(void);
void water_corrupt(void);

#define WATER_TINY "-molecules 27 -cutoff 4"
#define WATER_SMALL "-molecules 125 -cutoff 3.85"
#define WATER_MEDIUM "-molecules 512 -cutoff 6.212752"

#define WATER_WORKLOAD                                                                          \
    .options = water_options, .input_help = "Splash's ten parameters",                          \
    .reads_standard_input = true, .read_parameters = water_read_parameters, .work = water_work, \
    .corrupt = water_corrupt, .revision = 3

#endif
