/* The Matrix Market format (Boisvert, Pozo and Remington, 1996), and plain lists of numbers. */
#ifndef CHIME_SOLVERS_FILES_MATRIX_MARKET_H
#define CHIME_SOLVERS_FILES_MATRIX_MARKET_H

#include "solvers/files/entries.h"

/* `vector_length` is 0 for a matrix. Otherwise a vector of that length is expected, and a plain
 * column or row of numbers is taken too. */
chime_status chime_matrix_market_read(chime_lines *lines, int32_t vector_length,
                                      chime_entries *entries);

#endif
