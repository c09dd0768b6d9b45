/* Gravitational N-body motion by the method of Barnes and Hut, with the phases of Splash's barnes.
 *
 * In each step the threads insert their bodies into one octree. Each finds the centres of mass of
 * the nodes that it made, waiting on a flag for each child. Then it takes a cost zone, a run of the
 * tree's bodies that had an equal share of the last step's interactions, and moves those bodies. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "apps/barnes/check.h"
#include "apps/barnes/input.h"
#include "apps/common/nbody/tree.h"
#include "apps/common/parameters/parameters.h"
#include "harness/driver/workload.h"

enum { MAX_STEPS = 1000000 };

struct summary {
    struct monopole monopole;
    int64_t bodies, cost;
};

struct node {
    struct tree_node in_tree;
    struct summary summary;
};

static const char *const descent_names[] = {"locked", "unlocked", NULL};

static int64_t body_count, stream = 123, warm_up_steps;
/* The classic parameter files reserve 5 leaves for each body, and 2 cells for each leaf. */
static int64_t cells_per_body = 10;
static double stop_time;
static const char *particle_file;
static struct gravity gravity;

static struct tree tree = {
    .dimensions = 3,
    .leaf_capacity = BODIES_PER_LEAF,
    .node_bytes = sizeof(struct node),
    .lock_count = 2048,
};
static struct bodies start;
static struct sync_range first_ranks[SYNC_MAX_THREADS]; /* of each thread, when timing starts */

static struct summary *summary_of(struct tree_node *node) {
    return &((struct node *)node)->summary;
}

static int read_parameters(const char *path) {
    return read_parameter_file(path, &particle_file);
}

/* Sorting the members makes every sum independent of the order of insertion. */
static struct summary summarize_leaf(struct tree_node *leaf, int64_t step) {
    struct body *members[BODIES_PER_LEAF];
    struct summary sum = {0};
    for (struct body *body; sum.bodies < BODIES_PER_LEAF && (body = leaf->member[sum.bodies]);) {
        int64_t place = sum.bodies++;
        for (; place > 0 && members[place - 1] > body; place--)
            members[place] = members[place - 1];
        members[place] = body;
    }
    for (int64_t i = 0; i < sum.bodies; i++) {
        const struct body_state *state = &members[i]->state[step & 1];
        leaf->member[i] = members[i];
        monopole_add(&sum.monopole, members[i]->mass, state->position);
        sum.cost += state->cost;
    }
    return sum;
}

static struct summary summarize_cell(const struct tree_node *cell) {
    struct summary sum = {0};
    for (int branch = 0; branch < TREE_MAX_BRANCHES; branch++) {
        struct tree_node *child = tree_child(cell, branch);
        if (!child)
            continue;
        if (sync_flag_count(&child->ready) == 0)
            sync_flag_wait(&child->ready, 1);
        const struct summary *part = summary_of(child);
        monopole_add(&sum.monopole, part->monopole.mass, part->monopole.centre);
        sum.bodies += part->bodies;
        sum.cost += part->cost;
    }
    return sum;
}

/* Youngest first, so that no thread waits for a node that it has yet to do itself. */
static void summarize(const struct tree_pool *pool, bool leaves, int64_t step) {
    for (struct tree_node *node = pool->newest; node; node = node->older)
        if (node->is_leaf == leaves && tree_holds(node)) {
            struct summary sum = leaves ? summarize_leaf(node, step) : summarize_cell(node);
            monopole_finish(&sum.monopole);
            *summary_of(node) = sum;
            sync_flag_raise(&node->ready);
        }
}

struct zone {
    struct sync_range costs, ranks;
    int64_t cost_passed, bodies_passed;
};

/* A body belongs to the zone in which its cost begins. */
static void find_zone(struct tree_node *node, struct zone *zone, int64_t step) {
    const struct summary *summary = summary_of(node);
    if (zone->cost_passed + summary->cost <= zone->costs.begin) {
        zone->cost_passed += summary->cost;
        zone->bodies_passed += summary->bodies;
    } else if (node->is_leaf) {
        struct body *body;
        for (int i = 0; i < BODIES_PER_LEAF && (body = node->member[i]); i++) {
            const int64_t rank = zone->bodies_passed++;
            if (zone->cost_passed >= zone->costs.begin && zone->cost_passed < zone->costs.end &&
                rank >= 0 && rank < body_count) {
                if (zone->ranks.begin == zone->ranks.end)
                    zone->ranks.begin = rank;
                zone->ranks.end = rank + 1;
                tree.order[rank] = body;
            }
            zone->cost_passed += body->state[step & 1].cost;
        }
    } else {
        for (int turn = 0; turn < TREE_MAX_BRANCHES && zone->cost_passed < zone->costs.end;
             turn++) {
            struct tree_node *child = tree_child(node, tree_branch_in_turn(turn));
            if (child)
                find_zone(child, zone, step);
        }
    }
}

static struct sync_range take_zone(int thread, int threads, int64_t step) {
    struct zone zone = {.costs = sync_share(summary_of(tree.root)->cost, thread, threads)};
    find_zone(tree.root, &zone, step);
    return zone.ranks;
}

static void gather_pull(struct tree_node *node, struct probe *probe, int64_t step) {
    const struct monopole *monopole = &summary_of(node)->monopole;
    if (!probe_opens(probe, node->cube.side, monopole->centre)) {
        probe_pull(probe, monopole->mass, monopole->centre);
    } else if (node->is_leaf) {
        const struct body *body;
        for (int i = 0; i < BODIES_PER_LEAF && (body = node->member[i]); i++)
            if (body != probe->body)
                probe_pull(probe, body->mass, body->state[step & 1].position);
    } else {
        for (int branch = 0; branch < TREE_MAX_BRANCHES; branch++) {
            struct tree_node *child = tree_child(node, branch);
            if (child)
                gather_pull(child, probe, step);
        }
    }
}

