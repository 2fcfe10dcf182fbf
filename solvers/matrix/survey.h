/* What one look through a matrix tells. */
#ifndef CHIME_SOLVERS_MATRIX_SURVEY_H
#define CHIME_SOLVERS_MATRIX_SURVEY_H

#include "solvers/matrix/csr.h"

typedef struct chime_survey {
    int64_t nonzeros; /* without stored zeros */
    double frobenius_norm, sum;
    bool symmetric;        /* to the last bit */
    bool nearly_symmetric; /* but for rounding, as assembly or scaling leaves it */
    int32_t zero_diagonals;
    bool positive_diagonal, unit_diagonal;
} chime_survey;

chime_survey chime_survey_of(const chime_csr *matrix);

#endif
