/* The mesh's segments, which are found by their midpoints. The region form is a red-black tree in
 * order of those coordinates. */
#ifndef APPS_YADA_SEGMENTS_H
#define APPS_YADA_SEGMENTS_H

#include "apps/yada/element.h"
#include "datastructs/common/containers/item_tree.h"

SYNC_SAFE void segments_add(struct plain_tree *segments, struct element *segment);
SYNC_SAFE void segments_remove(struct plain_tree *segments, const struct element *segment);
SYNC_SAFE bool segments_include(struct plain_tree *segments, const struct edge *edge);

/* As plain_tree_verify. Each value is a segment's first edge. */
bool segments_verify(const struct plain_tree *segments, plain_tree_visitor *visit, void *context);

#endif
