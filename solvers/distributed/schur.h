/* The set-ups of the method `schur`, one for each of its solvers. */
#ifndef CHIME_SOLVERS_DISTRIBUTED_SCHUR_H
#define CHIME_SOLVERS_DISTRIBUTED_SCHUR_H

#include "solvers/preconditioners/preconditioner.h"

typedef chime_status chime_schur_setup(chime_arena *arena, chime_executor *executor,
                                       chime_preconditioner *self);

/* On the interface points: sch_ilu.c. */
chime_schur_setup chime_schur_by_ilut, chime_schur_by_ilu;

/* On the expanded Schur complement: sch_arms.c. */
chime_schur_setup chime_schur_by_arms, chime_schur_by_sgs, chime_schur_by_gilu0;

#endif
