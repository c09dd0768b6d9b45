/* An iteration reads only the last one's radiosities (Jacobi's method), and every term of a shared
 * sum is rounded so that the sum is exact. So neither the answer nor the amount of work depends on
 * the order of the tasks.
 *
 * In regions, an element's lock guards its radiosity and its links, as in the classic program. The
 * lock-free form needs little there: an iteration writes the radiosity that it does not read, and
 * once the patches are linked, one task at a time has an element's links. */
#include "apps/radiosity/solver.h"

#include "apps/radiosity/bsp.h"
#include "apps/radiosity/tasks.h"

struct solver solver = {
    .least_area = 2000, .convergence = 0.00005, .links_to_spawn = 5, .links_per_batch = 4};

/* To a multiple of 2^-30. Sums of such terms are exact below 2^23. */
static double summable(double term) {
    return term + 0x1p22 - 0x1p22;
}

static struct vector summable_colour(struct vector colour) {
    return (struct vector){summable(colour.x), summable(colour.y), summable(colour.z)};
}

/* ---- An element's radiosity ---- */

/* What the last iteration found. */
static NEVER_INLINE struct vector source_radiosity(struct element *source) {
    const int iteration = solver.iteration - 1;
    if (sync_form() != SYNC_FORM_REGION)
        return element_radiosity(source, iteration);
    struct vector radiosity;
    SYNC_BEGIN(&source->lock, SYNC_LIKELY_IMMUTABLE)
        radiosity = element_radiosity(source, iteration);
    SYNC_END()
    return radiosity;
}

static NEVER_INLINE void set_radiosity(struct element *element, struct vector radiosity) {
    const struct light light = {radiosity, solver.iteration};
    struct light *place = &element->lights[solver.iteration & 1];
    if (sync_form() != SYNC_FORM_REGION) {
        *place = light;
        return;
    }
    SYNC_BEGIN(&element->lock, SYNC_IMMUTABLE)
        *place = light;
    SYNC_END()
}

/* ---- Pulling radiosity up ---- */

/* Returns whether this was the last of the four. */
static bool report_to_parent(struct element *parent, struct vector share) {
    int32_t earlier;
    if (sync_form() == SYNC_FORM_REGION) {
        SYNC_BEGIN(&parent->lock, SYNC_IMMUTABLE)
            parent->children_total[0] += share.x;
            parent->children_total[1] += share.y;
            parent->children_total[2] += share.z;
            earlier = parent->finished_children++;
        SYNC_END()
    } else {
        const double terms[] = {share.x, share.y, share.z};
        sync_operation_begin_unguarded();
        sync_accumulate(&parent->lock, parent->children_total, terms, 3);
        earlier = sync_add(&parent->lock, &parent->finished_children, 1);
        sync_operation_end();
    }
    return earlier % 4 == 3;
}

static void finish(struct element *element, struct vector radiosity) {
    set_radiosity(element, radiosity);
    struct element *parent = element->parent;
    if (!parent) {
        sync_add(&solver.energy_lock, &solver.energy,
                 summable(summed_colours(radiosity) * element->area / solver.mesh.area));
    } else if (report_to_parent(parent, summable_colour(vector_scale(radiosity, 0.25)))) {
        double *total = parent->children_total;
        const struct vector mean = {total[0], total[1], total[2]};
        total[0] = total[1] = total[2] = 0;
        links_release(parent->handed_down);
        parent->handed_down = (struct links){0};
        finish(parent, mean);
    }
}

/* ---- Gathering, and pushing irradiance down ---- */

static void solve(struct element *element);

static void gather(struct element *element) {
    struct vector irradiance = element->parent ? element->parent->irradiance : (struct vector){0};
    for (struct links at = element->links; at.first; at = links_rest(at)) {
        const struct link *link = at.first;
        if (link->visibility > 0)
            irradiance = vector_along(irradiance, source_radiosity(link->source),
                                      (double)link->form_factor * link->visibility);
    }
    element->irradiance = irradiance;

    const int32_t handed_down = element->handed_down.count;
    struct family *family = handed_down ? mesh_subdivide(element, solver.iteration)
                                        : sync_read_pointer(&element->lock, &element->family);
    /* Children that another element has just made, as its sources, wait for the next iteration:
     * whether they exist yet is a matter of timing. */
    if (!handed_down && (!family || family->born == solver.iteration)) {
        const struct rectangle *surface = element->surface;
        finish(element, summable_colour(vector_add(
                            surface->emission, vector_multiply(surface->reflectance, irradiance))));
        return;
    }
    for (struct element *child = family->children; child < family->children + 4; child++)
        if (handed_down + child->links.count >= solver.links_to_spawn)
            tasks_spawn((struct task){child, NULL});
        else
            solve(child);
}

/* ---- Visibility ---- */

static bool room_blocks(struct vector from, struct vector to) {
    return bsp_blocks(solver.bsp, from, to);
}

static void measure_link(const struct element *element, struct link *link) {
    link->visibility =
        link->form_factor > 0 ? link_visibility(element, link->source, room_blocks) : 0;
}

static void measure_batch(const struct element *element, struct link *first) {
    for (struct links at = {first, (int32_t)solver.links_per_batch};
         at.first && at.first != element->measured; at = links_rest(at))
        measure_link(element, at.first);
}

