/* Which Krylov methods go with which matrices and preconditioners. */
#ifndef CHIME_SOLVERS_KRYLOV_PAIRING_H
#define CHIME_SOLVERS_KRYLOV_PAIRING_H

#include "solvers/krylov/krylov.h"

/* Fails with CHIME_NOT_APPLICABLE, and the reason, if the three do not go together. */
chime_status chime_pairing_check(chime_arena *arena, const chime_matrix *a,
                                 const chime_spec *krylov_spec, const chime_spec *method);

#endif
