/* On Blue Gene/Q the kernel settles a conflict, and so interrupts its winner too (appendix A.3 and
 * A.4.1 of Gaudet's thesis). The winner keeps its lines meanwhile, and may meet more conflicts. */
#ifndef SYNC_SIM_MECHANISMS_HTM_INTERRUPTS_H
#define SYNC_SIM_MECHANISMS_HTM_INTERRUPTS_H

#include "sync/sim/engine/core.h"

/* Adds the hooks, if the machine has such interrupts. */
void interrupts_start(void);
/* Before a commit: spends the time of the attempt's interrupts. */
void interrupts_serve(struct core *core);

#endif
