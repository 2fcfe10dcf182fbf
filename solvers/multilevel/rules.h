/*
 * What tells one multilevel method from another. Each level orders an independent set first, and
 * factors the matrix by blocks:
 *
 *     | B  F |   | L  0 | | U  W |        B = L U,  G = E U^-1,  W = L^-1 F,
 *     | E  C | = | G  I | | 0  S |        S = C - G W
 *
 * The Schur complement S is the matrix of the next level. Each rule counts its own scalar work.
 */
#ifndef CHIME_SOLVERS_MULTILEVEL_RULES_H
#define CHIME_SOLVERS_MULTILEVEL_RULES_H

#include "solvers/matrix/sparse.h"
#include "solvers/multilevel/draft_row.h"

/* One level's matrix in blocks. */
typedef struct chime_level_blocks {
    const chime_csr *matrix; /* before it was ordered */

    /* `order` lists every row of the matrix. Each stage is a group that is coupled to no other, and
     * so a diagonal block of B. The rows after the last stage go on to the next level. */
    chime_schedule groups;

    chime_csr b, f, e, c;
} chime_level_blocks;

/* Solves with the factors of B, by kernels. */
typedef struct chime_block_solver {
    /* y = L^-1 y; NULL if L is the identity. */
    void (*lower)(chime_executor *executor, const void *state, double *y);

    /* x = U^-1 y, for distinct arrays. */
    void (*upper)(chime_executor *executor, const void *state, const double *y, double *x);

    const void *state;
    double entries;
} chime_block_solver;

typedef struct chime_multilevel_rules {
    int most_levels;
    const void *settings; /* handed to the rules */

    /* Finds an independent set. An empty one ends the reduction. */
    chime_status (*choose)(chime_arena *arena, chime_executor *executor, const void *settings,
                           const chime_csr *matrix, chime_schedule *groups);

    /* Factors B, and turns E into G and F into W. Only the solver comes from `arena`. */
    chime_status (*factor)(chime_arena *arena, chime_arena *scratch, chime_executor *executor,
                           const void *settings, chime_level_blocks *blocks,
                           chime_block_solver *solver);

    /* Shortens a row of S to the entries that stay, in any order. NULL keeps them all. */
    void (*drop)(chime_executor *executor, const void *settings, const chime_level_blocks *blocks,
                 chime_draft_row *row);

    /* G and W serve for S alone. The level keeps E and F, which are sparser, and pays with a second
     * solve with B. factor() must then leave their arrays as they are, and take those of G and W
     * from `scratch`; its solver has no `lower`, and `upper` solves with all of B. */
    bool keeps_couplings;
} chime_multilevel_rules;

#endif
