#include <math.h>
#include <stdlib.h>

#include "apps/yada/input.h"
#include "apps/yada/refine.h"
#include "inputs/random.h"
#include "support/scratch.h"

struct stop {
    double progress; /* along a path that winds through the square in strips */
    struct point point;
};

static int compare_stops(const void *left, const void *right) {
    const struct stop *first = left;
    const struct stop *second = right;
    if (first->progress != second->progress)
        return first->progress < second->progress ? -1 : 1;
    return (first->point.y > second->point.y) - (first->point.y < second->point.y);
}

static struct element *create_square(struct mesh *mesh) {
    static const struct point corners[] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    struct element *halves[] = {mesh_create_triangle(mesh, corners[0], corners[1], corners[2]),
                                mesh_create_triangle(mesh, corners[2], corners[3], corners[0])};
    mesh_link(halves[0], halves[1]);
    for (int side = 0; side < 4; side++)
        mesh_link(halves[side / 2],
                  mesh_create_segment(mesh, corners[side], corners[(side + 1) % 4]));
    return halves[0];
}

/* Batches that double in size keep the cavities small, and their order keeps the walks short. */
void mesh_generate(struct mesh *mesh, int64_t points, uint64_t seed) {
    struct refiner refiner = {.mesh = mesh};
    struct element *near = create_square(mesh);
    struct random random = random_stream(seed, 0);
    struct stop *stops = scratch_alloc((size_t)points, sizeof *stops);
    for (int64_t done = 0, batch; done < points; done += batch) {
        batch = done + 1 < points - done ? done + 1 : points - done;
        const double strips = sqrt((double)batch);
        for (struct stop *stop = stops; stop < stops + batch; stop++) {
            stop->point.x = random_unit(&random);
            stop->point.y = random_unit(&random);
            const int64_t strip = (int64_t)(stop->point.y * strips);
            stop->progress = (double)strip + (strip % 2 ? 1 - stop->point.x : stop->point.x);
        }
        qsort(stops, (size_t)batch, sizeof *stops, compare_stops);
        for (int64_t i = 0; i < batch; i++)
            near = insert_point(&refiner, near, stops[i].point);
    }
    free(stops);
    plain_queue_release(&refiner.frontier);
}
