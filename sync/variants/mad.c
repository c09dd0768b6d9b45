/* Multi-address atomics. */
#include "local.h"
#include "sync/variant.h"

const struct sync_traits sync_traits = {.form = SYNC_FORM_MULTI_WORD,
                                        .has_mad_instruction = MAD_ALLOWS_PLAIN_READS};

const struct variant variant = {
    .name = "mad",
    .sections = &mutex_sections,
    .barrier = "sense",
    .mechanisms = {"mad"},
};
