/* Writing a matrix row by row. */
#ifndef CHIME_SOLVERS_MATRIX_APPEND_H
#define CHIME_SOLVERS_MATRIX_APPEND_H

#include "solvers/matrix/csr.h"

/* Adds an entry to the row being written, whose end start[row + 1] began at start[row]. The matrix
 * must have room for it. */
static inline void chime_csr_append(chime_csr *a, int32_t row, int32_t column, double value)
{
    a->column[a->start[row + 1]] = column;
    a->value[a->start[row + 1]++] = value;
}

#endif
