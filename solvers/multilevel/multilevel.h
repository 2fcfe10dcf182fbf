/*
 * The skeleton of every multilevel method. The orders of all levels are multiplied together, so
 * that a vector is permuted once on the way in and once on the way out, and each level works on a
 * contiguous part of it: first the independent sets, level by level, and then the last system.
 */
#ifndef CHIME_SOLVERS_MULTILEVEL_MULTILEVEL_H
#define CHIME_SOLVERS_MULTILEVEL_MULTILEVEL_H

#include "solvers/multilevel/rules.h"
#include "solvers/preconditioners/preconditioner.h"

typedef struct chime_level {
    int32_t first, rest; /* where its independent set begins, and where the later levels do */
    chime_block_solver block;
    chime_sparse g, w;  /* absent if there is no rest */
    bool has_couplings; /* `g` and `w` are E and F: see keeps_couplings */
} chime_level;

typedef struct chime_multilevel {
    int32_t rows;
    const int32_t *order; /* the user's row at each place */
    const chime_loop *permutation;
    chime_level *levels;
    int level_count;

    int32_t last_first; /* where the last system begins; `rows` if it is empty */
    chime_matrix last;  /* all zero if it is empty */

    double *rhs, *x; /* permuted */
} chime_multilevel;

/* Reduces the preconditioner's matrix, and sets its entries and memory as Saad counts them. */
chime_status chime_multilevel_create(chime_arena *arena, chime_executor *executor,
                                     chime_preconditioner *self,
                                     const chime_multilevel_rules *rules, chime_multilevel *system);

/* The forward sweep. It leaves the right-hand side of the last system at rhs + last_first. */
void chime_multilevel_descend(chime_executor *executor, const chime_multilevel *system,
                              const double *b);

/* The backward sweep, once the last system's solution is at x + last_first. It uses up `rhs`. */
void chime_multilevel_ascend(chime_executor *executor, const chime_multilevel *system, double *x);

#endif
