/* One solve from end to end: set-up, iteration, and a check of the answer. */
#ifndef CHIME_SOLVERS_SOLVE_H
#define CHIME_SOLVERS_SOLVE_H

#include "solvers/krylov/krylov.h"

typedef struct chime_system {
    const chime_matrix *matrix;
    const double *b;
    const double *start; /* NULL for zero */
    double tolerance;
    bool relative_to_start; /* the tolerance is a share of the first residual, not of b */
    int max_iterations;
} chime_system;

typedef struct chime_solver {
    chime_spec method, krylov;
    bool estimate_kappa;
    chime_watcher watcher; /* sees relative residuals, and its time is not counted */
} chime_solver;

typedef struct chime_solution {
    chime_outcome outcome;
    char reason[sizeof(chime_error)]; /* why it did not converge */
    chime_spec method;                /* as it ran */
    char detail[168]; /* what the method chose by itself, and the Krylov method's remark */
    const double *x;  /* NULL if the iteration never began */
    int iterations;
    int64_t matvecs, inner_iterations;
    double seconds[CHIME_PHASES]; /* measured */

    /* NAN where unknown. */
    double residual; /* relative, and recomputed from the matrix as it was given */
    double entries, memory_words;
    double sparsity_ratio;  /* `entries` over those of the matrix, with its stored zeros */
    double reduction_ratio; /* the unknowns of all levels over those of the matrix */
    double kappa;
} chime_solution;

/* The solution of a method that never took a step. */
chime_solution chime_solution_unknown(const chime_spec *method, chime_outcome outcome,
                                      const char *reason);

/* A method that breaks down or does not apply is an outcome, and the status is still CHIME_OK. If
 * it fails with the outcome CHIME_REFUSED, it has failed on all parts, and they can go on together.
 */
chime_status chime_solve_system(chime_arena *arena, chime_executor *executor,
                                const chime_system *system, const chime_solver *solver,
                                chime_solution *solution);

#endif
