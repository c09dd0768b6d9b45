#include "apps/radiosity/link.h"

#include "apps/radiosity/polygon.h"
#include "inputs/random.h"

/* Rays end this far in front of their surfaces, so that those do not block them. */
static const double clearance = 1e-3;

static struct spot { double u, v; } receiver_spots[RAYS_PER_LINK], source_spots[RAYS_PER_LINK];

static bool reaches_in_front(const struct element *element, const struct rectangle *plane) {
    for (int i = 0; i < 3; i++)
        if (rectangle_height(plane, element->corners[i]->at) > plane_thickness)
            return true;
    return false;
}

bool elements_face(const struct element *first, const struct element *second) {
    return reaches_in_front(first, second->surface) && reaches_in_front(second, first->surface);
}

/* Lambert's formula for the form factor from a point to a polygon above its horizon. */
static double point_form_factor(struct vector point, struct vector normal,
                                const struct vector *corners, int count) {
    double sum = 0;
    struct vector from = vector_subtract(corners[count - 1], point);
    for (int i = 0; i < count; i++) {
        const struct vector to = vector_subtract(corners[i], point);
        const struct vector across = vector_cross(from, to);
        const double sine = vector_length(across);
        if (sine > 0)
            sum += atan2(sine, vector_dot(from, to)) * vector_dot(across, normal) / sine;
        from = to;
    }
    return fabs(sum) / (2 * M_PI);
}

struct link link_create(const struct element *receiver, struct element *source, float visibility) {
    /* Halfway from the centre to each corner: a rule that integrates quadratics exactly. */
    static const struct spot spots[] = {{1.0 / 6, 1.0 / 6}, {2.0 / 3, 1.0 / 6}, {1.0 / 6, 2.0 / 3}};
    const struct vector corners[] = {source->corners[0]->at, source->corners[1]->at,
                                     source->corners[2]->at};
    struct vector above[4];
    const int count = polygon_clip(corners, 3, receiver->surface, 1, above);
    double sum = 0;
    double least = 1;
    double most = 0;
    for (int i = 0; i < 3; i++) {
        const struct vector point = element_point(receiver, spots[i].u, spots[i].v);
        const double factor =
            count && rectangle_height(source->surface, point) > plane_thickness
                ? point_form_factor(point, receiver->surface->normal, above, count)
                : 0;
        sum += factor;
        least = lesser(least, factor);
        most = greater(most, factor);
    }
    return (struct link){source, NULL, (float)(sum / 3), (float)(2 * (most - least)), visibility};
}

/* All the light of a partly hidden source is in doubt, and one ray's worth of any other's. */
double link_error(const struct link *link) {
    const bool partly_hidden = link->visibility > 0 && link->visibility < 1;
    return (double)link->variation * link->visibility +
           (double)link->form_factor / (partly_hidden ? 1 : RAYS_PER_LINK);
}

/* A point in the given one of RAYS_PER_LINK strips of equal area, and the given sector. */
static struct spot spot_in(int strip, int sector, struct random *random) {
    const double reach = sqrt((strip + random_between(random, 0.2, 0.8)) / RAYS_PER_LINK);
    const double turn = (sector % RAYS_PER_LINK + random_between(random, 0.2, 0.8)) / RAYS_PER_LINK;
    return (struct spot){reach * turn, reach * (1 - turn)};
}

void link_aim_rays(uint64_t seed) {
    struct random random = random_stream(seed, 1);
    for (int ray = 0; ray < RAYS_PER_LINK; ray++) {
        receiver_spots[ray] = spot_in(ray, 3 * ray + 5, &random);
        source_spots[ray] = spot_in((7 * ray + 4) % RAYS_PER_LINK, ray, &random);
    }
}

static struct vector ray_end(const struct element *element, struct spot spot) {
    return vector_along(element_point(element, spot.u, spot.v), element->surface->normal,
                        clearance);
}

float link_visibility(const struct element *receiver, const struct element *source,
                      bool (*blocks)(struct vector from, struct vector to)) {
    int cast = 0;
    int arrived = 0;
    for (int ray = 0; ray < RAYS_PER_LINK; ray++) {
        const struct vector from = ray_end(receiver, receiver_spots[ray]);
        const struct vector to = ray_end(source, source_spots[ray]);
        /* The form factor has left out what is below either horizon. */
        if (rectangle_height(receiver->surface, to) > 0 &&
            rectangle_height(source->surface, from) > 0) {
            cast++;
            arrived += !blocks(from, to);
        }
    }
    return cast ? (float)arrived / (float)cast : 0;
}