static void run_batch(struct element *element, struct link *first) {
    measure_batch(element, first);
    if (sync_add(&element->lock, &element->unmeasured_batches, -1) == 1)
        gather(element);
}

/* Measures the element's newest links. Whoever ends the last batch carries on with the element. */
static void measure(struct element *element, struct links fresh) {
    const int64_t step = solver.links_per_batch;
    if (fresh.count <= step) {
        measure_batch(element, fresh.first);
        gather(element);
        return;
    }
    sync_add(&element->lock, &element->unmeasured_batches,
             (int32_t)((fresh.count + step - 1) / step));
    for (struct links at = links_rest(fresh); at.first; at = links_rest(at))
        if ((fresh.count - at.count) % step == 0)
            tasks_spawn((struct task){element, at.first});
    run_batch(element, fresh.first);
}

/* ---- Linking and refining ---- */

/* One thread brings the scene in: it builds the BSP tree, and then has each patch linked with those
 * before it that it faces. */
static void introduce_patches(void) {
    solver.bsp = bsp_build(solver.room);
    struct element *patches = solver.mesh.patches;
    for (int newest = 1; newest < solver.mesh.patch_count; newest++)
        for (int other = 0; other < newest; other++)
            if (elements_face(&patches[newest], &patches[other]))
                tasks_spawn((struct task){&patches[newest], &patches[other]});
}

/* The first iteration measures their visibility. */
static void link_pair(struct element *first, struct element *second) {
    links_add_shared(&first->lock, &first->links, link_create(first, second, 1));
    links_add_shared(&second->lock, &second->links, link_create(second, first, 1));
}

static bool is_too_coarse(const struct element *element, const struct link *link) {
    if (greater(element->area, link->source->area) <= solver.least_area)
        return false;
    const double brightness = summed_colours(source_radiosity(link->source));
    return link_error(link) * brightness / 3 > solver.most_error;
}

static void propose(struct element *element, struct element *source, float visibility);

/* Quarters the larger end. */
static void split(struct element *element, struct link link) {
    if (element->area >= link.source->area) {
        links_add(&element->lock, &element->handed_down, link);
        return;
    }
    struct family *family = mesh_subdivide(link.source, solver.iteration);
    for (int i = 0; i < 4; i++)
        propose(element, &family->children[i], link.visibility);
}

static void propose(struct element *element, struct element *source, float visibility) {
    const struct link link = link_create(element, source, visibility);
    if (is_too_coarse(element, &link))
        split(element, link);
    else
        links_add(&element->lock, &element->links, link);
}

/* Moves the links that are too coarse to a list of their own. */
static struct links take_coarse_links(struct element *element) {
    struct links coarse = {0};
    struct link **place = &element->links.first;
    for (struct links at = element->links, rest; at.first; at = rest) {
        rest = links_rest(at);
        if (is_too_coarse(element, at.first)) {
            links_detach(&element->lock, &element->links, place, at.first);
            links_push(&coarse, at.first);
        } else {
            place = &at.first->next;
        }
    }
    return coarse;
}

static void solve(struct element *element) {
    const bool is_new_patch = solver.iteration == 1 && !element->parent;
    if (is_new_patch)
        links_sort(&element->links, solver.mesh.patch_count);
    const struct links coarse = take_coarse_links(element);
    const struct links measured = is_new_patch ? (struct links){0} : element->links;
    element->measured = measured.first;
    for (struct links at = coarse; at.first; at = links_rest(at))
        split(element, *at.first);
    links_release(coarse);
    const struct links inherited =
        element->parent ? element->parent->handed_down : (struct links){0};
    for (struct links at = inherited; at.first; at = links_rest(at))
        propose(element, at.first->source, at.first->visibility);
    measure(element, (struct links){element->links.first, element->links.count - measured.count});
}

/* ---- Smoothing ---- */

static void smooth(struct element *element) {
    if (element->family) {
        for (int i = 0; i < 4; i++)
            smooth(&element->family->children[i]);
        return;
    }
    const struct vector own = element_radiosity(element, solver.iteration);
    const double terms[] = {own.x, own.y, own.z, 1};
    for (int i = 0; i < 3; i++) {
        double *totals = element->corners[i]->totals;
        if (solver.phase == PHASE_SUMMING)
            sync_accumulate(&element->corners[i]->lock, totals, terms, COUNT_OF(terms));
        else
            element->shades[i] =
                vector_scale((struct vector){totals[0], totals[1], totals[2]}, 1 / totals[3]);
    }
}

/* ---- Rounds ---- */

void solver_run(struct task task) {
    if (solver.phase == PHASE_LINKING && !task.part)
        introduce_patches();
    else if (solver.phase == PHASE_LINKING)
        link_pair(task.element, task.part);
    else if (task.part)
        run_batch(task.element, task.part);
    else if (solver.phase == PHASE_SOLVING)
        solve(task.element);
    else
        smooth(task.element);
}

void solver_advance(void) {
    const bool goes_on =
        solver.phase == PHASE_SOLVING && solver.iteration < MAX_ITERATIONS &&
        fabs(solver.energy - solver.energy_before) > solver.convergence * solver.energy;
    if (!goes_on)
        solver.phase++;
    if (solver.phase == PHASE_SOLVING) {
        solver.iteration++;
        solver.energy_before = solver.energy;
        solver.energy = 0;
    }
}
