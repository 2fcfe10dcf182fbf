/* Solving the last system of a multilevel method by a preconditioned Krylov method. */
#ifndef CHIME_SOLVERS_MULTILEVEL_LAST_LEVEL_H
#define CHIME_SOLVERS_MULTILEVEL_LAST_LEVEL_H

#include "solvers/krylov/krylov.h"
#include "solvers/multilevel/multilevel.h"
#include "solvers/preconditioners/ilut.h"

/* All of these functions take an empty last system too. */
typedef struct chime_last_level {
    const chime_multilevel *system;
    chime_preconditioner preconditioner;
    const chime_krylov *krylov;
    void *workspace;
} chime_last_level;

/* Preconditions it by `sweeps` of multicolour Gauss-Seidel, or for none by Jacobi. */
chime_status chime_last_level_relax(chime_arena *arena, chime_executor *executor,
                                    const chime_multilevel *system, int sweeps,
                                    chime_last_level *last);

/* Preconditions it by ILUT. The factors' entries and memory are added to those of `owner`. */
chime_status chime_last_level_ilut(chime_arena *arena, chime_executor *executor,
                                   const chime_multilevel *system,
                                   const chime_ilut_settings *settings, chime_preconditioner *owner,
                                   chime_last_level *last);

/* The orders of the matrices of all levels, the first and the last too, added up. */
double chime_level_unknowns(const chime_multilevel *system);

/* Gives it its Krylov method, once it has a preconditioner. */
chime_status chime_last_level_prepare(chime_arena *arena, const chime_spec *krylov,
                                      chime_last_level *last);

/* Carries `run` on, with the last system in place of its matrix, preconditioner and vectors. */
void chime_last_level_iterate(chime_executor *executor, chime_last_level *last,
                              chime_iteration *run);

/* Solves from zero until the residual has fallen by `tolerance`, or for `most_steps`. Returns the
 * steps taken. */
int chime_last_level_solve(chime_executor *executor, chime_last_level *last, double tolerance,
                           int most_steps);

/* z = M^-1 r: both sweeps, with that solve between them. Its steps count as products and as inner
 * iterations of `owner`. */
void chime_last_level_cycle(chime_executor *executor, chime_last_level *last, double tolerance,
                            int most_steps, chime_preconditioner *owner, const double *r,
                            double *z);

#endif
