/* One cycle of restarted GMRES, wherever the preconditioner stands. */
#ifndef CHIME_SOLVERS_KRYLOV_CYCLE_H
#define CHIME_SOLVERS_KRYLOV_CYCLE_H

#include "solvers/krylov/arnoldi.h"
#include "solvers/krylov/krylov.h"

// clang-format off
#define CHIME_RESTART_PARAMETER \
    {"restart", "steps in a cycle", "10", CHIME_INTEGER, .minimum = 1, .maximum = 2000}
// clang-format on

typedef struct chime_cycle {
    chime_arnoldi arnoldi;
    double **between; /* for each step, the vector that passes between A and M^-1 */
    bool left;        /* the operator is M^-1 A, not A M^-1 */
    double weight;    /* the run sees the cycle's residual norm times this */
} chime_cycle;

/* Unless `flexible`, every step has the same vector in `between`. */
chime_status chime_cycle_create(chime_arena *arena, const chime_matrix *matrix, int restart,
                                bool flexible, chime_cycle *cycle);

/* Takes Arnoldi steps, at least one, until the basis is full or the run has an outcome. Returns the
 * cycle's residual norm, without the weight. */
double chime_cycle_extend(chime_executor *executor, chime_cycle *cycle, chime_iteration *run);

/* Begins a cycle from b - A x and extends it. False if that residual ends the run instead. */
bool chime_cycle_run(chime_executor *executor, chime_cycle *cycle, chime_iteration *run);

#endif
