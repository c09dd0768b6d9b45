/* Delaunay mesh refinement, with the flags and the transactions of STAMP's yada.
 *
 * Threads take bad triangles from one agenda, and stop when they find it empty. To refine one they
 * insert a point, which replaces a cavity of triangles around it. */
#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "apps/yada/agenda.h"
#include "apps/yada/input.h"
#include "harness/driver/workload.h"
#include "inputs/random.h"

enum total { NEW_TRIANGLES, NEW_SEGMENTS, REFINEMENTS, FAILURES, TOTALS };

static const double radians_per_degree = M_PI / 180;

static double least_angle;
static int64_t generated_points;
static uint64_t seed;

static struct mesh mesh;
static struct measures initial;
static double farthest; /* coordinate from zero */
static const struct agenda *agenda;

static struct worker {
    struct refiner refiner;
    struct claims claims;
} * workers;

static struct {
    alignas(SYNC_LINE) int64_t values[TOTALS];
    sync_lock lock;
} totals;

static void mark_sharp(struct element *segment, struct point end) {
    segment->sharp[same_point(segment->corners[1], end)] = true;
}

/* Turns about the end of each of the triangle's segments, as far as the next segment. */
static void measure_corners(struct element *triangle) {
    for (int first = 0; first < TRIANGLE; first++) {
        struct element *segment = neighbour_across(triangle, first);
        if (segment->edge_count != SEGMENT)
            continue;
        const struct point apex = *triangle->edges[first].to;
        double angle = 0;
        const struct edge *at = &triangle->edges[first];
        while (at->element->edge_count == TRIANGLE) {
            angle += angle_at(apex, *at->from, apex_of(at->element, number_of(at)));
            at = edge_across(&at->element->edges[(number_of(at) + 1) % 3]);
        }
        if (angle < M_PI / 3) {
            mark_sharp(segment, apex);
            mark_sharp(at->element, apex);
        }
        if (angle < least_angle * radians_per_degree)
            fail(EXIT_USAGE, "-a: segments meet at %.3g degrees at (%g, %g), so %g is out of reach",
                 angle / radians_per_degree, apex.x, apex.y, least_angle);
    }
}

static void fill_agenda(const struct refiner *refiner) {
    struct plain_queue all = {0};
    if (!mesh_survey(&mesh, &initial, &all))
        fail(EXIT_USAGE, "the input is not a proper mesh");
    struct element **flawed = scratch_alloc((size_t)initial.triangles, sizeof *flawed);
    uint32_t count = 0;
    for (struct element *triangle; (triangle = plain_queue_pop(&all));) {
        measure_corners(triangle);
        for (const struct point *at = triangle->corners; at < triangle->corners + TRIANGLE; at++)
            farthest = fmax(farthest, fmax(fabs(at->x), fabs(at->y)));
        triangle->referenced = assess(refiner, triangle);
        if (triangle->referenced)
            flawed[count++] = triangle;
    }
    struct random random = random_stream(seed, 1);
    uint32_t *order = random_permutation(&random, count);
    struct element **shuffled = scratch_alloc(count, sizeof *shuffled);
    for (uint32_t i = 0; i < count; i++)
        shuffled[i] = flawed[order[i]];
    agenda->fill(shuffled, count);
    note_outcome("elements=%" PRId64 " bad=%" PRIu32, initial.triangles + initial.segments, count);
    free(shuffled);
    free(order);
    free(flawed);
    plain_queue_release(&all);
}

static void setup(const struct setup *setup) {
    seed = setup->seed;
    if (setup->input)
        mesh_read(&mesh, setup->input);
    else
        mesh_generate(&mesh, generated_points, seed);
    const bool in_regions = sync_form() == SYNC_FORM_REGION;
    agenda = in_regions ? &agenda_in_regions : &agenda_without_locks;
    struct refiner refiner = {.mesh = &mesh, .least_angle = least_angle * radians_per_degree};
    fill_agenda(&refiner);
    const double finest = 0x1p-44 * farthest;
    refiner.least_length_squared = finest * finest;
    workers = sync_alloc((size_t)sync_thread_count(), sizeof *workers);
    for (int thread = 0; thread < sync_thread_count(); thread++) {
        refiner.claims = in_regions ? NULL : &workers[thread].claims;
        workers[thread] = (struct worker){refiner, {.number = thread + 1}};
    }
}

static void work(int thread, int threads) {
    (void)threads;
    struct refiner *refiner = &workers[thread].refiner;
    int64_t terms[TOTALS] = {0};
    enum progress progress;
    while ((progress = agenda->refine_next(refiner)) != NONE_LEFT && progress != FAILED)
        terms[REFINEMENTS] += progress == REFINED;
    terms[FAILURES] = progress == FAILED;
    terms[NEW_TRIANGLES] = refiner->new_triangles;
    terms[NEW_SEGMENTS] = refiner->new_segments;
    sync_accumulate(&totals.lock, totals.values, terms, TOTALS);
}

