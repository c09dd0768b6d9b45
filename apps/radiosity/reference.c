#include "apps/radiosity/reference.h"

#include <inttypes.h>
#include <stdlib.h>

#include "apps/radiosity/solver.h"
#include "harness/driver/workload.h"

enum { SAMPLED_LINKS = 2000, QUADRATURE_STEPS = 16 };

/* Each of at most ten levels rounds four terms to 2^-30, and the energy one for each patch. */
static const double light_tolerance = 0x1p-24;
static const double energy_tolerance = 0x1p-20;

struct leaf_corner {
    const struct rectangle *surface;
    struct vector at, radiosity, shade;
};

struct audit {
    bool right;
    const struct element *patch;
    double *coverage; /* of the pair of `patch` and each other one, by links */
    int64_t elements, links;
    double energy, emitted, absorbed;
    struct leaf_corner *corners;
    size_t corner_count, corner_capacity;
};

static bool is_near(struct vector found, struct vector expected) {
    return vector_length(vector_subtract(found, expected)) <= light_tolerance;
}

/* ---- One link ---- */

static bool any_rectangle_blocks(struct vector from, struct vector to) {
    for (int i = 0; i < solver.room->count; i++)
        if (rectangle_crossing(&solver.room->rectangles[i], from, to) <= 1)
            return true;
    return false;
}

static struct vector centre_of(const struct element *element) {
    return element_point(element, 1.0 / 3, 1.0 / 3);
}

/* The form factor's kernel, cos cos / (pi r^2), by the centroid rule on equal parts of the source.
 */
static double integrate_kernel(struct vector point, struct vector normal,
                               const struct element *source) {
    double sum = 0;
    for (int i = 0; i < QUADRATURE_STEPS; i++)
        for (int j = 0; j < QUADRATURE_STEPS; j++) {
            const double u = (i + 1.0 / 3) / QUADRATURE_STEPS;
            const double v = (j + 1.0 / 3) / QUADRATURE_STEPS;
            const struct vector path = vector_subtract(
                u + v < 1 ? element_point(source, u, v) : element_point(source, 1 - u, 1 - v),
                point);
            const double squared = vector_dot(path, path);
            sum -= vector_dot(path, normal) * vector_dot(path, source->surface->normal) /
                   (M_PI * squared * squared);
        }
    return sum * source->area / (QUADRATURE_STEPS * QUADRATURE_STEPS);
}

/* Where the kernel is smooth: the two are wholly in front of each other, and twice as far apart as
 * any edge is long. The cosines then put the rule off by at most 1 / (3 steps^2) of the result, and
 * the distance by about as much: together well below the 1% allowed. */
static bool suits_quadrature(const struct element *receiver, const struct element *source) {
    const double distance = vector_length(vector_subtract(centre_of(receiver), centre_of(source)));
    const struct element *const ends[] = {receiver, source};
    for (int end = 0; end < 2; end++)
        for (int i = 0; i < 3; i++) {
            const struct vector corner = ends[end]->corners[i]->at;
            const struct vector edge = vector_subtract(ends[end]->corners[(i + 1) % 3]->at, corner);
            if (rectangle_height(ends[!end]->surface, corner) < 1e-3 ||
                2 * vector_length(edge) > distance)
                return false;
        }
    return true;
}

static bool check_link(const struct element *receiver, const struct link *link) {
    const float visibility =
        link->form_factor > 0 ? link_visibility(receiver, link->source, any_rectangle_blocks) : 0;
    if (link->visibility != visibility)
        return wrong("a link's visibility is %g, not %g", link->visibility, visibility);
    if (!suits_quadrature(receiver, link->source))
        return true;
    double expected = 0;
    for (int i = 0; i < 3; i++) {
        const struct vector point =
            vector_scale(vector_add(centre_of(receiver), receiver->corners[i]->at), 0.5);
        expected += integrate_kernel(point, receiver->surface->normal, link->source) / 3;
    }
    return fabs(link->form_factor - expected) <= 0.01 * expected ||
           wrong("a link's form factor is %g, not %g", link->form_factor, expected);
}

/* ---- One patch ---- */

static struct vector audit_links(struct audit *audit, const struct element *element) {
    struct vector irradiance = {0, 0, 0};
    for (struct links at = element->links; at.first; at = links_rest(at)) {
        const struct link *link = at.first;
        const struct element *root = link->source;
        while (root->parent)
            root = root->parent;
        audit->coverage[root - solver.mesh.patches] +=
            element->area / audit->patch->area * (link->source->area / root->area);
        if (audit->links++ % (llabs(links_in_use()) / SAMPLED_LINKS + 1) == 0)
            audit->right = audit->right && check_link(element, link);
        irradiance = vector_along(irradiance, element_radiosity(link->source, solver.iteration - 1),
                                  (double)link->form_factor * link->visibility);
    }
    return irradiance;
}

