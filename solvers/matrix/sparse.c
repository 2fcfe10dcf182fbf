#include "solvers/matrix/sparse.h"

#include "kernels/sparse.h"
#include "kernels/vector.h"

void chime_sparse_product(chime_executor *executor, const chime_sparse *a, const double *x,
                          double *y)
{
    if (!a->by_diagonals) {
        chime_rows_product(executor, a->loop, a->values, x, y);
        return;
    }
    double *sum = a->unsort ? a->sorted : y;
    chime_fill(executor, a->whole, 0, sum);
    chime_rows_accumulate(executor, a->loop, a->values, x, sum);
    if (a->unsort) {
        chime_scatter(executor, a->unsort, sum, y);
    }
}

void chime_sparse_residual(chime_executor *executor, const chime_sparse *a, const double *b,
                           const double *x, double *y)
{
    if (!a->by_diagonals) {
        chime_rows_residual(executor, a->loop, a->values, b, x, y);
    } else if (a->unsort) {
        chime_gather(executor, a->unsort, b, a->sorted);
        chime_rows_residual(executor, a->loop, a->values, a->sorted, x, a->sorted);
        chime_scatter(executor, a->unsort, a->sorted, y);
    } else {
        if (b != y) {
            chime_copy(executor, a->whole, b, y);
        }
        chime_rows_residual(executor, a->loop, a->values, y, x, y);
    }
}