static bool is_good(const struct element *triangle) {
    const double rounding = 1e-9;
    for (int edge = 0; edge < TRIANGLE; edge++) {
        const struct point apex = apex_of(triangle, edge);
        const double angle =
            angle_at(apex, triangle->corners[edge], triangle->corners[(edge + 1) % 3]);
        if (!(angle >= least_angle * radians_per_degree - rounding) ||
            (neighbour_across(triangle, edge)->edge_count == SEGMENT &&
             angle > M_PI / 2 + rounding))
            return wrong("a bad triangle is left, with %g degrees at (%.17g, %.17g)",
                         angle / radians_per_degree, apex.x, apex.y);
    }
    return true;
}

/* Each term of a sum adds a rounding, and each halving moves a segment by a rounded coordinate. */
static bool keeps_its_measures(const struct measures *refined) {
    if (refined->triangles != initial.triangles + totals.values[NEW_TRIANGLES] ||
        refined->segments != initial.segments + totals.values[NEW_SEGMENTS])
        return wrong("%" PRId64 " triangles and %" PRId64 " segments do not fit the points added",
                     refined->triangles, refined->segments);
    const double summing = 8 * DBL_EPSILON * (double)refined->triangles;
    const double drift = DBL_MANT_DIG * DBL_EPSILON * farthest;
    if (!(fabs(refined->area - initial.area) <=
          summing * initial.area + drift * initial.segment_length))
        return wrong("the area is %.17g, not %.17g", refined->area, initial.area);
    return fabs(refined->segment_length - initial.segment_length) <=
               summing * initial.segment_length + drift * (double)refined->segments ||
           wrong("the segments' length is %.17g, not %.17g", refined->segment_length,
                 initial.segment_length);
}

static bool verify(void) {
    if (totals.values[FAILURES])
        return wrong("a triangle could not be refined: the mesh is damaged, or its corners are too "
                     "sharp or its points too close for this -a");
    struct measures refined = {0};
    struct plain_queue all = {0};
    bool right = mesh_survey(&mesh, &refined, &all);
    for (const struct element *triangle; right && (triangle = plain_queue_pop(&all));)
        right = is_good(triangle);
    plain_queue_release(&all);
    note_outcome("refined=%" PRId64 " final_elements=%" PRId64, totals.values[REFINEMENTS],
                 refined.triangles + refined.segments);
    return right && keeps_its_measures(&refined);
}

static bool double_element(int64_t key, void *value, void *context) {
    (void)key;
    (void)context;
    const struct edge *edge = value;
    struct element *element = edge->element;
    for (int corner = 0; corner < element->edge_count; corner++) {
        element->corners[corner].x *= 2;
        element->corners[corner].y *= 2;
    }
    return true;
}

/* The seed picks which check has to notice: that of neighbours, of angles or of area. */
static void corrupt(void) {
    struct plain_queue all = {0};
    mesh_survey(&mesh, &(struct measures){0}, &all);
    struct element *triangle = NULL;
    for (struct element *next; (next = plain_queue_pop(&all)); triangle = next) {
        next->referenced = false;
        if (seed % 3 == 0)
            double_element(0, next->edges, NULL);
    }
    plain_queue_release(&all);
    if (!triangle)
        return;
    struct point *corners = triangle->corners;
    if (seed % 3 == 1) {
        corners[0].x = nextafter(corners[0].x, INFINITY);
    } else if (seed % 3 == 2) {
        struct point crowding = midpoint(corners[1], corners[2]);
        for (int halving = 0; halving < 10; halving++)
            crowding = midpoint(crowding, corners[0]);
        workers[0].refiner.claims = NULL;
        insert_point(&workers[0].refiner, triangle, crowding);
    } else {
        segments_verify(&mesh.segments, double_element, NULL);
    }
}

const struct workload workload = {
    .name = "yada",
    .summary = "Delaunay mesh refinement, with a long section for each cavity",
    .revision = 3,
    .options =
        (const struct option_spec[]){
            {REAL_OPTION("-a", &least_angle, 0, 30, "smallest angle allowed, in degrees")},
            {ALIAS_OPTION("-i", "--input")},
            {ALIAS_OPTION("-t", "--threads")},
            {INTEGER_OPTION("-N", &generated_points, 1, MAX_VERTICES, "points to generate"),
             .for_generator = true},
            {0},
        },
    .sizes = {"-a20 -N50", "-a20 -N633", "-a10 -N10000", "-a15 -N1000000"},
    .input_help = "the common prefix of Triangle's .node, .ele and optional .poly files",
    .setup = setup,
    .work = work,
    .verify = verify,
    .corrupt = corrupt,
};
