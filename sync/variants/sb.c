/* Transactions and speculative barriers: the SB profile of Pedrero et al. */
#include "sync/variant.h"

const struct sync_traits sync_traits = {.form = SYNC_FORM_REGION, .sees_chunks = true};

const struct variant variant = {
    .name = "sb",
    .sections = &transaction_sections,
    .speculation = &speculative_barriers,
    .barrier = "sense",
    .mechanisms = {"htm"},
};
