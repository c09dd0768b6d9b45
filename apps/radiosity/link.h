/* How much light a link carries, and how sure that is. */
#ifndef APPS_RADIOSITY_LINK_H
#define APPS_RADIOSITY_LINK_H

#include "apps/radiosity/mesh.h"

enum { RAYS_PER_LINK = 10 };

/* Whether some of each is in front of the other. */
bool elements_face(const struct element *first, const struct element *second);

struct link link_create(const struct element *receiver, struct element *source, float visibility);

/* How far off the share of the source's radiosity that arrives may be. */
double link_error(const struct link *link);

/* For set-up: picks where on the two elements the visibility rays end. */
void link_aim_rays(uint64_t seed);

/* The share of the rays between the two that `blocks` lets through. */
float link_visibility(const struct element *receiver, const struct element *source,
                      bool (*blocks)(struct vector from, struct vector to));

#endif
