/* The diffuse light in a room, by the hierarchical method of Hanrahan, Salzman and Aupperle
 * (SIGGRAPH 1991), with the flags and the tasks of Splash's radiosity.
 *
 * One thread builds a BSP tree and finds the patches that face each other, and a task links each
 * pair. Each iteration refines the links that carry too much error, gathers light over them, pushes
 * it down each quadtree and averages it back up. Two last rounds smooth it over the vertices.
 * Thread 0 seeds each later round with a task for every patch. */
#include "apps/common/render/picture.h"
#include "apps/radiosity/reference.h"
#include "apps/radiosity/snapshot.h"
#include "apps/radiosity/solver.h"
#include "apps/radiosity/tasks.h"
#include "harness/driver/workload.h"

enum { PATCHES_PER_DEAL = 4, MAX_ROUNDS = MAX_ITERATIONS + PHASES };

static int64_t queue_limit = 200;
static bool furnished, crowded;
static const char *picture_path;

static void setup(const struct setup *setup) {
    picture_require_file(picture_path);
    solver.room = room_create(crowded     ? ROOM_CROWDED
                              : furnished ? ROOM_FURNISHED
                                          : ROOM_BARE,
                              setup->seed);
    solver.mesh = mesh_create(solver.room);
    for (int i = 0; i < solver.mesh.patch_count; i++) {
        const struct element *patch = &solver.mesh.patches[i];
        solver.energy += summed_colours(patch->surface->emission) * patch->area / solver.mesh.area;
    }
    link_aim_rays(setup->seed);
    tasks_create(solver_run, queue_limit, solver.mesh.patch_count);
}

static void seed_round(int threads) {
    const int seeds = solver.phase == PHASE_LINKING ? 1 : solver.mesh.patch_count;
    for (int i = 0; i < seeds; i++)
        tasks_seed(i / PATCHES_PER_DEAL % threads, (struct task){&solver.mesh.patches[i], NULL});
}

static void work(int thread, int threads) {
    /* Every thread counts the rounds, so that a run without barriers ends too. */
    for (int round = 0; round < MAX_ROUNDS; round++) {
        if (thread == 0) {
            if (round > 0)
                solver_advance();
            seed_round(threads);
        }
        tasks_start_round();
        const bool last = solver.phase == PHASE_SHADING;
        tasks_finish_round(thread, threads);
        if (last)
            break;
    }
}

static bool verify(void) {
    snapshot_write(picture_path);
    return reference_check();
}

static void corrupt(void) {
    solver.mesh.patches[0].lights[solver.iteration & 1].radiosity.y *= 1.001;
}

const struct workload workload = {
    .name = "radiosity",
    .summary = "hierarchical radiosity, with task stealing and many short sections",
    .revision = 3,
    .options =
        (const struct option_spec[]){
            {ALIAS_OPTION("-p", "--threads")},
            {SWITCH_OPTION("-room", &furnished, "a furnished room of 350 patches, not a bare one")},
            {SWITCH_OPTION("-largeroom", &crowded, "one of 506 patches")},
            {REAL_OPTION("-bf", &solver.most_error, 1e-6, 1e6,
                         "refine a link if its error times its source's brightness is larger")},
            {REAL_OPTION("-ae", &solver.least_area, 100, 1e9, "split no element this small")},
            {REAL_OPTION("-en", &solver.convergence, 1e-7, 1,
                         "stop when the energy changes by at most this share")},
            {INTEGER_OPTION("-tq", &queue_limit, 1, 100000, "tasks that a queue may hold")},
            {INTEGER_OPTION("-pr", &solver.links_to_spawn, 0, 1000000,
                            "links that make an element a task")},
            {INTEGER_OPTION("-pv", &solver.links_per_batch, 1, 1000000,
                            "links in a visibility task")},
            {PICTURE_OPTION(&picture_path)},
            {IGNORED_SWITCH("-batch", "there is no display")},
            {IGNORED_SWITCH("-verbose", "progress messages")},
            {IGNORED_SWITCH("-s", "print each thread's times")},
            {ALIAS_OPTION("-H", "--help")},
            {ALIAS_OPTION("-help", "--help")},
            {0},
        },
    .sizes = {"-ae 200000 -bf 0.25 -en 0.1", "-bf 0.11", "-room -ae 5000 -bf 0.1 -en 0.05",
              "-largeroom -bf 0.00015"},
    .setup = setup,
    .work = work,
    .verify = verify,
    .corrupt = corrupt,
};
