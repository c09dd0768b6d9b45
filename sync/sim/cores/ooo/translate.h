/* Turns a block's steps into host code that times them. A loop over the steps took twice as long.
 */
#ifndef SYNC_SIM_CORES_OOO_TRANSLATE_H
#define SYNC_SIM_CORES_OOO_TRANSLATE_H

#include "sync/sim/cores/ooo/steps.h"

/* Sets the `code` of each step. The block and its steps must stay where they are. */
void translate_block(struct block *block);
/* Returns the edge's code. From now on `from` takes it by itself, if `to` is next in the log. */
const uint8_t *translate_edge(struct block *from, const struct block *to);

#endif
