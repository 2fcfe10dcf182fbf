/* Finding a 5- or 7-point grid operator in a sparse matrix. */
#ifndef CHIME_SOLVERS_MATRIX_GRID_H
#define CHIME_SOLVERS_MATRIX_GRID_H

#include "kernels/stencil.h"
#include "solvers/matrix/csr.h"

/* Whether every nonzero couples two neighbours of some plane or solid grid, numbered x fastest. */
bool chime_grid_recognise(const chime_csr *matrix, chime_grid *grid);

/* The diagonals of such a matrix. A symmetric one keeps each coupling once. */
chime_status chime_stencil_create(chime_arena *arena, const chime_csr *matrix, chime_grid grid,
                                  bool symmetric, chime_stencil *stencil);

#endif
