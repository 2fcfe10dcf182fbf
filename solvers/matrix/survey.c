#include "solvers/matrix/survey.h"

#include <math.h>

static void survey_symmetry(const chime_csr *matrix, chime_survey *survey)
{
    survey->symmetric = survey->nearly_symmetric = matrix->rows == matrix->columns;
    for (int32_t i = 0; i < matrix->rows && survey->nearly_symmetric; i++) {
        for (int32_t e = matrix->start[i]; e < matrix->start[i + 1]; e++) {
            const int32_t j = matrix->column[e];
            const double gap = fabs(matrix->value[e] - chime_csr_at(matrix, j, i));
            if (gap > 0) {
                const double scale =
                    sqrt(fabs(chime_csr_at(matrix, i, i))) * sqrt(fabs(chime_csr_at(matrix, j, j)));
                survey->symmetric = false;
                survey->nearly_symmetric &= gap <= 1e-14 * fmax(scale, fabs(matrix->value[e]));
            }
        }
    }
}

chime_survey chime_survey_of(const chime_csr *matrix)
{
    chime_survey survey = {.positive_diagonal = true, .unit_diagonal = true};
    double largest = 0;
    long double sum = 0;
    for (int32_t e = 0; e < chime_csr_entries(matrix); e++) {
        survey.nonzeros += matrix->value[e] != 0;
        largest = CHIME_MAX(largest, fabs(matrix->value[e]));
        sum += matrix->value[e];
    }
    /* Scaled, so that the squares neither overflow nor vanish. */
    long double squares = 0;
    for (int32_t e = 0; largest > 0 && e < chime_csr_entries(matrix); e++) {
        const double scaled = matrix->value[e] / largest;
        squares += scaled * scaled;
    }
    survey.sum = (double)sum;
    survey.frobenius_norm = largest * sqrt((double)squares);
    for (int32_t i = 0; i < CHIME_MIN(matrix->rows, matrix->columns); i++) {
        const double diagonal = chime_csr_at(matrix, i, i);
        survey.zero_diagonals += diagonal == 0;
        survey.positive_diagonal &= diagonal > 0;
        survey.unit_diagonal &= diagonal == 1;
    }
    survey_symmetry(matrix, &survey);
    return survey;
}