static struct vector audit_leaf(struct audit *audit, const struct element *leaf,
                                struct vector irradiance) {
    const struct rectangle *surface = leaf->surface;
    const struct vector reflected = vector_multiply(surface->reflectance, irradiance);
    const struct vector radiosity = vector_add(surface->emission, reflected);
    const double share = leaf->area / solver.mesh.area;
    audit->energy += share * summed_colours(radiosity);
    audit->emitted += share * summed_colours(surface->emission);
    audit->absorbed += share * summed_colours(vector_subtract(irradiance, reflected));
    audit->corners = scratch_reserve(audit->corners, &audit->corner_capacity,
                                     audit->corner_count + 3, sizeof *audit->corners);
    for (int i = 0; i < 3; i++)
        audit->corners[audit->corner_count++] =
            (struct leaf_corner){surface, leaf->corners[i]->at, radiosity, leaf->shades[i]};
    return radiosity;
}

/* Returns the radiosity that the last iteration should have found. */
static struct vector audit_element(struct audit *audit, const struct element *element,
                                   struct vector irradiance) {
    audit->elements++;
    irradiance = vector_add(irradiance, audit_links(audit, element));
    struct vector expected = {0, 0, 0};
    if (element->family)
        for (int i = 0; i < 4; i++)
            expected = vector_along(
                expected, audit_element(audit, &element->family->children[i], irradiance), 0.25);
    else
        expected = audit_leaf(audit, element, irradiance);
    const struct vector found = element_radiosity(element, solver.iteration);
    if (audit->right && !is_near(found, expected))
        audit->right = wrong(
            "an element of patch %td has radiosity (%.9g, %.9g, %.9g), not (%.9g, %.9g, %.9g)",
            audit->patch - solver.mesh.patches, found.x, found.y, found.z, expected.x, expected.y,
            expected.z);
    return expected;
}

/* Each pair of points on two patches that face each other must be in exactly one link. */
static void audit_patch(struct audit *audit, int index) {
    const struct element *patches = solver.mesh.patches;
    audit->patch = &patches[index];
    audit_element(audit, audit->patch, (struct vector){0, 0, 0});
    for (int other = 0; other < solver.mesh.patch_count; other++) {
        const int expected = elements_face(audit->patch, &patches[other]);
        if (audit->right && audit->coverage[other] != expected)
            audit->right = wrong("links cover patches %d and %d %g times, not %d", index, other,
                                 audit->coverage[other], expected);
        audit->coverage[other] = 0;
    }
}

/* ---- The whole room ---- */

static int compare_corners(const void *first, const void *second) {
    const struct leaf_corner *a = first;
    const struct leaf_corner *b = second;
    if (a->surface != b->surface)
        return a->surface < b->surface ? -1 : 1;
    for (int axis = 0; axis < 3; axis++)
        if (vector_axis(a->at, axis) != vector_axis(b->at, axis))
            return vector_axis(a->at, axis) < vector_axis(b->at, axis) ? -1 : 1;
    return 0;
}

/* Finds the leaves that meet at a point by sorting, so the shared edges are checked too. */
static bool check_shades(struct leaf_corner *corners, size_t count) {
    if (corners)
        qsort(corners, count, sizeof *corners, compare_corners);
    for (size_t first = 0, end = 0; first < count; first = end) {
        struct vector sum = {0, 0, 0};
        for (; end < count && compare_corners(&corners[first], &corners[end]) == 0; end++)
            sum = vector_add(sum, corners[end].radiosity);
        for (size_t i = first; i < end; i++)
            if (!is_near(corners[i].shade, vector_scale(sum, 1 / (double)(end - first))))
                return wrong("the shade at (%g, %g, %g) is not the mean of the leaves there",
                             corners[i].at.x, corners[i].at.y, corners[i].at.z);
    }
    return true;
}

static bool check_totals(const struct audit *audit) {
    if (audit->elements != mesh_element_count() || audit->links != links_in_use())
        return wrong("%" PRId64 " elements and %" PRId64 " links were counted, not %" PRId64
                     " and %" PRId64,
                     mesh_element_count(), links_in_use(), audit->elements, audit->links);
    if (!(fabs(solver.energy - audit->energy) <= energy_tolerance))
        return wrong("the energy is %.9g, not %.9g", solver.energy, audit->energy);
    double before = 0;
    for (int i = 0; i < solver.mesh.patch_count; i++) {
        const struct element *patch = &solver.mesh.patches[i];
        before += summed_colours(element_radiosity(patch, solver.iteration - 1)) * patch->area /
                  solver.mesh.area;
    }
    return fabs(audit->energy - before) <=
               solver.convergence * audit->energy + 2 * energy_tolerance ||
           wrong("the last iteration still took the energy from %.9g to %.9g", before,
                 audit->energy);
}

bool reference_check(void) {
    struct audit audit = {
        .right = true,
        .coverage = scratch_alloc((size_t)solver.mesh.patch_count, sizeof *audit.coverage),
    };
    for (int patch = 0; patch < solver.mesh.patch_count; patch++)
        audit_patch(&audit, patch);
    note_outcome("patches=%d elements=%" PRId64 " links=%" PRId64
                 " iterations=%d energy=%.9f absorbed=%.3f",
                 solver.mesh.patch_count, audit.elements, audit.links, solver.iteration,
                 solver.energy, audit.absorbed / audit.emitted);
    const bool right =
        audit.right && check_totals(&audit) && check_shades(audit.corners, audit.corner_count);
    free(audit.coverage);
    free(audit.corners);
    return right;
}
