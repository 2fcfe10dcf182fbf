/* A kernel as its callers see it. vmodel/isa.h makes one from its text. */
#ifndef CHIME_VMODEL_KERNEL_H
#define CHIME_VMODEL_KERNEL_H

#include "vmodel/graph.h"
#include "vmodel/loop.h"

enum { CHIME_MAX_ARRAYS = 24, CHIME_MAX_SCALARS = 8, CHIME_MAX_SUMS = 8 };

/* What a kernel works on, by slot. It writes to the arrays that its text stores. */
typedef struct chime_operands {
    const double *array[CHIME_MAX_ARRAYS];
    double scalar[CHIME_MAX_SCALARS];
} chime_operands;

/* The results of a kernel's reductions, by slot. */
typedef struct chime_sums {
    double value[CHIME_MAX_SUMS];
    bool reduced; /* the kernel has reductions, and the loop had a point */
    bool largest; /* they are maxima, not sums */
} chime_sums;

typedef void chime_kernel_code(const chime_loop *loop, const chime_operands *operands,
                               chime_span tiles, chime_sums *sums);

typedef struct chime_kernel {
    const char *name;
    const char *summary;
    const char *arrays;  /* the names of the array slots, as "x|y" */
    const char *scalars; /* likewise */
    void (*record)(chime_graph *graph);
    chime_kernel_code *portable; /* runs on any CPU of this architecture */
    chime_kernel_code *avx2;     /* NULL on other architectures than x86-64 */
} chime_kernel;

#endif
