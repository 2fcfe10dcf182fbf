#include "kernels/sparse.h"

#include "kernels/catalog.h"
#include "kernels/sparse_text.h"

enum { Y = AFTER_SPARSE, B, D };

CHIME_KERNEL(rows_product, "y = A x; sparse rows", SPARSE_ARRAYS "y", "")
{
    vstore(v, Y, plus_row(v, vconstant(v, 0)));
}

CHIME_KERNEL(rows_product_dot, "y = A x, and (x, y); sparse rows", SPARSE_ARRAYS "y", "")
{
    const chime_vec y = plus_row(v, vconstant(v, 0));
    vstore(v, Y, y);
    vsum(v, 0, vmul(vload(v, X), y));
}

CHIME_KERNEL(rows_accumulate, "y = y + A x; sparse rows", SPARSE_ARRAYS "y", "")
{
    vstore(v, Y, plus_row(v, vload(v, Y)));
}

CHIME_KERNEL(rows_residual, "y = b - A x; sparse rows", SPARSE_ARRAYS "y|b", "")
{
    vstore(v, Y, minus_row(v, vload(v, B)));
}

CHIME_KERNEL(rows_scaled_residual, "y = d b - A x; sparse rows", SPARSE_ARRAYS "y|b|d", "")
{
    vstore(v, Y, minus_row(v, vmul(vpacked(v, D), vload(v, B))));
}

CHIME_KERNEL(rows_relax, "y = beta y + b - A x; sparse rows", SPARSE_ARRAYS "y|b", "beta")
{
    vstore(v, Y, minus_row(v, vadd(vload(v, B), vmul(vscalar(v, 0), vload(v, Y)))));
}

const chime_kernel *const chime_sparse_kernels[] = {
    &rows_product_kernel,
    &rows_product_dot_kernel,
    &rows_accumulate_kernel,
    &rows_residual_kernel,
    &rows_scaled_residual_kernel,
    &rows_relax_kernel,
    NULL,
};

void chime_rows_product(chime_executor *executor, const chime_loop *loop, const double *values,
                        const double *x, double *y)
{
    CHIME_LAUNCH(executor, &rows_product_kernel, loop, .array = {values, x, y});
}

double chime_rows_product_dot(chime_executor *executor, const chime_loop *loop,
                              const double *values, const double *x, double *y)
{
    return CHIME_LAUNCH(executor, &rows_product_dot_kernel, loop, .array = {values, x, y}).value[0];
}

void chime_rows_accumulate(chime_executor *executor, const chime_loop *loop, const double *values,
                           const double *x, double *y)
{
    CHIME_LAUNCH(executor, &rows_accumulate_kernel, loop, .array = {values, x, y});
}

void chime_rows_residual(chime_executor *executor, const chime_loop *loop, const double *values,
                         const double *b, const double *x, double *y)
{
    CHIME_LAUNCH(executor, &rows_residual_kernel, loop, .array = {values, x, y, b});
}

void chime_rows_scaled_residual(chime_executor *executor, const chime_loop *loop,
                                const double *values, const double *d, const double *b,
                                const double *x, double *y)
{
    CHIME_LAUNCH(executor, &rows_scaled_residual_kernel, loop, .array = {values, x, y, b, d});
}

void chime_rows_relax(chime_executor *executor, const chime_loop *loop, const double *values,
                      double beta, const double *b, const double *x, double *y)
{
    CHIME_LAUNCH(executor, &rows_relax_kernel, loop, {values, x, y, b}, {beta});
}
