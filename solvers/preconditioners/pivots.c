#include "solvers/preconditioners/pivots.h"

#include "kernels/vector.h"
#include "support/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

chime_status chime_check_pivot(chime_arena *arena, double pivot, bool definite, int32_t row)
{
    if (!isfinite(pivot)) {
        return CHIME_FAIL(arena, CHIME_BREAKDOWN, "%s pivot in row %d",
                          isnan(pivot) ? "NaN" : "infinite", row + 1);
    }
    if (!isfinite(1 / pivot)) {
        return CHIME_FAIL(arena, CHIME_BREAKDOWN, "zero pivot in row %d", row + 1);
    }
    if (definite && pivot < 0) {
        return CHIME_FAIL(arena, CHIME_BREAKDOWN, "negative pivot in row %d (%s)", row + 1,
                          chime_number_rounded(pivot, 3).text);
    }
    return CHIME_OK;
}

chime_status chime_check_inverse_pivots(chime_arena *arena, chime_executor *executor,
                                        const chime_preconditioner *self,
                                        const double *inverse_pivot)
{
    if (chime_count_unfit(executor, self->matrix->whole, inverse_pivot, self->definite) == 0) {
        return CHIME_OK;
    }
    /* A zero pivot spreads NaNs, in colours to earlier rows too, so those are the last resort. */
    for (int accept_nan = 0; accept_nan <= 1; accept_nan++) {
        for (int32_t i = 0; i < self->matrix->csr.rows; i++) {
            if (accept_nan || (!isnan(inverse_pivot[i]) && inverse_pivot[i] != 0)) {
                CHIME_TRY(chime_check_pivot(arena, 1 / inverse_pivot[i], self->definite, i));
            }
        }
    }
    return CHIME_OK;
}

chime_status chime_invert_diagonal(chime_arena *arena, chime_executor *executor,
                                   const chime_preconditioner *self, double numerator,
                                   double **inverse)
{
    const chime_matrix *a = self->matrix;
    CHIME_TRY(chime_matrix_vector(arena, a, inverse));
    if (a->survey.unit_diagonal) {
        chime_fill(executor, a->whole, numerator, *inverse);
        return CHIME_OK;
    }
    chime_reciprocal(executor, a->whole, numerator, a->diagonal, *inverse);
    return chime_check_inverse_pivots(arena, executor, self, *inverse);
}

chime_status chime_rename_row(chime_arena *arena, const int32_t *label, chime_status status)
{
    const char *message = arena->error->message;
    const bool numerical = status == CHIME_BREAKDOWN || status == CHIME_NOT_APPLICABLE;
    const char *word = numerical ? strstr(message, "row ") : NULL;
    char *rest = NULL;
    const long row = word ? strtol(word + strlen("row "), &rest, 10) : 0;
    if (row > 0) {
        chime_error_set(arena->error, "%.*srow %d%s", (int)(word - message), message,
                        label[row - 1] + 1, rest);
    }
    return status;
}
