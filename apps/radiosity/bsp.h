/* A binary space partition of the room by the planes of its rectangles, for visibility rays. */
#ifndef APPS_RADIOSITY_BSP_H
#define APPS_RADIOSITY_BSP_H

#include <stdbool.h>

#include "apps/radiosity/room.h"

struct bsp;

/* Inserts the rectangles one by one, in the room's order. */
const struct bsp *bsp_build(const struct room *room);

/* Whether a rectangle crosses the segment. */
bool bsp_blocks(const struct bsp *bsp, struct vector from, struct vector to);

#endif
