/* (M)ILU(k) of a 5-point operator in its natural order (Holter, Navon and Oppe, 4.4). */
#ifndef CHIME_SOLVERS_PRECONDITIONERS_ILU_BANDS_H
#define CHIME_SOLVERS_PRECONDITIONERS_ILU_BANDS_H

#include "kernels/bands.h"
#include "solvers/preconditioners/preconditioner.h"

chime_status chime_ilu_bands_setup(chime_arena *arena, chime_executor *executor,
                                   chime_preconditioner *self, int level, double alpha,
                                   bool by_line);

#endif
