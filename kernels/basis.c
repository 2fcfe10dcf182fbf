#include "kernels/basis.h"

#include "chime/isa.h"
#include "kernels/catalog.h"

#include <math.h>

enum { W, LAST, NEXT = LAST + CHIME_BASIS_BLOCK };

/* With nothing to project on, the sum is (w, w). */
CHIME_INLINE void orthogonalise(chime_isa *v, int removed, int projected)
{
    chime_vec w = vload(v, W);
    CHIME_UNROLL
    for (int k = 0; k < removed; k++) {
        w = vsub(w, vmul(vscalar(v, k), vload(v, LAST + k)));
    }
    if (removed > 0) {
        vstore(v, W, w);
    }
    CHIME_UNROLL
    for (int k = 0; k < projected; k++) {
        vsum(v, k, vmul(w, vload(v, NEXT + k)));
    }
    if (projected == 0) {
        vsum(v, 0, vmul(w, w));
    }
}

#define BASIS_KERNEL(name, summary, removed, projected)                     \
    CHIME_KERNEL(name, summary, "w|u0|u1|u2|u3|v0|v1|v2|v3", "h0|h1|h2|h3") \
    {                                                                       \
        orthogonalise(v, removed, projected);                               \
    }

#define BASIS_KERNELS(count)                                                                   \
    BASIS_KERNEL(project##count, "(w, v) for " #count " v", 0, count)                          \
    BASIS_KERNEL(remove_project##count, "w = w - U h for 4 u, and (w, v) for " #count " v", 4, \
                 count)                                                                        \
    BASIS_KERNEL(remove##count, "w = w - U h for " #count " u, and (w, w)", count, 0)

BASIS_KERNELS(1)
BASIS_KERNELS(2)
BASIS_KERNELS(3)
BASIS_KERNELS(4)

enum { PROJECT, REMOVE_PROJECT, REMOVE, KERNELS_PER_COUNT };

#define FORMS(count) \
    &project##count##_kernel, &remove_project##count##_kernel, &remove##count##_kernel

const chime_kernel *const chime_basis_kernels[] = {FORMS(1), FORMS(2), FORMS(3), FORMS(4), NULL};

static chime_sums launch(chime_executor *executor, const chime_loop *loop,
                         const chime_basis_block *last, const chime_basis_block *next,
                         const double *w, int form, int count)
{
    chime_operands operands = {.array = {w}};
    for (int k = 0; last && k < last->count; k++) {
        operands.array[LAST + k] = last->vectors[k];
        operands.scalar[k] = last->weights[k];
    }
    for (int k = 0; next && k < next->count; k++) {
        operands.array[NEXT + k] = next->vectors[k];
    }
    return chime_launch(executor, chime_basis_kernels[(count - 1) * KERNELS_PER_COUNT + form], loop,
                        &operands);
}

void chime_basis_project(chime_executor *executor, const chime_loop *loop,
                         const chime_basis_block *last, const chime_basis_block *next, double *w)
{
    const chime_sums sums =
        launch(executor, loop, last, next, w, last ? REMOVE_PROJECT : PROJECT, next->count);
    for (int k = 0; k < next->count; k++) {
        next->weights[k] = sums.value[k];
    }
}

double chime_basis_remove(chime_executor *executor, const chime_loop *loop,
                          const chime_basis_block *last, double *w)
{
    return sqrt(launch(executor, loop, last, NULL, w, REMOVE, last->count).value[0]);
}
