/* The order of a general container, whose items are pointers to anything. As in STAMP's library,
 * such a container compares by a call through a pointer. */
#ifndef DATASTRUCTS_COMMON_CONTAINERS_ORDER_H
#define DATASTRUCTS_COMMON_CONTAINERS_ORDER_H

#include "support/attributes.h"

/* Negative if the first item comes first, and zero if they are equal. What it reads must not change
 * while an item is in the container, so software TM need not track it. */
typedef SYNC_PURE int item_order(const void *first, const void *second);

#endif
