/* The preconditioners that a ranking tries when the user names none. */
#ifndef CHIME_EXPERIMENTS_CANDIDATES_H
#define CHIME_EXPERIMENTS_CANDIDATES_H

#include "solvers/matrix/matrix.h"

chime_status chime_default_candidates(chime_arena *arena, const chime_matrix *matrix,
                                      chime_spec **methods, int *count);

#endif
