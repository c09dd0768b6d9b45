/* N-body motion in the plane, under a logarithmic potential, by the adaptive fast multipole method
 * of Carrier, Greengard and Rokhlin. The phases are those of Splash's fmm.
 *
 * In each step the threads build one quadtree, find each box's neighbours and cost, and cut the
 * boxes into zones of equal cost. Multipoles then pass up the tree, act on the boxes of the four
 * lists, and come down as local expansions. A box waits for another on a flag. */
#include <math.h>

#include "apps/common/parameters/parameters.h"
#include "apps/fmm/check.h"
#include "harness/driver/workload.h"

enum { MAX_STEPS = 1000000, FIRST_ZONE_CAPACITY = 256 };
enum { UNIFORM, PLUMMER };
enum { COST_ZONES, EQUAL_BODIES };

static const char *const cluster_names[] = {"one", "two", NULL};
static const char *const profile_names[] = {"uniform", "plummer", NULL};
static const char *const partition_names[] = {"cost", "orb", NULL};

static int64_t body_count;
static int extra_clusters = 1, profile = PLUMMER, partition = COST_ZONES;
static double precision = 1e-6;
static struct bodies start;

struct system plane = {
    .tree = {.dimensions = 2,
             .leaf_capacity = BODIES_PER_LEAF,
             .node_bytes = sizeof(struct box),
             .lock_count = 2048},
    .time_step = 0.025,
};

static void next_line(struct text *text, const char *what) {
    text_end_line(text);
    text_require_line(text, what);
}

static void read_option_line(struct text *text, const char *name) {
    next_line(text, name + 1);
    parameters_read_option(text, name);
}

static int read_parameters(const char *path) {
    struct text *text = text_open(path);
    next_line(text, "the number of clusters");
    extra_clusters = text_choice(text, "the number of clusters", cluster_names);
    text_choice(text, "the next word", (const char *const[]){"cluster", "clusters", NULL});
    next_line(text, "the profile");
    profile = text_choice(text, "the profile", profile_names);
    read_option_line(text, "-nbody");
    read_option_line(text, "-precision");
    next_line(text, "the thread count");
    const int threads = parameters_read_threads(text);
    read_option_line(text, "-steps");
    read_option_line(text, "-dtime");
    read_option_line(text, "-eps");
    next_line(text, "the partition");
    partition = text_choice(text, "the partition", partition_names);
    if (partition == COST_ZONES)
        text_choice(text, "the next word", (const char *const[]){"zones", NULL});
    parameters_close(text);
    return threads;
}

static void setup(const struct setup *setup) {
    const struct cluster_shape shape = {
        .dimensions = 2,
        .uniform = profile == UNIFORM,
        .radius = profile == UNIFORM ? 1 : 3 * M_PI / 16,
        .twin_shift = extra_clusters * (profile == UNIFORM ? 1.5 : 2),
    };
    plane.tree.bodies = bodies_generate(body_count, shape, setup->seed, 0);
    start = bodies_snapshot(&plane.tree.bodies);
    series_prepare(&plane.series, precision);
    tree_create(&plane.tree);
}

static void work(int thread, int threads) {
    struct zone zone = {
        .boxes = sync_new(FIRST_ZONE_CAPACITY * sizeof *zone.boxes),
        .capacity = FIRST_ZONE_CAPACITY,
        .ranks = sync_share(body_count, thread, threads),
    };
    for (int64_t step = 0; step < plane.steps; step++) {
        tree_build(&plane.tree, thread, zone.ranks, step);
        find_neighbours(&plane.tree.pools[thread]);
        sync_barrier_speculative();
        add_up_costs(&plane.tree.pools[thread], step);
        sync_barrier_speculative();
        find_zone(&zone, partition == COST_ZONES ? COST_BELOW : BODIES_BELOW, thread);
        gather_far_and_near(&zone, step);
        /* What follows writes all of the zone's bodies, with no checkpoint. */
        sync_barrier();
        pass_down_and_move(&zone, step);
        tree_cover(&plane.tree, zone.ranks, step);
        sync_barrier_speculative();
    }
    sync_delete(zone.boxes);
}

static bool verify(void) {
    return check_system(&plane, &start);
}

/* The last force on a body, and what its first kick started from. */
static void corrupt(void) {
    start.all[0].velocity[0] += 1e-3;
    plane.tree.bodies.all[0].acceleration[0] += 1e-3;
}

const struct workload workload = {
    .name = "fmm",
    .summary = "N-body motion in the plane by the adaptive fast multipole method",
    .revision = 3,
    .options =
        (const struct option_spec[]){
            {INTEGER_OPTION("-nbody", &body_count, 1, MAX_BODIES, "the number of bodies")},
            {CHOICE_OPTION("-clusters", &extra_clusters, cluster_names, "how many clusters")},
            {CHOICE_OPTION("-profile", &profile, profile_names, "a cluster's density")},
            {REAL_OPTION("-precision", &precision, 4e-11, 0.1, "the precision")},
            {INTEGER_OPTION("-steps", &plane.steps, 1, MAX_STEPS, "the number of steps")},
            {REAL_OPTION("-dtime", &plane.time_step, 1e-12, 1, "the time step")},
            {REAL_OPTION("-eps", &plane.softening, 0, 1e6, "the softening length")},
            {CHOICE_OPTION("-partition", &partition, partition_names,
                           "zones of equal cost, or of equally many bodies")},
            {INTEGER_OPTION("-locks", &plane.tree.lock_count, 1, TREE_MAX_LOCKS,
                            "locks that the boxes share")},
            {IGNORED_SWITCH("-s", "print each thread's times")},
            {IGNORED_SWITCH("-o", "print the last positions")},
            PARAMETERS_COMMON_OPTIONS,
        },
    .sizes = {"-nbody 180 -steps 2", "-nbody 1024 -steps 2", "-nbody 16384 -steps 5",
              "-nbody 262144 -steps 5"},
    .input_help = "Splash's nine lines of parameters",
    .reads_standard_input = true,
    .read_parameters = read_parameters,
    .setup = setup,
    .work = work,
    .verify = verify,
    .corrupt = corrupt,
};
