#include "kernels/vector.h"

#include "chime/isa.h"
#include "kernels/catalog.h"

#include <math.h>

enum { X, Y, Z };
enum { ALPHA };

CHIME_KERNEL(fill, "y = alpha", "|y", "alpha")
{
    vstore(v, Y, vscalar(v, ALPHA));
}

CHIME_KERNEL(copy, "y = x", "x|y", "")
{
    vstore(v, Y, vload(v, X));
}

CHIME_KERNEL(scale, "y = alpha x", "x|y", "alpha")
{
    vstore(v, Y, vmul(vscalar(v, ALPHA), vload(v, X)));
}

CHIME_KERNEL(axpy, "y = y + alpha x", "x|y", "alpha")
{
    vstore(v, Y, vadd(vload(v, Y), vmul(vscalar(v, ALPHA), vload(v, X))));
}

CHIME_KERNEL(triad, "z = x + alpha y", "x|y|z", "alpha")
{
    vstore(v, Z, vadd(vload(v, X), vmul(vscalar(v, ALPHA), vload(v, Y))));
}

CHIME_KERNEL(multiply, "z = x y, entry by entry", "x|y|z", "")
{
    vstore(v, Z, vmul(vload(v, X), vload(v, Y)));
}

CHIME_KERNEL(reciprocal, "y = alpha / x, entry by entry", "x|y", "alpha")
{
    vstore(v, Y, vdiv(vscalar(v, ALPHA), vload(v, X)));
}

CHIME_KERNEL(gather, "y[i] = x[index[i]]", "x|y", "")
{
    vstore(v, Y, vgather(v, X));
}

CHIME_KERNEL(scatter, "y[index[i]] = x[i]", "x|y", "")
{
    vscatter(v, Y, vload(v, X));
}

CHIME_KERNEL(dot, "the inner product (x, y)", "x|y", "")
{
    vsum(v, 0, vmul(vload(v, X), vload(v, Y)));
}

CHIME_KERNEL(norm, "the sum of squares (x, x)", "x", "")
{
    const chime_vec x = vload(v, X);
    vsum(v, 0, vmul(x, x));
}

CHIME_KERNEL(count_unfit, "counts entries that are zero, not finite, or not above alpha", "x",
             "alpha")
{
    const chime_vec x = vload(v, X);
    const chime_vec size = vabs(x);
    const chime_vec one = vconstant(v, 1);
    const chime_vec zero = vconstant(v, 0);
    chime_vec unfit = vselect(vless(vscalar(v, ALPHA), x), zero, one);
    unfit = vselect(vless(zero, size), unfit, one);
    vsum(v, 0, vselect(vless(size, vconstant(v, INFINITY)), unfit, one));
}

const chime_kernel *const chime_vector_kernels[] = {
    &fill_kernel,     &copy_kernel,        &scale_kernel,  &axpy_kernel,    &triad_kernel,
    &multiply_kernel, &reciprocal_kernel,  &gather_kernel, &scatter_kernel, &dot_kernel,
    &norm_kernel,     &count_unfit_kernel, NULL,
};

void chime_fill(chime_executor *executor, const chime_loop *loop, double value, double *y)
{
    CHIME_LAUNCH(executor, &fill_kernel, loop, {[Y] = y}, {value});
}

void chime_copy(chime_executor *executor, const chime_loop *loop, const double *x, double *y)
{
    CHIME_LAUNCH(executor, &copy_kernel, loop, .array = {x, y});
}

void chime_scale(chime_executor *executor, const chime_loop *loop, double alpha, const double *x,
                 double *y)
{
    CHIME_LAUNCH(executor, &scale_kernel, loop, {x, y}, {alpha});
}

void chime_axpy(chime_executor *executor, const chime_loop *loop, double alpha, const double *x,
                double *y)
{
    CHIME_LAUNCH(executor, &axpy_kernel, loop, {x, y}, {alpha});
}

void chime_triad(chime_executor *executor, const chime_loop *loop, const double *x, double alpha,
                 const double *y, double *z)
{
    CHIME_LAUNCH(executor, &triad_kernel, loop, {x, y, z}, {alpha});
}

void chime_multiply(chime_executor *executor, const chime_loop *loop, const double *x,
                    const double *y, double *z)
{
    CHIME_LAUNCH(executor, &multiply_kernel, loop, .array = {x, y, z});
}

void chime_reciprocal(chime_executor *executor, const chime_loop *loop, double alpha,
                      const double *x, double *y)
{
    CHIME_LAUNCH(executor, &reciprocal_kernel, loop, {x, y}, {alpha});
}

void chime_gather(chime_executor *executor, const chime_loop *loop, const double *x, double *y)
{
    CHIME_LAUNCH(executor, &gather_kernel, loop, .array = {x, y});
}

void chime_scatter(chime_executor *executor, const chime_loop *loop, const double *x, double *y)
{
    CHIME_LAUNCH(executor, &scatter_kernel, loop, .array = {x, y});
}

double chime_dot(chime_executor *executor, const chime_loop *loop, const double *x, const double *y)
{
    return CHIME_LAUNCH(executor, &dot_kernel, loop, .array = {x, y}).value[0];
}

double chime_norm(chime_executor *executor, const chime_loop *loop, const double *x)
{
    return sqrt(CHIME_LAUNCH(executor, &norm_kernel, loop, .array = {x}).value[0]);
}

double chime_count_unfit(chime_executor *executor, const chime_loop *loop, const double *x,
                         bool positive)
{
    const double floor = positive ? 0 : -INFINITY;
    return CHIME_LAUNCH(executor, &count_unfit_kernel, loop, {x}, {floor}).value[0];
}
