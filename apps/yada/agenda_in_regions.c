/* STAMP's five sections around one heap: pop a triangle, see whether it is dead already, refine it,
 * drop the reference to it, and push the new bad triangles. */
#include "apps/yada/agenda.h"
#include "datastructs/common/containers/heap.h"

static struct {
    alignas(SYNC_LINE) struct plain_heap triangles;
    sync_lock lock;
} bad;

SYNC_PURE static int encroaching_first(const void *first, const void *second) {
    const struct element *one = first;
    const struct element *other = second;
    return other->encroaches - one->encroaches;
}

static void fill(struct element *const *triangles, int64_t count) {
    for (int64_t i = 0; i < count; i++)
        plain_heap_push(&bad.triangles, triangles[i], encroaching_first);
}

static struct element *pop_bad(void) {
    struct element *triangle;
    SYNC_BEGIN(&bad.lock, SYNC_MUTABLE)
        triangle = plain_heap_pop(&bad.triangles, encroaching_first);
    SYNC_END()
    return triangle;
}

static bool is_dead(struct mesh *mesh, const struct element *triangle) {
    bool dead;
    SYNC_BEGIN(&mesh->lock, SYNC_IMMUTABLE)
        dead = triangle->dead;
    SYNC_END()
    return dead;
}

static bool refine_in_region(struct refiner *refiner, struct element *triangle) {
    bool done;
    SYNC_BEGIN(&refiner->mesh->lock, SYNC_MUTABLE)
        done = refine(refiner, triangle);
    SYNC_END()
    return done;
}

static void drop_reference(struct mesh *mesh, struct element *triangle) {
    bool dead;
    SYNC_BEGIN(&mesh->lock, SYNC_IMMUTABLE)
        triangle->referenced = false;
        dead = triangle->dead;
    SYNC_END()
    if (dead)
        element_delete(triangle);
}

static void push_bad(struct refiner *refiner) {
    SYNC_BEGIN_PAIR(&refiner->mesh->lock, &bad.lock, SYNC_MUTABLE)
        for (struct element *triangle; (triangle = plain_queue_pop(&refiner->bad));)
            if (triangle->dead)
                element_delete(triangle);
            else
                plain_heap_push(&bad.triangles, triangle, encroaching_first);
    SYNC_END()
}

static enum progress refine_next(struct refiner *refiner) {
    struct element *triangle = pop_bad();
    if (!triangle)
        return NONE_LEFT;
    if (is_dead(refiner->mesh, triangle)) {
        element_delete(triangle);
        return WAS_DEAD;
    }
    const bool done = refine_in_region(refiner, triangle);
    drop_reference(refiner->mesh, triangle);
    push_bad(refiner);
    return done ? REFINED : FAILED;
}

const struct agenda agenda_in_regions = {fill, refine_next};
