#include "kernels/livermore.h"

#include "chime/isa.h"

enum { X, Y, Z, U };
enum { Q, R, T };

/* array[k + distance] */
CHIME_INLINE chime_vec ahead(chime_isa *v, int array, int distance)
{
    return valong(v, array, 0, distance);
}

CHIME_KERNEL(lfk1, "Livermore loop 1, hydrodynamics: x = q + y (r z[k+10] + t z[k+11])", "x|y|z",
             "q|r|t")
{
    const chime_vec first = vmul(vscalar(v, R), ahead(v, Z, 10));
    const chime_vec second = vmul(vscalar(v, T), ahead(v, Z, 11));
    vstore(v, X, vadd(vscalar(v, Q), vmul(vload(v, Y), vadd(first, second))));
}

CHIME_KERNEL(lfk3, "Livermore loop 3, inner product: (z, x)", "x||z", "")
{
    vsum(v, 0, vmul(vload(v, Z), vload(v, X)));
}

CHIME_KERNEL(lfk5, "Livermore loop 5, tridiagonal elimination: x = z (y - x[k-1])", "x|y|z", "")
{
    const chime_vec rest = vsub(vload(v, Y), vrecur(v, X, -1));
    vstore(v, X, vmul(vload(v, Z), rest));
}

/* u[k + first + 2] + s (u[k + first + 1] + s u[k + first]) */
CHIME_INLINE chime_vec quadratic(chime_isa *v, chime_vec s, int first)
{
    const chime_vec lowest = vmul(s, ahead(v, U, first));
    const chime_vec inner = vmul(s, vadd(ahead(v, U, first + 1), lowest));
    return vadd(ahead(v, U, first + 2), inner);
}

CHIME_KERNEL(lfk7, "Livermore loop 7, equation of state: 16 flops on y, z and u[k..k+6]", "x|y|z|u",
             "q|r|t")
{
    const chime_vec r = vscalar(v, R);
    const chime_vec t = vscalar(v, T);
    const chime_vec far = vmul(t, quadratic(v, vscalar(v, Q), 4));
    const chime_vec near = vmul(t, vadd(quadratic(v, r, 1), far));
    const chime_vec scaled = vmul(r, vload(v, Y));
    const chime_vec here = vmul(r, vadd(vload(v, Z), scaled));
    vstore(v, X, vadd(vadd(vload(v, U), here), near));
}

CHIME_KERNEL(lfk11, "Livermore loop 11, first sum: x = x[k-1] + y", "x|y", "")
{
    vstore(v, X, vadd(vrecur(v, X, -1), vload(v, Y)));
}

CHIME_KERNEL(lfk12, "Livermore loop 12, first difference: x = y[k+1] - y", "x|y", "")
{
    vstore(v, X, vsub(ahead(v, Y, 1), vload(v, Y)));
}

const chime_kernel *const chime_livermore_kernels[] = {
    &lfk1_kernel, &lfk3_kernel, &lfk5_kernel, &lfk7_kernel, &lfk11_kernel, &lfk12_kernel, NULL,
};