static void move_bodies(struct sync_range mine, int64_t step) {
    for (int64_t i = mine.begin; i < mine.end; i++) {
        struct body *body = tree.order[i];
        struct probe probe = probe_at(&gravity, body, step);
        gather_pull(tree.root, &probe, step);
        memcpy(body->acceleration, probe.acceleration, sizeof body->acceleration);
        body->state[~step & 1].cost = 1 + probe.interactions;
        body_advance(body, step, gravity.time_step);
    }
}

/* In the first step a thread's bodies lie all over the tree, and no costs are known. */
static void warm_up(int threads) {
    const struct sync_range all = {0, body_count};
    for (int thread = 0; thread < threads; thread++)
        first_ranks[thread] = sync_share(body_count, thread, threads);
    for (int64_t step = 0; step < warm_up_steps; step++) {
        tree_build_alone(&tree, step);
        summarize(&tree.pools[0], true, step);
        summarize(&tree.pools[0], false, step);
        for (int thread = 0; thread < threads; thread++)
            first_ranks[thread] = take_zone(thread, threads, step);
        move_bodies(all, step);
        tree_cover(&tree, all, step);
    }
}

static void setup(const struct setup *setup) {
    const struct cluster_shape twins = {.dimensions = 3, .radius = 9 * M_PI / 16, .twin_shift = 4};
    double start_time = 0;
    tree.bodies = particle_file ? read_particle_file(particle_file, &start_time)
                                : bodies_generate(body_count, twins, setup->seed, (uint64_t)stream);
    body_count = tree.bodies.count;
    /* A step starts at the stop time too. The tenth allows for rounding. */
    const double steps = floor((stop_time - start_time) / gravity.time_step + 0.1) + 1;
    if (steps < 1 || steps > MAX_STEPS)
        fail(EXIT_USAGE, "from time %g to -tstop %g by -dtime %g is not 1 to %d steps", start_time,
             stop_time, gravity.time_step, MAX_STEPS);
    gravity.steps = (int64_t)steps;
    if (warm_up_steps >= gravity.steps)
        fail(EXIT_USAGE, "-warmup %" PRId64 " leaves none of the %" PRId64 " steps to time",
             warm_up_steps, gravity.steps);

    start = bodies_snapshot(&tree.bodies);
    tree.cell_numbers = cells_per_body * body_count;
    tree_create(&tree);
    warm_up(sync_thread_count());
}

static void work(int thread, int threads) {
    struct sync_range mine = first_ranks[thread];
    for (int64_t step = warm_up_steps; step < gravity.steps; step++) {
        tree_build(&tree, thread, mine, step);
        summarize(&tree.pools[thread], true, step);
        summarize(&tree.pools[thread], false, step);
        /* What follows reads the whole tree, which no speculation can hold. */
        sync_barrier();
        mine = take_zone(thread, threads, step);
        move_bodies(mine, step);
        tree_cover(&tree, mine, step);
        sync_barrier_speculative();
    }
}

static bool verify(void) {
    const bool right = check_motion(&gravity, &start, &tree.bodies);
    free(start.all);
    return right;
}

static void corrupt(void) {
    double *speed = &tree.bodies.all[body_count - 1].velocity[0];
    *speed += 1e-9 * (1 + fabs(*speed));
}

#define BASE_PHYSICS " -dtime 0.025 -eps 0.05 -tol 1 -tstop 0.075"

const struct workload workload = {
    .name = "barnes",
    .summary = "Barnes-Hut N-body motion, on a shared octree with cost zones",
    .revision = 3,
    .options =
        (const struct option_spec[]){
            {INTEGER_OPTION("-nbody", &body_count, 1, MAX_BODIES, "the number of bodies")},
            {INTEGER_OPTION("-seed", &stream, 0, INT64_MAX, "the bodies' own seed"),
             .for_generator = true},
            {REAL_OPTION("-dtime", &gravity.time_step, 1e-12, 1e6, "the time step")},
            {REAL_OPTION("-eps", &gravity.softening, 0, 1e6, "the softening length")},
            {REAL_OPTION("-tol", &gravity.tolerance, 0, 2, "the opening tolerance")},
            {REAL_OPTION("-tstop", &stop_time, 0, 1e12, "the start of the last step")},
            {INTEGER_OPTION("-locks", &tree.lock_count, 1, TREE_MAX_LOCKS,
                            "locks that the cells share")},
            {INTEGER_OPTION("-cells", &cells_per_body, 0, 1000,
                            "cell numbers for each body; 0 spreads the threads over the locks")},
            {CHOICE_OPTION("-descent", &tree.descent, descent_names,
                           "whether an insertion locks the cells that it only passes")},
            {INTEGER_OPTION("-warmup", &warm_up_steps, 0, MAX_STEPS,
                            "first steps, which are not timed")},
            {TEXT_OPTION("-particles", &particle_file, "read the bodies from this file"),
             .replaces_generator = true},
            PARAMETERS_COMMON_OPTIONS,
        },
    .sizes = {"-nbody 128" BASE_PHYSICS, "-nbody 640" BASE_PHYSICS, "-nbody 16384" BASE_PHYSICS,
              "-nbody 262144" BASE_PHYSICS},
    .presets = (const struct preset[]){{"fine", "-locks 2048 -descent unlocked"},
                                       {"coarse", "-locks 512 -descent unlocked"},
                                       {0}},
    .input_help = "Splash's twelve lines of parameters; an empty line is the default",
    .reads_standard_input = true,
    .read_parameters = read_parameters,
    .setup = setup,
    .work = work,
    .verify = verify,
    .corrupt = corrupt,
};
