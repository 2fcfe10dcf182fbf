/*
 * ILU(0) of a distributed matrix (Li, Saad and Sosonkina, Algorithms 4.1 and 4.2). It is the
 * sequential ILU(0) in this order: the rows of all parts that are not on the interface, and then
 * the interface, colour by colour.
 */
#ifndef CHIME_SOLVERS_DISTRIBUTED_GLOBAL_ILU_H
#define CHIME_SOLVERS_DISTRIBUTED_GLOBAL_ILU_H

#include "solvers/preconditioners/preconditioner.h"

/* Collective. The matrix of `self` comes from chime_subdomain_join(), and `label` is the user's
 * number for each of its own rows. */
chime_status chime_global_ilu_setup(chime_arena *arena, chime_executor *executor,
                                    const int32_t *label, chime_preconditioner *self);

#endif
