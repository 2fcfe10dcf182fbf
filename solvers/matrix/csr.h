/* Compressed sparse rows: the form in which matrices are read, built, reordered and factored. */
#ifndef CHIME_SOLVERS_MATRIX_CSR_H
#define CHIME_SOLVERS_MATRIX_CSR_H

#include "support/arena.h"

/* Rows and entries are counted in 32 bits, with room to spare for padding and halos. */
enum { CHIME_MAX_ROWS = 500000000, CHIME_MAX_ENTRIES = 2000000000 };

/* Row i holds entries start[i] to start[i + 1] - 1, by rising column, each column once. A stored
 * zero stays, since it is part of the pattern that an incomplete factorisation keeps. */
typedef struct chime_csr {
    int32_t rows, columns;
    int32_t *start;
    int32_t *column;
    double *value;
} chime_csr;

static inline int32_t chime_csr_entries(const chime_csr *a)
{
    return a->start[a->rows];
}

/* An empty matrix with room for `entries`. */
chime_status chime_csr_create(chime_arena *arena, int32_t rows, int32_t columns, int64_t entries,
                              chime_csr *a);

/* Gives the matrix's memory back before the arena closes. */
void chime_csr_drop(chime_arena *arena, chime_csr *a);

/* Puts the entries of a row that has just been written in the order of their columns. */
void chime_csr_sort_row(chime_csr *a, int32_t row);

/* The place of entry (row, column), or -1. */
int32_t chime_csr_find(const chime_csr *a, int32_t row, int32_t column);

/* Entry (row, column), which is zero if it is not stored. */
double chime_csr_at(const chime_csr *a, int32_t row, int32_t column);

/* y = A x by a plain loop that shares nothing with the kernels. It builds and checks systems. */
void chime_csr_multiply(const chime_csr *a, const double *x, double *y);

chime_status chime_csr_transpose(chime_arena *arena, const chime_csr *a, chime_csr *transposed);

#endif
