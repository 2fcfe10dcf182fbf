#include "kernels/fused.h"

#include "kernels/catalog.h"
#include "kernels/vector.h"
#include "vmodel/isa.h"

#include <math.h>

enum { X, Y, W };
enum { ALPHA, BETA };

CHIME_INLINE chime_vec axpy(chime_isa *v)
{
    const chime_vec y = vadd(vload(v, Y), vmul(vscalar(v, ALPHA), vload(v, X)));
    vstore(v, Y, y);
    return y;
}

CHIME_KERNEL(axpy_norm, "y = y + alpha x, and (y, y)", "x|y", "alpha")
{
    const chime_vec y = axpy(v);
    vsum(v, 0, vmul(y, y));
}

CHIME_KERNEL(axpy_dot, "y = y + alpha x, and (y, w)", "x|y|w", "alpha")
{
    const chime_vec y = axpy(v);
    vsum(v, 0, vmul(y, vload(v, W)));
}

CHIME_KERNEL(step_and_turn, "y = y + alpha x, then x = w + beta x", "x|y|w", "alpha|beta")
{
    const chime_vec x = vload(v, X);
    vstore(v, Y, vadd(vload(v, Y), vmul(vscalar(v, ALPHA), x)));
    vstore(v, X, vadd(vload(v, W), vmul(vscalar(v, BETA), x)));
}

const chime_kernel *const chime_fused_kernels[] = {
    &axpy_norm_kernel,
    &axpy_dot_kernel,
    &step_and_turn_kernel,
    NULL,
};

double chime_axpy_norm(chime_executor *executor, const chime_loop *loop, double alpha,
                       const double *x, double *y)
{
    if (executor->unfused) {
        chime_axpy(executor, loop, alpha, x, y);
        return chime_norm(executor, loop, y);
    }
    return sqrt(CHIME_LAUNCH(executor, &axpy_norm_kernel, loop, {x, y}, {alpha}).value[0]);
}

double chime_axpy_dot(chime_executor *executor, const chime_loop *loop, double alpha,
                      const double *x, double *y, const double *w)
{
    if (executor->unfused) {
        chime_axpy(executor, loop, alpha, x, y);
        return chime_dot(executor, loop, y, w);
    }
    return CHIME_LAUNCH(executor, &axpy_dot_kernel, loop, {x, y, w}, {alpha}).value[0];
}

void chime_step_and_turn(chime_executor *executor, const chime_loop *loop, double alpha, double *x,
                         const double *z, double beta, double *p)
{
    if (executor->unfused) {
        chime_axpy(executor, loop, alpha, p, x);
        chime_triad(executor, loop, z, beta, p, p);
    } else {
        CHIME_LAUNCH(executor, &step_and_turn_kernel, loop, {p, x, z}, {alpha, beta});
    }
}
