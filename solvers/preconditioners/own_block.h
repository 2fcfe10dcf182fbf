/* What a method for one part becomes on a distributed matrix: block Jacobi, with that method on
 * each part's own block. */
#ifndef CHIME_SOLVERS_PRECONDITIONERS_OWN_BLOCK_H
#define CHIME_SOLVERS_PRECONDITIONERS_OWN_BLOCK_H

#include "solvers/preconditioners/preconditioner.h"

chime_status chime_own_block_setup(chime_arena *arena, chime_executor *executor,
                                   chime_preconditioner *self);

#endif
