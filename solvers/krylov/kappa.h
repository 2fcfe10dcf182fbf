/* The condition number of a preconditioned symmetric positive definite matrix. */
#ifndef CHIME_SOLVERS_KRYLOV_KAPPA_H
#define CHIME_SOLVERS_KRYLOV_KAPPA_H

#include "solvers/krylov/krylov.h"

/* The ratio of the extreme eigenvalues of the Lanczos matrix, from a CG run on `b` to 1e-12. It is
 * NAN if that run takes no step or breaks down. */
chime_status chime_estimate_kappa(chime_arena *arena, chime_executor *executor,
                                  chime_preconditioner *preconditioner, const double *b,
                                  int max_iterations, double *kappa);

#endif
