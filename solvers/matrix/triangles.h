/* A pair of sparse triangular factors, laid out for substitution. */
#ifndef CHIME_SOLVERS_MATRIX_TRIANGLES_H
#define CHIME_SOLVERS_MATRIX_TRIANGLES_H

#include "solvers/matrix/sparse.h"

typedef struct chime_triangles {
    chime_sparse lower, upper; /* strict, and the upper one over its pivots */
    const double *inverse_pivot;
} chime_triangles;

/*
 * `factors` holds a unit lower triangle without its diagonal, and an upper one whose diagonal is
 * complete and not zero. With `by_level`, rows that do not need each other are solved together;
 * otherwise they go one by one. If `label` is set, row i stands for entry label[i] of the vectors.
 */
chime_status chime_triangles_create(chime_arena *arena, chime_executor *executor,
                                    chime_storage storage, const chime_csr *factors,
                                    const int32_t *label, bool by_level,
                                    chime_triangles *triangles);

/* z = U^-1 L^-1 r. The two may be one array. */
void chime_triangles_solve(chime_executor *executor, const chime_triangles *triangles,
                           const double *r, double *z);

#endif
